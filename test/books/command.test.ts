import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sdbs } from '../support/command.ts';
import { scratch } from '../support/workbench.ts';
import { market } from './support.ts';

test('the command runs a book from a sheet, and prints and writes its risk', async () => {
  const { write, path, database } = scratch();
  write('trades.csv', 'label,assets,quantity,type,strike,maturity\n=Call,B,-2,call,50,1Y\n');
  const book = write('book.json', {
    market,
    trades: { file: 'trades.csv' },
    methods: [{ method: 'exact' }],
  });
  const { results, totals } = JSON.parse(
    (await sdbs('--db', database, 'run', book, '--json')).stdout,
  );
  expect(totals[0].delta).toEqual([0, -2 * results[0].delta[0], 0]);

  const risk = (...words: string[]) => sdbs('--db', database, 'risk', '1', ...words);
  const { stdout, stderr } = await risk(
    '--scenarios',
    'examples/stress.csv',
    '--json',
    '--out',
    path('risk.csv'),
  );
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({
    level: 0.99,
    var: -report.pnl[0],
    trades: [{ label: '=Call', pnl: report.pnl }],
  });
  expect(stderr).toContain('5 scenarios are too few');
  expect(readFileSync(path('risk.csv'), 'utf8')).toMatch(
    /too few.*A book of 1 trade[^]*^C halves,0,/m,
  );
  expect(await risk('--exposure', '--horizon', '2')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('does not go with'),
  });
});
