import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDividendFile } from '../../src-main/quotes/curve.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { curveOf, DATE, fileOf, surfaceOf } from './support.ts';

const linesOf = (name) => readFileSync(`examples/${name}`, 'utf8').trim().split('\n');
const TABLES = [
  linesOf('chain.csv').filter((_, k) => k < 3 || (k > 7 && k < 13)),
  linesOf('par-yields.csv'),
  [
    'Exp Date,ImpFwd,90%,100%,110%',
    ',,90,100,110',
    '4 Jul 2027,101,24,21,18',
    '4 Jan 2028,102,23,21,19',
  ],
  ['Spot,100', 'Strike,0.5,1', '90,0.24,0.23', '100,0.21,0.21'],
  ['Tenor,Discount', '6M,0.99', '1Y,0.97', '2Y,0.94'],
  ['Tenor,Vol', '6M,21', '1Y,22'],
  [
    'symbol,bid,ask',
    'BTC-5MAR27-100-C,0.05,0.06',
    'BTC-5MAR27-100-P,0.04,0.05',
    'BTC-5MAR27-110-C,0.01,0.02',
  ],
];
const CELLS = [
  '',
  '0',
  '-1',
  '1e300',
  '1e-9',
  '5%',
  '1,234',
  'ATM',
  '99999Y',
  '0D',
  '2027-02-30',
  '2199-01-01',
  'Strike',
  'Put',
  '#REF!',
  'constructor',
];

test('a damaged table gives finite numbers or a message, and never a crash', async () => {
  const edit = fc.tuple(fc.nat(9), fc.nat(6), fc.constantFrom(...CELLS, 'row', 'column'));
  const readers = [
    (rows) => surfaceOf(rows, { date: DATE }),
    curveOf,
    (rows) => readDividendFile(fileOf(rows)),
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...TABLES),
      fc.array(edit, { maxLength: 4 }),
      async (lines, edits) => {
        const rows = lines.map((line) => line.split(','));
        for (const [r, c, cell] of edits) {
          if (cell === 'row') rows.splice(r % rows.length, rows.length > 1 ? 1 : 0);
          else if (cell === 'column') rows.forEach((row) => row.splice(c, 1));
          else rows[r % rows.length][c] = cell;
        }
        for (const read of readers) {
          const answer = await read(rows).catch((error) =>
            error instanceof InputError ? error.message : Promise.reject(error),
          );
          const text = JSON.stringify(answer, (_, value) =>
            typeof value === 'number' ? String(value) : value,
          );
          expect(text).not.toMatch(/NaN|Infinity|undefined/);
        }
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});
