import { readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { readTrades } from '../../src-main/risk/book-sheet/read.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { market } from './support.ts';

const planned = (trades) => {
  const experiment = parseExperiment({ market, trades, methods: [{ method: 'auto' }] });
  return planTasks(experiment).map((task, t) => [task.case, trades[t].quantity, task.problem]);
};

async function read(content, options = {}) {
  const warnings: string[] = [];
  const trades = await readTrades(Buffer.from(content), options, market.names, (it) =>
    warnings.push(it),
  );
  return { trades, warnings };
}

const terms = {
  coupon: 0.025,
  memory: true,
  autocall: [null, 1],
  knockIn: 0.6,
  observations: { every: '6M' },
};
const wanted = planned([
  {
    label: 'N-1',
    assets: ['C', 'A'],
    quantity: -2,
    option: { type: 'autocallable', fixings: [210.5, 98], maturity: '2027-12-13', ...terms },
  },
  {
    label: 'P-2',
    assets: ['B'],
    quantity: 1500,
    option: { type: 'basket', right: 'put', strike: 47.5, maturity: '6M' },
  },
]);

test.each([
  [
    'the names of the fields',
    `label,assets,quantity,type,right,strike,fixings,maturity,observations,coupon,memory,autocall,knockIn
N-1,C;A,-2,autocallable,,,210.5;98,2027-12-13,6M,2.5%,true,null;100%,0.6
P-2,B,1500,basket,put,47.5,,6M,,,,,`,
  ],
  [
    "a desk's words, a title and a total",
    `Equity desk\n\nTrade ID,Buy/Sell,Qty,Underlying 1,Underlying 2,Product,Strike,Fixing 1,Fixing 2,Expiry,Frequency,Coupon (%),Memory,Autocall,Knock-in barrier
N-1,Sell,2,C,A,Note,,210.5,98,13 Dec 2027,Semi-annual,2.5,Yes,"-, 100%",60%
P-2,Buy,"1,500",B,,Put,47.5,,,6M,,,,,\nTotal,,1502,,,,47.5,,,,,,,,`,
  ],
  [
    'decimal commas',
    `label;assets;quantity;type;right;strike;fixings;maturity;observations;coupon;memory;autocall;knock in
N-1;C/A;-2;autocallable;;;210,5|98;13.12.2027;6M;2,5%;x;-|1;0,6
P-2;B;1500;basket;P;47,5;;6M;;;;;`,
  ],
])('it reads trades under %s', async (_, content) => {
  expect(planned((await read(content)).trades)).toEqual(wanted);
});

test("a workbook's dates and percentages are what the user sees", async () => {
  const workbook = new ExcelJS.Workbook();
  const sheet = workbook.addWorksheet('Trades');
  sheet.addRows([
    ['label', 'assets', 'type', 'fixings', 'strike', 'maturity', 'trader'],
    [101, 'A, B', 'worst-of', 'spots', 0.9, new Date('2028-01-04'), 'Desk 1'],
  ]);
  sheet.getCell('E2').numFmt = '0%';
  const { trades, warnings } = await read(await workbook.xlsx.writeBuffer());
  expect(planned(trades)).toMatchObject([
    ['101', undefined, { option: { strike: 0.9, maturity: 1, fixings: [100, 50] } }],
  ]);
  expect(warnings.join()).toContain('"trader"');
});

test.each([
  ['assets,type,strik,maturity\nA,call,1,1', /line 1: the heading "strik".*"strike"/],
  ['assets,type,strike,maturity\nA,call,1,1\nA,swap,1,1', /line 3: type: "swap" is unknown/],
  ['assets,type,quantity\nA,call,two', /line 2: quantity: must be a number/],
  ['assets,type,side\nA,call,hold', /line 2: side: must be buy or sell/],
  ['assets,type,side,quantity\nA,call,buy,-1', /line 2: .*quantity is negative/],
  ['assets,type,strike\n,call,1', /line 2: names no assets/],
  ['assets,type,maturity\nA,call,01/02/2028', /dates are ambiguous/],
  ['assets,type,strike\nA,call,47,5', /line 2: has 4 cells/],
  ['assets,type,strike\nA,call,#REF!', /line 2: cell C2/],
  ['expiry,maturity\n1,1', /mean the same/],
  ['assets,type\n', /no trades/],
  ['1,2\n3,4', /no row of headings/],
])('it refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("the manual's book and sheet are valid", async () => {
  const manual = readFileSync('docs/books.md', 'utf8');
  const block = (language: string) => manual.split(`\`\`\`${language}`)[1].split('```')[0].trim();
  expect(planTasks(parseExperiment(JSON.parse(block('json'))))).toHaveLength(2);
  expect(planned((await read(block('csv'))).trades)).toHaveLength(2);
});
