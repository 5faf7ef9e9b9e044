import { expect, it } from 'vitest';
import { LeastSquares } from '../../src-main/pricing/lsm/least-squares.ts';
import { basicOf, expectAgreement, expectRepeatable, withAll } from './sampled.ts';
import { expectRelative, price, problemOf } from './support.ts';

const lsm = (paths) => ({ method: 'lsm', paths });
const two = {
  rate: 0.06,
  spots: [100, 90],
  vols: [0.3, 0.2],
  dividends: [0.08, 0.01],
  correlation: 0.3,
};
const dated = { maturity: 2, exercise: { every: 0.5 } };
const one = (spot, terms) =>
  problemOf(
    { rate: 0.06, spots: [spot], vols: [0.2] },
    { type: 'basket', weights: [1], strike: 40, right: 'put', maturity: 1, ...terms },
  );

it('fits a line, and leaves out a repeated column', () => {
  const fit = new LeastSquares(3);
  for (let x = 0; x < 7; x++) {
    fit.row.set([1, x, 2 * x, 3 - 0.5 * x]);
    fit.add();
  }
  expect(fit.solve()).toEqual([expect.closeTo(3, 10), expect.closeTo(-0.5, 10), 0]);
});

it.each([
  { type: 'exchange' },
  { type: 'geometric', weights: [0.7, 0.3], strike: 100, right: 'put' },
])('matches the reference in every measure on a Bermudan $type option', async (terms) => {
  const problem = problemOf(two, { ...terms, ...dated });
  const [sampled, truth] = [
    await withAll(problem, lsm(2 ** 15)),
    await withAll(problem, 'quadrature'),
  ];
  expectAgreement(sampled, truth, { slack: 0.02 });
  expect(Math.abs(sampled.price - truth.price)).toBeLessThan(4 * sampled.stderr.price);
  expectRelative([sampled.earlyExercisePremium], [truth.earlyExercisePremium], 0.05);
  const { price: lower, stderr } = sampled;
  expect(sampled.bounds).toEqual({
    lower,
    lowerStderr: stderr.price,
    upper: null,
    upperStderr: null,
  });
});

it('prices a European option with no rule to fit', async () => {
  const problem = problemOf(two, { type: 'worst-of', strike: 90, maturity: 1 });
  const sampled = await withAll(problem, lsm(2 ** 13));
  expectAgreement(sampled, await withAll(problem, 'exact'));
  expect(sampled.bounds).toBeUndefined();
});

it('never exercises a call that pays no dividend', async () => {
  const sampled = await price(one(40, { right: 'call', ...dated }), lsm(2 ** 10));
  expect(sampled.earlyExercisePremium).toBe(0);
});

it('exercises an American put today when it is deep in the money', async () => {
  const sampled = await price(one(25, { exercise: 'american' }), lsm(256));
  expect(basicOf(sampled)).toEqual({
    price: 15,
    delta: [-1],
    gamma: [expect.closeTo(0)],
    theta: 0,
  });
  expect(sampled.warnings.join()).toMatch(/today and 100 even dates. Exercise today/);
});

it('finds the best date when nothing is random', async () => {
  const market = { rate: 0.05, spots: [100], vols: [0], dividends: [0.04] };
  const terms = { type: 'basket', weights: [1], strike: 95, maturity: 30, exercise: { every: 5 } };
  const values = [5, 10, 15, 20, 25, 30].map(
    (t) => 100 * Math.exp(-0.04 * t) - 95 * Math.exp(-0.05 * t),
  );
  expect((await price(problemOf(market, terms), lsm(64))).price).toBeCloseTo(
    Math.max(...values),
    9,
  );
});

it('gives digits that depend on neither the measures, the threads nor a resume', async () => {
  const problem = problemOf(two, { type: 'best-of', strike: 100, ...dated });
  await expectRepeatable(problem, lsm(2 ** 11), 0.8);
  expect(basicOf(await withAll(problem, lsm(512)))).toEqual(
    basicOf(await price(problem, lsm(512))),
  );
});
