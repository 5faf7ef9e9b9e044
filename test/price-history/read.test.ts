import { readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readNumber } from '../../src-shared/input/numbers.ts';
import { readPriceHistory as readFiles } from '../../src-main/price-history/read.ts';
import type { PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { checkCorrelation } from '../../src-shared/finance/correlation.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { ENCODINGS } from '../experiments/fixtures.ts';
import { damagedBytes, unlessRefused } from '../experiments/mutations.ts';

const DAYS = [9, 10, 11, 12, 15, 16];
const PRICES = [
  [1200.5, 50],
  [1212.25, 51.5],
  [1190, 50.25],
  [1205.75, 49],
  [1230, 52],
  [1221.5, 51.75],
];
const two = (day: number) => String(day).padStart(2, '0');

function lines({
  delimiter = ',',
  date = (day: number) => `2024-01-${two(day)}`,
  price = (value: number) => String(value),
} = {}) {
  const rows = DAYS.map((day, r) => [date(day), ...PRICES[r].map(price)]);
  return [['Date', 'Index', 'Nestlé'], ...rows].map((row) => row.join(delimiter));
}

const readPriceHistory = (bytes: Uint8Array, options?: PriceHistoryOptions) =>
  readFiles([{ name: 'prices.csv', bytes }], options);
const read = (text: string[], options?: PriceHistoryOptions) =>
  readPriceHistory(Buffer.from(text.join('\n')), options);
const localised = (locale: string) => (value: number) =>
  value.toLocaleString(locale, { minimumFractionDigits: 2 });
const {
  warnings: _,
  guesses: _guesses,
  leftOut: _leftOut,
  sheets: _sheets,
  ...expected
} = await read(lines());

async function workbook() {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('About').addRow(['Closing prices']);
  const sheet = book.addWorksheet('Prices');
  sheet.addRows([
    ['Closing prices'],
    [],
    [null, 'Date', { richText: [{ text: 'In' }, { text: 'dex' }] }, 'Nestlé'],
  ]);
  DAYS.forEach((day, r) =>
    sheet.addRow([
      null,
      new Date(Date.UTC(2024, 0, day)),
      { formula: 'Z1', result: PRICES[r][0] },
      String(PRICES[r][1]),
    ]),
  );
  return Buffer.from(await book.xlsx.writeBuffer());
}

describe('the estimates', () => {
  it('rest on numbers that are read as Number reads them', async () => {
    const digits = fc.stringMatching(/^[0-9]{1,9}\.[0-9]{1,9}$/);
    const property = fc.property(digits, (text) => {
      expect([readNumber(text, '.'), readNumber(text.replace('.', ','), ',')]).toEqual([
        Number(text),
        Number(text),
      ]);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('match NumPy on the example file', async () => {
    const market = await readPriceHistory(
      readFileSync(new URL('../../examples/simulated-prices.csv', import.meta.url)),
    );
    // std(ddof=1) * sqrt(252) and corrcoef of diff(log(prices)), without the row that has a gap.
    expect(market.vols).toEqual(
      [0.1900687042318, 0.3498556745539, 0.2754167835483].map(
        (vol) => expect.closeTo(vol, 11) as number,
      ),
    );
    expect(market.correlation[0][2]).toBeCloseTo(0.48112369679, 11);
    expect(market).toMatchObject({ spots: [1469.39, 68.09, 88.53], rowsUsed: 129, rowsSkipped: 1 });
  });

  it.each([
    [52, (day: number) => new Date(Date.UTC(2024, 0, 7 * day)).toISOString()],
    [12, (day: number) => new Date(Date.UTC(2024, day)).toISOString().slice(0, 7)],
  ])('scale by %d periods a year', async (periods, date) => {
    const { vols } = await read(lines({ date }));
    expect(vols[0]).toBeCloseTo(expected.vols[0] * Math.sqrt(periods / 252), 12);
  });

  it('give a constant price no vol and no correlation', async () => {
    const market = await read(lines().map((line) => `${line},7`));
    expect([market.vols[2], market.correlation[2]]).toEqual([0, [0, 0, 1]]);
  });

  it('leave out and count rows with a gap', async () => {
    const gaps = ['2024-01-05,,3', '2024-01-13,#N/A,3', ',4,3', '2024-01-17,5'];
    expect(await read([...lines(), ...gaps.toReversed()])).toMatchObject({
      ...expected,
      rowsSkipped: 4,
    });
  });

  it('take only the close from a file of open, high, low and close', async () => {
    const text = [
      'Date,Open,High,Low,Close,Volume',
      ...DAYS.map((day, r) => `2024-01-${day},1,2,3,${PRICES[r][0]},9`),
    ];
    expect((await read(text)).vols).toEqual([expected.vols[0]]);
  });
});

describe('the same answer', () => {
  const [header, ...rows] = lines();

  it.each(Object.keys(ENCODINGS))('from %s', async (encoding) => {
    expect(await readPriceHistory(ENCODINGS[encoding](lines().join('\n')))).toMatchObject(expected);
  });

  it.each(
    Object.entries({
      'German numbers': lines({ delimiter: ';', price: localised('de') }),
      'French numbers': lines({ delimiter: '\t', price: localised('fr') }),
      'Swiss numbers': lines({ delimiter: ';', price: localised('de-CH') }),
      'quoted dollars': lines({
        delimiter: ', ',
        price: (value) => `"$${localised('en')(value)}"`,
      }),
      'quoted decimal commas': lines({ price: (value) => `"${localised('de')(value)}"` }),
      'full-width digits': lines({
        price: (value) =>
          String(value).replace(/./g, (digit) => String.fromCharCode(digit.charCodeAt(0) + 0xfee0)),
      }),
      'aligned columns': lines({ delimiter: '   ' }),
      'newest first': [header, ...rows.toReversed()],
      'titles and a footer': [
        'sep=,',
        '"Closing" prices',
        'As of,2024-02-01',
        '',
        header,
        ',USD,CHF',
        ...rows,
        'Mean,1210,50.8',
        'Source: desk',
      ],
      'empty rows': lines().flatMap((line) => [line, '', ',,']),
      'a counter and a text column': lines().map((line, r) =>
        r === 0 ? `,${line},Desk` : `${r - 1},${line},Rates`,
      ),
      'the date last': lines().map((line) => line.replace(/^([^,]*),(.*)$/, '$2,$1')),
      'a repeated row': [...lines(), rows[2]],
    }),
  )('from %s', async (_name, text) => {
    expect(await read(text)).toMatchObject(expected);
  });

  it.each([
    'DD/01/2024',
    '1/D/2024',
    'DD.01.24',
    '24/01/DD',
    '2024/1/D',
    '202401DD',
    'D-Jan-24',
    '"January D, 2024"',
    'D. Januar 2024',
    'D janv. 2024',
    '2024-01-DDT16:00:00-05:00',
    '1/D/2024 4:00 PM',
    '2024年1月D日',
  ])('from dates like %s', async (pattern) => {
    const date = (day: number) => pattern.replace('DD', two(day)).replace('D', String(day));
    expect(await read(lines({ date }))).toMatchObject(expected);
  });

  it('from Excel serial numbers and Unix times', async () => {
    expect(await read(lines({ date: (day) => String(45_291 + day) }))).toMatchObject(expected);
    expect(
      await read(lines({ date: (day) => String(Date.UTC(2024, 0, day) / 1000) })),
    ).toMatchObject(expected);
  });

  it('from a workbook', async () => {
    expect(await readPriceHistory(await workbook())).toMatchObject(expected);
  });
});

describe('a file that cannot be read with certainty', () => {
  it('asks for the order of day and month', async () => {
    const text = lines({ date: (day) => `${day}/01/2024` }).slice(0, 5);
    await expect(read(text)).rejects.toThrow(/^dateOrder: .*"9\/01\/2024" on line 2/);
    expect((await read(text, { dateOrder: 'dmy' })).lastDate).toBe('2024-01-12');
    expect((await read(text, { dateOrder: 'mdy' })).lastDate).toBe('2024-12-01');
  });

  it('asks for the decimal mark', async () => {
    const text = ['Date;A', '2024-01-02;1,250', '2024-01-03;1,262', '2024-01-04;1,241'];
    await expect(read(text)).rejects.toThrow(/^decimal: .*"1,250" on line 2/);
    expect((await read(text, { decimal: ',' })).spots).toEqual([1.241]);
    expect((await read(text, { decimal: '.' })).spots).toEqual([1241]);
  });

  it.each([
    ['2024-01-17,1200,0', /^line 8: .*"Nestlé" must be above 0/],
    ['2024-01-17,1200,about 50', /^line 8: .*not a number/],
    ['2024-02-30,1200,50', /^line 8: .*not a date/],
    ['2024-01-16,1200,50', /^line 8: .*also on line 7/],
    ['2024-01-17,1,200.5,50', /^line 8: has 4 fields/],
    ['2024-01-17,1200,"50,5"', /^line 8: .*decimal comma/],
    ['17/01/2024,1200,50\n01/18/2024,1200,50', /^line 9: .*same order/],
    ['1,'.repeat(LIMITS.historyColumns), /more columns than the limit/],
    ['1\n'.repeat(LIMITS.historyRows), /more rows than the limit/],
  ])('names the cause of fault %#', async (extra, message) => {
    await expect(read([...lines(), extra])).rejects.toThrow(message);
  });

  it('needs three rows', async () => {
    await expect(read(lines().slice(0, 3))).rejects.toThrow(/at least 3/);
  });

  it.each([
    [LIMITS.unpackedBytes, /unpacks to more than/],
    [1, /damaged/],
  ])('refuses a workbook with a part that claims %d bytes', async (size, message) => {
    const bytes = await workbook();
    // In the archive's directory, a part's size stands 22 bytes before its name.
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet2.xml') - 22);
    await expect(readPriceHistory(bytes)).rejects.toThrow(message);
  });

  it.each([
    ['CSV', 400, () => Promise.resolve(Buffer.from(lines().join('\n')))],
    ['XLSX', 40, workbook],
  ])('refuses a damaged %s file, or gives a valid market', async (_name, numRuns, make) => {
    const property = fc.asyncProperty(damagedBytes(await make()), async (bytes) => {
      const market = await unlessRefused(() => readPriceHistory(bytes));
      if (!market) return;
      expect(
        [...market.spots, ...market.vols].every(
          (value) => value !== null && value >= 0 && value < Infinity,
        ),
      ).toBe(true);
      expect(checkCorrelation(market.correlation, market.names.length)).toBeUndefined();
    });
    await fc.assert(property, { seed: 3, numRuns });
  });
});
