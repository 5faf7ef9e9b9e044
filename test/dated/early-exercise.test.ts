import { beforeAll, describe, expect, test } from 'vitest';
import { prepare } from '../../src-main/pricing/price.ts';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { quote, quoteBatch } from '../../src-main/pricing/sdbs/pricer.ts';
import { intervalOf } from '../../src-shared/finance/results.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';
import { ALL, expectMeasures, put } from '../pricing/early-exercise-support.ts';
import { price } from '../pricing/support.ts';
import { listOf, train, two } from '../sdbs/support.ts';
import { bermudan, geometricPut, SHORT } from './support.ts';

const RISK = ['vega', 'rho', 'dividendRho', 'correlationRisk'];

function expectHeld(bounds, truth) {
  expect(bounds.lower - 4 * bounds.lowerStderr).toBeLessThan(truth);
  expect(bounds.upper + 4 * bounds.upperStderr).toBeGreaterThan(truth);
}

describe('a Bermudan', () => {
  let valuation, network, truth;
  beforeAll(async () => {
    ({ valuation, network } = await train(geometricPut, SHORT, ALL));
    truth = await price(geometricPut, 'quadrature', ALL);
  });

  test('lies between tight bounds, with its Greeks and its premium', () => {
    const { from, to } = intervalOf(valuation.bounds);
    expectHeld(valuation.bounds, truth.price);
    expect(to - from).toBeLessThan(5e-4 * truth.price);
    expectMeasures(valuation.corrected, truth, 2e-3, ['price', 'delta']);
    expectMeasures(valuation.corrected, truth, 3e-2, ['gamma', 'theta', 'crossGamma', ...RISK]);
    expect(valuation.earlyExercisePremium).toBeCloseTo(truth.earlyExercisePremium, 2);
    expect(valuation.warnings).toBeUndefined();
  });

  test('is stored as version 2, and prices other spots and times', async () => {
    const stored = parseNetwork(JSON.parse(JSON.stringify(network)));
    expect(stored.version).toBe(2);
    expect(listOf(quote(stored, { spots: two.spots }))).toEqual(listOf(valuation));
    const spots = [92, 110];
    const later = afterTime({ ...geometricPut, market: { ...geometricPut.market, spots } }, 0.4);
    const there = await price(later, 'quadrature', ALL);
    const answer = quote(stored, { spots, time: 0.4, errorBar: true, measures: ['vega'] });
    expectMeasures(answer, there, 1e-2, ['price', 'delta', 'vega']);
    expectHeld(answer.bounds, there.price);
    expect(quote(stored, { spots: [900, 110] }).warnings[0]).toMatch(/outside the region/);
  });

  test('says to exercise only on a date, and only deep in the money', () => {
    const spots = [
      [70, 70],
      [70, 70],
      [105, 105],
    ];
    const times = [1 / 3, 0.5, 1 / 3];
    const batch = quoteBatch(network, { spots, times });
    expect(batch.exercise).toEqual([true, false, false]);
    expect(batch.price[0]).toBeCloseTo(34, 10);
    spots.forEach((point, p) => {
      const single = quote(network, { spots: point, time: times[p] });
      expect(single.exercise).toBe(batch.exercise[p]);
      expect(single.price).toBeCloseTo(batch.price[p], 10);
      expect(single.delta[0]).toBeCloseTo(batch.delta[p][0], 10);
    });
  });

  test('refuses weights whose form does not fit their contract', () => {
    const european = { ...geometricPut, option: { ...geometricPut.option, exercise: undefined } };
    expect(() => parseNetwork({ ...network, form: 'tuned' })).toThrow(/form.*European/);
    expect(() => parseNetwork({ ...network, problem: european })).toThrow(/form.*early exercise/);
    expect(() => parseNetwork({ ...network, dates: 9 })).toThrow(/dates/);
    expect(() => parseNetwork({ ...network, models: [[1]] })).toThrow(/models\[0\]/);
  });
});

