import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { explain } from '../../src-main/risk/explain.ts';
import { PNL_PARTS } from '../../src-shared/api/risk.ts';
import { call, here, marked, market, note } from './support.ts';

async function explained(earlier, later) {
  const [one, other] = [await marked(earlier), await marked(later)];
  return explain(one.portfolio(), other.portfolio(), { isOneCase: false, paths: 4096 }, here);
}

const trades = [
  { label: 'call', assets: ['B'], quantity: 10, option: call(50) },
  {
    label: 'swap',
    assets: ['C', 'A'],
    quantity: -1,
    option: { type: 'exchange', weights: [1, -2], maturity: '2028-01-04' },
  },
];
const MOVES = {
  time: { date: '2027-02-01' },
  spots: { spots: [104, 47, 205] },
  vols: { vols: [0.22, { times: [0.5, 2], vols: [0.35, 0.3] }, 0.25] },
  rates: { rate: { times: [0.5, 2], rates: [0.02, 0.04] }, creditSpread: 0.01 },
  dividends: { dividends: [0.02, { cash: [{ time: '2027-06-01', amount: 1 }] }, 0.02] },
  correlation: { correlation: 0.3 },
};

test('each move counts under its own cause, and the parts add up', async () => {
  const causes = Object.keys(MOVES);
  const property = fc.asyncProperty(fc.subarray(causes), async (moved) => {
    const later = Object.assign({ ...market }, ...moved.map((cause) => MOVES[cause]));
    const report = await explained({ market, trades }, { market: later, trades });
    for (const cause of causes)
      expect(Math.abs(report[cause]) > 1e-9, cause).toBe(moved.includes(cause));
    expect(report.unexplained).toBeCloseTo(0, 9);
    expect(PNL_PARTS.reduce((sum, part) => sum + report[part], 0)).toBeCloseTo(report.total, 9);
    expect(report.total).toBeCloseTo(report.marks.later - report.marks.earlier, 9);
  });
  await fc.assert(property, { numRuns: 12, seed: 1 });
});

test('a curve whose forward rates came true explains nothing', async () => {
  const discounts = (date, from) => ({
    date,
    rate: { times: ['2027-07-05', '2029-01-04'], discounts: [0.99 / from, 0.9 / from] },
  });
  const report = await explained(
    { market: { ...market, ...discounts('2027-01-04', 1) }, trades },
    { market: { ...market, ...discounts('2027-04-05', Math.sqrt(0.99)) }, trades },
  );
  expect([report.rates, report.vols, report.unexplained]).toEqual(
    Array(3).fill(expect.closeTo(0, 9)),
  );
});

test('new, ended, resized and amended trades count under trades', async () => {
  const later = [
    { ...trades[0], quantity: 4, option: call(55) },
    { label: 'new', assets: ['A'], option: call(90) },
  ];
  const report = await explained({ market, trades }, { market, trades: later });
  expect(report.trades).toBeCloseTo(report.total, 9);
  expect(report.byTrade.map(({ label }) => label)).toEqual(['call', 'swap', 'new']);
  expect(report.warnings.join()).toContain('The terms of call differ');
  await expect(
    explained({ market, trades }, { market: { ...market, date: '2026-12-01' }, trades }),
  ).rejects.toThrow('earlier run first');
});

test.each([
  ['a coupon', 95, 25],
  ['a call', 101, 1025],
  ['a knock-in', 60, 0],
])('%s between the marks is paid as the history says', async (_, level, paid) => {
  const bookOn = (date, history) => ({
    market: { ...market, date, spots: [95, 50, 200] },
    trades: [{ assets: ['A'], quantity: -2, option: note([100], { notional: 1000, history }) }],
  });
  const report = await explained(
    bookOn('2027-04-01', undefined),
    bookOn('2027-04-08', { dates: ['2027-04-05'], levels: [level] }),
  );
  expect(report).toMatchObject({
    payments: expect.closeTo(-2 * paid, 9),
    trades: 0,
    vols: 0,
    warnings: [],
  });
  expect(Math.abs(report.unexplained)).toBeLessThan(0.05);
  expect(report.total).toBeCloseTo(report.marks.later - report.marks.earlier - 2 * paid, 9);
});
