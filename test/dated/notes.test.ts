import { beforeAll, expect, test } from 'vitest';
import { quote, quoteBatch } from '../../src-main/pricing/sdbs/pricer.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';
import { ALL, expectMeasures } from '../pricing/early-exercise-support.ts';
import { price, whyNot } from '../pricing/support.ts';
import { train } from '../sdbs/support.ts';
import { note } from './support.ts';

const problem = note({ notional: 1e6, knockInObserved: 'observations' });
let valuation, network;
beforeAll(async () => {
  ({ valuation, network } = await train(problem, { epochs: 1800, correctionSamples: 8192 }, ALL));
});

test("a note's own price is centred on the corrected one", () => {
  const { corrected } = valuation;
  expect(Math.abs(valuation.price - corrected.price)).toBeLessThan(8 * corrected.stderr.price);
});

test('a restart in any stage gives the same digits', async () => {
  const settings = { epochs: 300, correctionSamples: 256, hidden: [6] };
  const snapshots = [];
  const progress = async (_, snapshot) => void snapshots.push(JSON.stringify(snapshot()));
  const whole = await train(problem, settings, { progress });
  for (const at of [299, 300, 302, 310]) {
    const checkpoint = JSON.parse(snapshots[at]);
    expect(await train(problem, settings, { checkpoint })).toEqual(whole);
  }
});

test('a note agrees with the grid within its stated errors', async () => {
  const truth = await price(problem, 'fdm', ALL);
  const { corrected, outlook, bounds } = valuation;
  for (const name of [
    'price',
    'delta',
    'gamma',
    'theta',
    'vega',
    'rho',
    'dividendRho',
    'correlationRisk',
  ]) {
    const [found, errors, expected] = [corrected, corrected.stderr, truth].map((it) =>
      [it[name]].flat(2),
    );
    found.forEach((value, k) =>
      expect(Math.abs(value - expected[k]), name).toBeLessThanOrEqual(
        4.5 * errors[k] + 1e-4 * Math.abs(expected[k]),
      ),
    );
  }
  expect(corrected.stderr.price).toBeLessThan(3e-4 * 1e6);
  expect(outlook.lossProbability).toBeCloseTo(truth.outlook.lossProbability, 2);
  expect(bounds).toBeUndefined();
});

test.each([
  { missedCoupons: 0, knockedIn: false },
  { missedCoupons: 1, knockedIn: true },
])('a stored note prices the state %j', async (state) => {
  const [spots, time] = [[88, 101], 0.7];
  const truth = await price(
    afterTime({ ...problem, market: { ...problem.market, spots } }, time, state),
    'fdm',
  );
  const answer = quote(network, { spots, time, state });
  expectMeasures(answer, truth, 5e-3, ['price']);
  expectMeasures(answer, truth, 0.1, ['delta']);
  expect(quoteBatch(network, { spots: [spots], times: [time], state }).price[0]).toBeCloseTo(
    answer.price,
    6,
  );
});

test('a state that the terms rule out names its field', () => {
  const at = (time, state) => () => quote(network, { spots: [90, 90], time, state });
  expect(at(0.7, { missedCoupons: 2 })).toThrow(/state.missedCoupons.*0 to 1/);
  expect(at(0.7, { missedCoupons: 0.5 })).toThrow(/whole number/);
});

test('a daily knock-in is refused, unless it has already happened', () => {
  expect(whyNot(note({ knockInObserved: 'daily' }), 'sdbs')).toMatch(/watched daily/);
  expect(whyNot(note({ knockInObserved: 'daily', knockedIn: true }), 'sdbs')).toBeUndefined();
});
