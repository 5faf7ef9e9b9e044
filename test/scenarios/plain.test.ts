import { expect, test } from 'vitest';
import { ScenarioPricer } from '../../src-main/scenarios/pricer.ts';
import { problemOf, three, train } from '../sdbs/support.ts';
import { numbersOf, truthIn } from './support.ts';

const option = { type: 'basket', weights: [0.3, 0.3, 0.4], fixings: [100, 110, 90], notional: 50 };
const problem = problemOf(three, { ...option, strike: 1 });
const settings = { epochs: 300, batch: 64, hidden: [10, 10], models: 2, correctionSamples: 0 };
const pricer = new ScenarioPricer((await train(problem, settings)).network);
const moved = {
  spots: [99, 115, 84],
  dividends: [0.03, 0.01, 0],
  rate: 0.06,
  strike: 1.05,
  time: 0.4,
};

test('another rate, yields and strike come by scaling, with error bars that cover the truth', async () => {
  const truth = numbersOf(await truthIn(problem, moved, 'all'));
  const { corrected, outside } = pricer.quoteOne(moved, { errorBar: true, measures: 'all' });
  const errors = numbersOf(corrected.stderr);
  expect(outside).toBe(false);
  expect(errors[0]).toBeLessThan(1e-4 * truth[0]);
  numbersOf(corrected).forEach((value, k) => {
    expect(Math.abs(value - truth[k])).toBeLessThanOrEqual(6 * errors[k]);
  });
});

test('quotes in bulk repeat single ones, in every measure', () => {
  const scenarios = [{}, moved, { spots: [500, 115, 84] }];
  const quotes = pricer.quoteMany(scenarios, { measures: 'all' });
  expect(quotes.map(({ outside }) => outside)).toEqual([false, false, true]);
  scenarios.forEach((scenario, p) => {
    const single = numbersOf(pricer.quoteOne(scenario, { measures: 'all' }));
    expect(numbersOf(quotes[p])).toEqual(single.map((value) => expect.closeTo(value, 9)));
  });
  expect(Object.keys(pricer.quoteMany([moved])[0])).toEqual(['price', 'delta', 'vega', 'outside']);
  expect(pricer.quoteMany([moved], { measures: [] })).toEqual([
    { price: expect.closeTo(quotes[1].price, 12), outside: false },
  ]);
});

test.each([
  [{ vols: [0.2, 0.45, 0.3] }, /scenarios\[1\]\.vols: .*train with "ranges"/],
  [{ correlation: 0.2 }, /scenarios\[1\]\.correlation: .*train with "ranges"/],
  [{ strike: -1 }, /strike: must have the sign/],
  [{ strike: 95 }, /strike: is a fraction of the fixings/],
  [{ spots: [1, 2] }, /spots: the network has 3 assets/],
  [{ spots: [1, 0, 2] }, /spots\[1\]: must be above 0/],
  [{ rate: 5 }, /Did you mean 5%/],
  [{ time: 1.6 }, /time: must be from 0 up to/],
])('it refuses %j', (scenario, message) => {
  expect(() => pricer.quoteMany([{ vols: three.vols }, scenario])).toThrow(message);
});