test('the bounds hold with next to no training, and say so', async () => {
  const problem = bermudan({ type: 'best-of', strike: 100 }, { ...two, dividends: [0.1, 0.08] });
  const { valuation } = await train(problem, { epochs: 3, correctionSamples: 8192 });
  expectHeld(valuation.bounds, (await price(problem, 'fdm')).price);
  expect(valuation.warnings.join()).toMatch(/train for more epochs/);
});

test('a singular market has bounds, and says that its Greeks are unchecked', async () => {
  const problem = { ...geometricPut, market: { ...geometricPut.market, vols: [0.3, 0] } };
  const { valuation } = await train(problem, { epochs: 450, correctionSamples: 2048 }, ALL);
  const truth = await price(problem, 'quadrature', ALL);
  expectHeld(valuation.bounds, truth.price);
  expectMeasures(valuation, truth, 5e-2, ['delta', 'vega', 'rho']);
  expect(valuation.corrected.delta).toEqual([null, null]);
  expect(valuation.warnings.join()).toMatch(/singular/);
});

test('digits depend neither on threads, on the measures asked for, nor on a restart', async () => {
  const settings = { epochs: 60, correctionSamples: 256, hidden: [6] };
  const snapshots = [];
  const progress = async (_, snapshot) => void snapshots.push(JSON.stringify(snapshot()));
  const losses = [];
  const whole = await train(geometricPut, settings, {
    ...ALL,
    progress,
    loss: (point) => losses.push(point),
  });
  expect([...new Set(losses.map(({ period, periods }) => `${period}/${periods}`))]).toEqual([
    '1/3',
    '2/3',
    '3/3',
  ]);
  for (const at of [5, 30, 59, 70]) {
    const checkpoint = JSON.parse(snapshots[at]);
    expect(await train(geometricPut, settings, { ...ALL, checkpoint, threads: 2 })).toEqual(whole);
  }
  const { valuation } = await train(geometricPut, settings);
  expect(listOf(valuation.corrected)).toEqual(listOf(whole.valuation.corrected));
  expect(valuation.bounds).toEqual(whole.valuation.bounds);
});

test('both engines train a chain alike', async () => {
  const settings = { epochs: 9, correctionSamples: 0, hidden: [6], optimizer: 'adam' };
  const [native, portable] = await Promise.all(
    ['native', 'tensorflow'].map((engine) => train(geometricPut, { ...settings, engine })),
  );
  expect(portable.valuation.engine).toBe('tensorflow');
  expect(portable.valuation.price).toBeCloseTo(native.valuation.price, 4);
  expect(native.valuation.warnings.join()).toMatch(/unchecked/);
});

test('an American has a lower bound alone, and is its payoff deep in the money', async () => {
  const settings = { epochs: 5000, correctionSamples: 1024, hidden: [10, 10] };
  const problem = put(98, 0.25, 0.06, 0, { exercise: 'american' });
  const { valuation, network } = await train(problem, settings);
  const truth = await price(problem, 'quadrature');
  expectMeasures(valuation.corrected, truth, 2e-3, ['price']);
  expect(valuation.bounds.lower).toBeLessThan(truth.price);
  expect(valuation.bounds.upper).toBeNull();
  expect(quote(network, { spots: [70], time: 0.51 })).toMatchObject({ price: 30, exercise: true });
});

test.each([
  [{ keep: 'best' }, 'keep'],
  [{ activation: 'relu' }, 'activation'],
  [{ terminalWeight: 0 }, 'terminalWeight'],
  [{ batch: 1e6 }, 'batch'],
  [{ hidden: Array(8).fill(256) }, 'hidden'],
])('%j is refused at once', (given, setting) => {
  const settings = { method: 'sdbs', ...given };
  expect(prepare({ problem: geometricPut, settings }).refusal).toMatchObject({ setting });
});

test("the paper's recipe says that it cannot exercise early", () => {
  const settings = { method: 'sdbs', recipe: 'paper' };
  expect(prepare({ problem: geometricPut, settings })).toMatch(/European options alone/);
});
