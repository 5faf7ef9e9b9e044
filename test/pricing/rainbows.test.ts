import { describe, expect, it } from 'vitest';
import { Orthant } from '../../src-main/math/orthant.ts';
import { RainbowLegs } from '../../src-main/pricing/quadrature/rainbow/legs.ts';
import {
  byCommonFactors,
  byEnvelope,
  integrateRainbow,
} from '../../src-main/pricing/quadrature/rainbow/price.ts';
import { plainContext } from '../../src-main/pricing/solver.ts';
import { FLAT_QUANTITIES } from '../../src-shared/finance/measures.ts';
import { bumpedRisk, expectSameRisk, withRisk } from './bumped.ts';
import { draws } from './random-markets.ts';
import { expectRelative, flat, price, problemOf } from './support.ts';

const KINDS = ['best-of', 'worst-of'].flatMap((type) =>
  ['call', 'put'].map((right) => ({ type, right })),
);
const rainbow = (market, terms) => problemOf(market, { strike: 98, maturity: 1.5, ...terms });

/** Every number of `found` is within so many of its own stated errors of `truth`. */
function expectHonest(found, truth, times = 1) {
  for (const quantity of FLAT_QUANTITIES) {
    const [values, wanted, stated] = [found, truth, found.accuracy ?? found.stderr].map((greeks) =>
      [greeks[quantity]].flat(2),
    );
    expect(
      values.map((value) => value === null),
      quantity,
    ).toEqual(wanted.map((value) => value === null));
    values.forEach((value, k) => {
      expect(Math.abs(value - wanted[k]), quantity).toBeLessThanOrEqual(times * stated[k] + 1e-11);
    });
  }
}

function byRule(problem, rule) {
  const legs = new RainbowLegs(problem, true);
  return integrateRainbow(legs, { ...rule(legs), budget: 0.05 }, plainContext());
}

it('gives the orthant of correlation 1/2, which is 1 / (n + 1)', () => {
  const bounds = Array(8).fill(0);
  const orthant = new Orthant(
    bounds,
    bounds.map((_, i) => bounds.map((_, j) => (i === j ? 1 : 0.5))),
  );
  expect(orthant.integrate({ nodes: 17, panel: 4, smallestEigenvalue: 0 }).chance).toBeCloseTo(
    1 / 9,
    12,
  );
});

describe.each(KINDS)('a $type $right', (kind) => {
  const { market, correlation } = draws(3);

  it.each([
    ['an ordinary market', {}, {}],
    ['correlation 1', { correlation: 1 }, {}],
    ['correlation −1', { correlation: -1 }, {}],
    ['a riskless asset', { vols: [0, 0.3] }, {}],
    ['a strike of zero', {}, { strike: 0 }],
    ['a negative strike', {}, { strike: -5 }],
  ])('matches Stulz on two assets, with %s', async (_, changes, terms) => {
    const problem = rainbow(market(2, changes), { ...kind, ...terms });
    expectHonest(await withRisk(problem, 'quadrature'), await withRisk(problem, 'exact'));
  });

  it('matches the integral over one common factor on six assets', async () => {
    const problem = rainbow(market(6, { correlation: 0.6 }), kind);
    const result = await withRisk(problem, 'quadrature');
    expect(result.settings.rule).toBe('normal probabilities');
    expect(result.accuracy.price).toBeLessThan(1e-7);
    expectHonest(await byRule(problem, (legs) => byCommonFactors(legs, 1)), result);
  });

  it('matches both sampled rules on a general matrix, and one on a singular matrix', async () => {
    const general = rainbow(market(5), kind);
    const singular = rainbow(market(5, { correlation: correlation(5, 3) }), kind);
    const truth = await withRisk(general, 'quadrature');
    expectHonest(await byRule(general, (legs) => byCommonFactors(legs, 4)), truth, 5);
    expectHonest(await byRule(singular, byEnvelope), await withRisk(singular, 'quadrature'), 5);
  });

  it('gives the derivatives of its price, and the same basic digits', async () => {
    const problem = rainbow(market(3), kind);
    const result = await withRisk(problem, 'quadrature');
    expectSameRisk(result, await bumpedRisk(problem, 'quadrature'), 1e-6);
    expect(flat(result)).toEqual(flat(await price(problem, 'quadrature')));
  });
});

it('gives the call on the best of three in Boyle, Evnine and Gibbs (1989), Table 2', async () => {
  const market = { rate: 0.1, spots: [100, 100, 100], vols: [0.2, 0.2, 0.2], correlation: 0.5 };
  const prices = [];
  for (const kind of KINDS) {
    prices.push(
      (await price(rainbow(market, { ...kind, strike: 100, maturity: 1 }), 'quadrature')).price,
    );
  }
  expectRelative(prices, [22.672, 0.936, 5.249, 7.403], 0, 4e-3);
});

describe('assets that move as one', () => {
  const terms = { type: 'worst-of', right: 'put' };
  const correlation = [
    [1, 1, 0.3],
    [1, 1, 0.3],
    [0.3, 0.3, 1],
  ];
  const three = (spots) =>
    rainbow({ rate: 0.03, spots, vols: [0.2, 0.2, 0.3], correlation }, terms);
  const two = rainbow({ rate: 0.03, spots: [100, 95], vols: [0.2, 0.3], correlation: 0.3 }, terms);

  it('count as the one that leads', async () => {
    const [result, truth] = [
      await withRisk(three([104, 100, 95]), 'quadrature'),
      await withRisk(two, 'exact'),
    ];
    expectRelative(
      [result.price, ...result.delta, ...result.vega],
      [truth.price, 0, ...truth.delta, 0, ...truth.vega],
      1e-10,
    );
  });

  it('share their delta when they tie, and have no gamma', async () => {
    const [result, truth] = [
      await withRisk(three([100, 100, 95]), 'quadrature'),
      await withRisk(two, 'exact'),
    ];
    const half = truth.delta[0] / 2;
    expectRelative(
      flat(result),
      [truth.price, half, half, truth.delta[1], null, null, truth.gamma[1], truth.theta],
      1e-10,
    );
    expect(result.missing.gamma).toMatch(/kink/);
  });

  it('include a riskless asset that sits on the strike', async () => {
    const problem = rainbow({ rate: 0, spots: [98, 95], vols: [0, 0.3], correlation: 0 }, terms);
    expectRelative(
      flat(await price(problem, 'quadrature')),
      flat(await price(problem, 'exact')),
      1e-9,
    );
  });
});

it('takes forty assets with one correlation on a grid, and keeps put-call parity', async () => {
  const market = draws(5).market(40, { correlation: 0.4 });
  const at = (right, strike) =>
    price(rainbow(market, { type: 'best-of', right, strike }), 'quadrature');
  const [call, put, best] = [await at('call', 170), await at('put', 170), await at('call', 0)];
  expect(call.accuracy.price).toBeLessThan(1e-6);
  expect(call.price - put.price).toBeCloseTo(best.price - 170 * Math.exp(-1.5 * market.rate), 6);
});

it('takes a geometric option too', async () => {
  const problem = problemOf(draws(6).market(3), {
    type: 'geometric',
    weights: [0.2, 0.3, 0.5],
    strike: 100,
    maturity: 1,
  });
  expectHonest(await withRisk(problem, 'quadrature'), await withRisk(problem, 'exact'));
});
