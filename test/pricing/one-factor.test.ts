import { describe, expect, it } from 'vitest';
import { PARAMETERS } from '../../src-shared/finance/parameters.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';
import {
  ALL,
  bumpedRisk,
  evenDates,
  expectMeasures,
  firstRisk,
  put,
  withExercise,
} from './early-exercise-support.ts';
import { check, price, problemOf, problems, whyNot } from './support.ts';

const AMERICAN = { exercise: 'american' };
const market = {
  rate: 0.05,
  spots: [100, 90],
  vols: [0.3, 0.2],
  dividends: [0.06, 0.01],
  correlation: 0.35,
};
const geometric = { type: 'geometric', weights: [0.7, 0.4], strike: 160, right: 'put' };

it("gives Longstaff and Schwartz's (2001) first put, with 50 dates", async () => {
  const problem = put(36, 0.2, 0.06, 0, { strike: 40, exercise: evenDates(1, 50) });
  const result = await price(problem, 'auto');
  expect(result.chosen).toBe('quadrature');
  // Their Table 1: a price of 4.478, of which early exercise is 0.634.
  expect(result.price).toBeCloseTo(4.478, 3);
  expect(result.earlyExercisePremium).toBeCloseTo(0.634, 3);
  expect(result.accuracy.price).toBeLessThan(1e-6);
});

describe('the Greeks', () => {
  const exercise = { times: [0.1, 0.101, 0.6, 1.5] };
  it.each([
    { ...geometric, exercise },
    { type: 'exchange', exercise },
    { type: 'exchange', ...AMERICAN },
  ])('are the slopes of the price (%#)', async (terms) => {
    const problem = problemOf(market, { ...terms, maturity: 1.5 });
    const result = await price(problem, 'quadrature', ALL);
    expectMeasures(firstRisk(result), await bumpedRisk(problem, 'quadrature', 2e-5), 1e-6);
    const [up, down] = await Promise.all(
      [90.005, 89.995].map((spot) => price(PARAMETERS.spot.with(problem, spot, [1]), 'quadrature')),
    );
    const [later, sooner] = await Promise.all(
      [1e-4, -1e-4].map((years) => price(afterTime(problem, years), 'quadrature')),
    );
    const slopes = {
      delta: (up.price - down.price) / 0.01,
      crossGamma: up.delta.map((delta, i) => (delta - down.delta[i]) / 0.01),
      theta: (later.price - sooner.price) / 2e-4,
    };
    const { delta, crossGamma, theta } = result;
    expectMeasures({ delta: delta[1], crossGamma: crossGamma[1], theta }, slopes, 1e-6);
  });
});

it('is worth more with each further right to exercise', () =>
  check(
    problems('geometric', [1, 1, -1]),
    async (problem) => {
      const { maturity } = problem.option;
      let last = (await price(problem, 'exact')).price;
      for (const exercise of [evenDates(maturity, 3), evenDates(maturity, 12), 'american']) {
        const result = await price(withExercise(problem, exercise), 'quadrature');
        expect(result.price).toBeGreaterThan(last * (1 - 1e-7));
        last = result.price;
      }
    },
    3,
  ));

it('gives the perpetual put when the maturity is far', async () => {
  const power = (2 * 0.2) / 0.2 ** 2;
  const boundary = (100 * power) / (1 + power);
  const result = await price(put(100, 0.2, 0.2, 0, { ...AMERICAN, maturity: 60 }), 'quadrature');
  expectMeasures(result, { price: (100 - boundary) * (100 / boundary) ** -power }, 1e-7);
});

it('exercises an American today, and never a Bermudan', async () => {
  const american = await price(put(50, 0.2, 0.05, 0, AMERICAN), 'quadrature', ALL);
  expect(american).toMatchObject({ theta: 0, warnings: [expect.stringMatching(/today/)] });
  expectMeasures(american, { price: 50, delta: [-1], vega: [0], rho: 0 }, 1e-12);
  const bermudan = await price(put(50, 0.1, 0.05, 0, { exercise: evenDates(1, 4) }), 'quadrature');
  expectMeasures(bermudan, { price: 100 * Math.exp(-0.05 / 4) - 50 }, 1e-8);
});

it('is the European option where waiting is always best', async () => {
  const problem = problemOf({ ...market, dividends: [0, 0] }, { type: 'exchange', maturity: 1 });
  const result = await price(withExercise(problem, 'american'), 'quadrature');
  expectMeasures(result, await price(problem, 'exact'), 1e-9, ['price', 'delta', 'gamma', 'theta']);
  expect(result.earlyExercisePremium).toBe(0);
});

it('takes the best date when there is no vol', async () => {
  const terms = { ...AMERICAN, maturity: 40 };
  const times = evenDates(40, 4000).times;
  const best = Math.max(...times.map((t) => 100 * (Math.exp(-0.02 * t) - Math.exp(-0.1 * t))));
  expectMeasures(await price(put(100, 0, 0.02, 0.1, terms), 'quadrature'), { price: best }, 1e-7);
});

it('refuses an option of two factors', () => {
  const spread = { type: 'basket', weights: [1, -1], strike: 5, maturity: 1, ...AMERICAN };
  expect(whyNot(problemOf(market, spread), 'quadrature')).toMatch(/one factor/);
});
