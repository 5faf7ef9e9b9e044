import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { price as priced } from '../../src-main/pricing/price.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { withValue } from '../../src-shared/experiment/solve.ts';
import { price, problemOf } from './support.ts';

const market = { rate: 0.03, spots: [100, 90], vols: [0.2, 0.3], correlation: 0.4 };
const put = { type: 'worst-of', right: 'put', strike: 95, maturity: 1 };
const note = {
  type: 'autocallable',
  fixings: 'spots',
  maturity: 1,
  observations: { every: 0.25 },
  coupon: 0.02,
  couponBarrier: 0.7,
  autocall: 1,
  knockIn: 0.6,
};
const solved = async (problem, settings, solve) =>
  (await priced({ problem, settings, solve })).valuation;

describe('solving for a term', () => {
  it('finds the value that a price came from', async () => {
    const problem = problemOf(market, put);
    const ranges = {
      strike: [60, 140],
      vol: [0.05, 0.9],
      correlation: [-0.9, 0.95],
      spot: [60, 130],
      rate: [-0.02, 0.1],
      maturity: [0.1, 2],
      notional: [2, 1e6],
    };
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(ranges)),
      share,
      async (name, at) => {
        const value = ranges[name][0] + at * (ranges[name][1] - ranges[name][0]);
        const target = (await price(withValue(problem, { for: name }, value), 'exact')).price;
        const result = await solved(problem, { method: 'exact' }, { for: name, price: target });
        expect(result.solved.value).toBeCloseTo(value, name === 'notional' ? 2 : 6);
        expect(result.price / target).toBeCloseTo(1, 8);
      },
    );
    await fc.assert(property, { seed: 24, numRuns: 40 });
  });

  it.each(['coupon', 'knockIn', 'couponBarrier'])(
    "gives the %s by Monte Carlo, within its error of the grid's",
    async (name) => {
      const problem = problemOf(market, note);
      const solve = { for: name, price: 0.97 };
      const sampled = await solved(problem, { method: 'mc', paths: 2 ** 14 }, solve);
      const { value, stderr } = sampled.solved;
      const grid = await solved(problem, { method: 'fdm', spaceSteps: 96 }, solve);
      expect(stderr).toBeGreaterThan(0);
      expect(Math.abs(value - grid.solved.value)).toBeLessThan(4 * stderr + 1e-4);
      expect(Math.abs(sampled.price - 0.97)).toBeLessThan(sampled.stderr.price);
    },
  );

  it('says where there are several solutions or none, with the prices in reach', async () => {
    // A worst-of call gains from a little vol, and loses by much.
    const problem = problemOf(
      { ...market, spots: [100, 100] },
      { ...put, right: 'call', strike: 100 },
    );
    const settings = { method: 'exact' };
    const { warnings } = await solved(problem, settings, { for: 'vol', price: 8 });
    expect(warnings[0]).toMatch(/More than one vol.*ranges from about \d.* to 1\d\./);
    await expect(solved(problem, settings, { for: 'vol', price: 30 })).rejects.toThrow(
      /No vol gives the price 30\. With vol from 0\.001 to 3, the price ranges/,
    );
  });

  it('goes from a file to each task, and refuses what the contract lacks', () => {
    const file = { market, option: put, methods: [{ method: 'auto' }] };
    const withSolve = (solve, more = {}) => parseExperiment({ ...file, solve, ...more });
    expect(planTasks(withSolve({ for: 'vol', price: '9', asset: 2 }))[0].solve).toEqual({
      for: 'vol',
      price: 9,
      asset: 2,
    });
    expect(() => withSolve({ for: 'coupon', price: 1 })).toThrow(/solve\.for.*has no coupon/);
    expect(() => withSolve({ for: 'vol', price: 1, asset: 3 })).toThrow(/solve\.asset/);
    const sweep = { parameter: 'vol', values: [0.1] };
    expect(() => withSolve({ for: 'vol', price: 1 }, { sweep })).toThrow(/swept too/);
    expect(() => withSolve({ for: 'maturity', price: 1 }, { option: note })).toThrow(/other date/);
  });
});
