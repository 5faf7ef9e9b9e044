import ExcelJS from 'exceljs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { quoteFileContent } from '../../src-main/scenarios/file.ts';
import { ScenarioPricer } from '../../src-main/scenarios/pricer.ts';
import { asColumns } from '../../src-shared/finance/scenario.ts';
import { problemOf, three, train } from '../sdbs/support.ts';

const market = { ...three, names: ['S&P 500', 'Nestlé', 'Gold'], date: '2027-01-04' };
const problem = problemOf(market, { type: 'basket', weights: [1, 1, 1], strike: 300 });
const settings = {
  ranges: { spot: 0.3, vol: 0.5, correlation: 0.5 },
  epochs: 2,
  batch: 8,
  hidden: [4],
  correctionSamples: 0,
};
const pricer = new ScenarioPricer((await train(problem, settings)).network);
const read = (content, options = {}) => quoteFileContent(pricer, Buffer.from(content), options);

const correlation = three.correlation.map((row) => [...row]);
correlation[1][2] = correlation[2][1] = 0.1;
const scenario = { spots: [101.5, 120, 80], vols: [0.15, 0.25, 0.3], correlation, time: 0.2 };
const wanted = asColumns(pricer.quoteMany([scenario]));

test.each([
  ['numbers for the assets', 'spot 1,vol 2,correlation 2 3,time\n101.5,0.25,0.1,0.2'],
  ['names', 'Spot S&P 500,Nestlé vol,"Corr(Gold, Nestlé)",Time (years)\n101.5,25%,0.1,73D'],
  ['bare names and a date', 'S&P 500\tvol_2 (%)\trho23\tt\r\n101.5\t25\t0.1\t2027-03-18\r\n'],
  [
    'a title and decimal commas',
    '\ufeffStress test\n\nspot1;vol2;correlation 3-2;time;\n101,5;0,25;0,1;0,2;\n;;;\n',
  ],
  [
    'a code page',
    iconv.encode('spot 1|vol Nestlé|correlation 2 3|time\r101.5|.25|1e-1|0.2', 'latin1'),
  ],
  [
    'UTF-16',
    iconv.encode('spot 1\tvol Nestlé\tcorrelation 2 3\ttime\n101.5\t0.25\t0.1\t0.2', 'utf16'),
  ],
  ['spaces', 'spot1  vol2 corr23 time\n101.5  0.25  0.1   0.2'],
])('it reads a file with %s', async (_, content) => {
  expect((await read(content)).quotes).toEqual(wanted);
});

test('it reads the sheet of a workbook that has the headings', async () => {
  const workbook = new ExcelJS.Workbook();
  workbook.addWorksheet('Notes').addRow(['Made on Monday']);
  workbook
    .addWorksheet('Ladder')
    .addRows([
      [],
      ['name', 'spot S&P 500', null, 'vol 2', 'correlation 2 3', 'time'],
      ['<up>', { formula: '100+1.5', result: 101.5 }, null, '25%', 0.1, 0.2],
    ]);
  const bytes = await workbook.xlsx.writeBuffer();
  expect(await read(bytes)).toMatchObject({ quotes: wanted, lines: [3], labels: ['<up>'] });
  await expect(read(bytes, { sheet: 'Other' })).rejects.toThrow('which has "Notes", "Ladder"');
  await expect(read(Buffer.from(bytes).subarray(0, 900))).rejects.toThrow('is damaged');
});

test('gaps keep their values, and what was passed over is said', async () => {
  const { quotes, warnings, basePrice } = await read(
    `spot 1,desk,rate\n#N/A,a,${market.rate}\n500,b,\n,The end,\n`,
  );
  expect(quotes).toMatchObject({
    price: [expect.closeTo(basePrice, 10), expect.any(Number)],
    outside: [false, true],
  });
  expect(warnings.join()).toMatch(
    /"desk".*2 cells have no value, first on line 2.*1 row has no value, first on line 4.*1 of 2 scenarios/,
  );
});

test('lines and quoted labels stay whole across the pieces of a long file', async () => {
  const rows = Array.from({ length: 3000 }, (_, k) => `"${'x'.repeat(99)}\r\n${k}",100\r\n`);
  const { lines, labels } = await read(`name,spot 1\r\n${rows.join('')}`, { measures: [] });
  expect(lines).toEqual(rows.map((_, k) => 2 + 2 * k));
  expect(labels).toEqual(rows.map((_, k) => `${'x'.repeat(99)} ${k}`));
});

test.each([
  ['correlation\n0.2\n-0.6', /line 3: correlation: is impossible/],
  ['corr 1 2,corr 1 3,corr 2 3\n0,0,0\n\n0.9,0.9,-0.9', /line 4: correlation: is impossible/],
  ['corr 1 3\n1.2', /line 2: corr 1 3: must lie between/],
  ['vol Gold\n20', /line 2: vol Gold: .*Did you mean 20%/],
  ['spot 1\n-10%', /line 2: spot 1: "-10%" is a percentage/],
  ['spot 1\nabc', /line 2: spot 1: "abc" is not a number/],
  ['spot 1,vol 1\n100,5,0,2', /line 2: has 4 cells/],
  ['spot 1,spot 4\n1,1', /"spot 4" is not understood/],
  ['spot 1,volatilty 1\n1,1', /"volatilty 1" is not understood/],
  ['spot 1,maturity\n1,1', /give "time"/],
  ['spot 3,Gold\n1,1', /mean the same/],
  ['spot 1;rate\n1,234;0', /ambiguous/],
  ['1,2,3', /no row of headings/],
  ['spot 1\n', /no scenarios/],
  ['', /is empty/],
])('it refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
