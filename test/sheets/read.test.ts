import { readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import * as fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readPriceHistory } from '../../src-main/price-history/read.ts';
import { readSheets, readTable } from '../../src-main/sheets/read.ts';
import { checkCell, cleaned } from '../../src-main/sheets/sheet.ts';

const workbook = (name) => readFileSync(new URL(`workbooks/${name}.xlsx`, import.meta.url));
const countHeadings = ({ cells }) => cells.filter((cell) => /^(kind|value)$/.test(cell)).length;
const history = (bytes, options?) => readPriceHistory([{ name: 'prices', bytes }], options);

test.each([
  ['openpyxl', 'cell B16 (no saved value)'],
  ['openpyxl-iso', 'cell B16 (no saved value)'],
  ['libreoffice-1904', expect.toBeOneOf([1.8, '180%'])],
])('the cells of %s are what the user sees', async (name, formula) => {
  const { rows } = await readTable(workbook(name), { countHeadings });
  expect(Object.fromEntries(rows.map(({ cells }) => cells))).toEqual({
    date: '2027-07-15',
    'japanese date': '2027-07-15',
    'long date': '2027-07-15',
    moment: '2027-07-15T09:30:00',
    clock: '09:30:00',
    percentage: '90%',
    'fine percentage': '1.2340%',
    'quoted percentage': '5%',
    tenor: '6M',
    weight: 100.42,
    money: 100.42,
    currency: 100.42,
    text: 'a <b> & é',
    flag: 'true',
    formula,
    error: 'cell B17 (#REF!)',
    missing: 'cell B18 (#N/A)',
  });
  expect(() => checkCell(rows.at(-2), 1)).toThrow('cell B17 holds the error #REF!');
});

test('an error in a text file is named too, and #N/A there is a gap', () => {
  const row = { line: 4, cells: ['#N/A', '#DIV/0!'] };
  expect(() => checkCell(row, 0)).not.toThrow();
  expect(() => checkCell(row, 1)).toThrow('cell B4 holds the error #DIV/0!');
});

test('a column of formulas that were never calculated is refused, unless it is not wanted', async () => {
  const bytes = workbook('xlsxwriter');
  await expect(history(bytes)).rejects.toThrow('cell C2 holds a formula with no saved value');
  expect(await history(bytes, { columns: ['A'] })).toMatchObject({
    spots: [102],
    lastDate: '2027-01-07',
  });
});

test('in a price history #N/A is a gap, and another error is refused where it is a price', async () => {
  const read = async (error) => {
    const book = new ExcelJS.Workbook();
    book.addWorksheet('Prices').addRows([
      ['Date', 'Gold', 'Return'],
      ['2027-01-04', 100, { error: '#DIV/0!' }],
      ['2027-01-05', { error }, 0.01],
      ['2027-01-06', 99, -0.02],
      ['2027-01-07', 102, 0.03],
    ]);
    return history(Buffer.from(await book.xlsx.writeBuffer()));
  };
  const { names, rowsUsed, warnings } = await read('#N/A');
  expect([names, rowsUsed]).toEqual([['Gold'], 3]);
  expect(warnings.join()).toContain('first B3');
  await expect(read('#VALUE!')).rejects.toThrow('cell B3 holds the error #VALUE!');
});

test('whatever a CSV writer quotes comes back', async () => {
  const cell = fc.string({
    unit: fc.constantFrom('a', '1', ',', ';', ' ', '\n', 'é'),
    maxLength: 6,
  });
  const table = fc.array(fc.tuple(fc.constant('x "y" z'), cell, cell), { minLength: 1 });
  const property = fc.asyncProperty(
    table,
    fc.constantFrom(',', ';', '\t'),
    async (data, delimiter) => {
      const [{ rows }] = await readSheets(Buffer.from(Papa.unparse(data, { delimiter })), {
        delimiter,
      });
      expect(rows.map(({ cells }) => cells)).toEqual(data.map((cells) => cells.map(cleaned)));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
