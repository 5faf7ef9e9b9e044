import { expect, test } from 'vitest';
import { worstGap } from '../../bench/nested-exposure.ts';
import { exposure } from '../../src-main/risk/exposure/profile.ts';
import { call, here, marked, market, note } from './support.ts';

const exposureOf = (run, times, paths = 2048) =>
  exposure(run.portfolio(), { times, paths, level: 0.95 }, here);
const ratios = (found: number[], truth: (k: number) => number) =>
  found.map((value, k) => value / truth(k));
const ones = (count: number, digits: number) => Array(count).fill(expect.closeTo(1, digits));

test("a call's exposure grows at the rate, and its quantile is its value at the spot's", async () => {
  const run = await marked({ market, trades: [{ assets: ['B'], quantity: 3, option: call(50) }] });
  const report = await exposureOf(run, [0, 0.4, '1Y', 1.1], 8192);
  const { expected, potential, times } = report;
  expect(
    ratios(expected.slice(0, 3), (k) => 3 * run.results[0].price * Math.exp(0.03 * times[k])),
  ).toEqual(ones(3, 2));
  expect([expected[3], ...report.expectedNegative]).toEqual([0, 0, 0, 0, 0]);
  const spot = 50 * Math.exp((0.03 - 0.045) * 0.4 + 1.644854 * 0.3 * Math.sqrt(0.4));
  const there = await marked({
    market: { rate: 0.03, spots: [spot], vols: [0.3] },
    option: { ...call(50), maturity: 0.6 },
  });
  expect(potential[1] / (3 * there.results[0].price)).toBeCloseTo(1, 2);
});

test('exercise ends an option, and a payment counts until it is made', async () => {
  const put = {
    type: 'basket',
    right: 'put',
    strike: 400,
    maturity: 1,
    exercise: { every: 0.5 },
    paymentLag: 20,
  };
  const run = await marked({
    market,
    trades: [{ assets: ['A'], quantity: -1, option: put }],
    methods: [{ method: 'lsm', paths: 2048 }],
  });
  const { expectedNegative, expected } = await exposureOf(run, [0.25, 0.52, 0.7], 512);
  const grown = (k) => -run.results[0].price * Math.exp(0.03 * [0.25, 0.52][k]);
  expect(ratios(expectedNegative.slice(0, 2), grown)).toEqual(ones(2, 2));
  expect([expectedNegative[2], ...expected]).toEqual([0, 0, 0, 0]);
});

test('a stored network gives the values that a regression does', async () => {
  const written = { market, trades: [{ assets: ['A'], option: note([104], { notional: 100 }) }] };
  const sdbs = { method: 'sdbs', epochs: 400, batch: 64, hidden: [8, 8], correctionSamples: 0 };
  const run = await marked({ ...written, methods: [sdbs] });
  const byNetwork = await exposureOf(run, [0.4, 0.8], 512);
  run.results[0].hasNetwork = false;
  const byRegression = await exposureOf(run, [0.4, 0.8], 512);
  expect([byNetwork.trades[0].valuedBy[0], byRegression.trades[0].valuedBy]).toEqual([
    'network',
    ['regression'],
  ]);
  expect(worstGap(byNetwork.expected, byRegression.expected)).toBeLessThan(0.01);
  expect(byNetwork.expected).not.toEqual(byRegression.expected);
});

test("a Bermudan's quantile is its price at the spot's, and exercise then caps it", async () => {
  const put = { type: 'basket', right: 'put', strike: 100, maturity: 1, exercise: { every: 0.5 } };
  const alone = { rate: 0.08, spots: [100], vols: [0.3] };
  const { potential } = await exposureOf(
    await marked({ market: alone, option: put }),
    [0.25, 0.5],
    4096,
  );
  const spotAt = (time) => 100 * Math.exp(0.035 * time - 1.644854 * 0.3 * Math.sqrt(time));
  const there = await marked({
    market: { ...alone, spots: [spotAt(0.25)] },
    option: { ...put, maturity: 0.75, exercise: { times: [0.25, 0.75] } },
  });
  expect(worstGap(potential, [there.results[0].price, 100 - spotAt(0.5)])).toBeLessThan(0.01);
});
