// Whether the stated errors of `mc` and `lsm` cover the truth on seeded markets, the extremes included.
import { expect, it } from 'vitest';
import { skewedMarket, ssviSurface } from '../../bench/quoted-markets.ts';
import { Random } from '../../src-main/math/random.ts';
import { range } from '../../src-main/math/vectors.ts';
import { onPlainGrid } from '../pricing/plain-grid.ts';
import { price, problemOf } from '../pricing/support.ts';

function dice(seed) {
  const random = new Random(seed, 2027);
  const between = (low, high) => low + (high - low) * random.uniform();
  const spread = (low, high) => Math.exp(between(Math.log(low), Math.log(high)));
  return { between, spread, pick: (...items) => items[Math.floor(between(0, items.length))] };
}

/** Vols from 1% to 150%, and from a week to 20 years. */
function earlyExercise(seed) {
  const { between, spread, pick } = dice(seed);
  const [maturity, vol] = [spread(0.02, 20), spread(0.01, 1.5)];
  const strike = 100 * Math.exp(between(-1, 1) * vol * Math.sqrt(Math.min(maturity, 2)));
  const exercise = pick('american', { every: maturity / pick(4, 12, 40) });
  return {
    market: {
      rate: between(-0.02, 0.15),
      spots: [100],
      vols: [vol],
      dividends: [pick(0, between(0, 0.12))],
    },
    option: {
      type: 'basket',
      weights: [1],
      strike,
      right: pick('put', 'put', 'call'),
      maturity,
      exercise,
    },
  };
}

/** Misses in stated errors: nine in ten are within 1.96, and none is far out. */
function expectCovered(misses) {
  expect(misses.length).toBeGreaterThan(35);
  expect(misses.filter((miss) => Math.abs(miss) < 1.96).length / misses.length).toBeGreaterThan(
    0.88,
  );
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(4.5);
}

const isDisowned = ({ warnings = [] }) => warnings.some((it) => it.endsWith('unreliable.'));

const missesOf = (found, truth) => [
  (found.price - truth.price) / found.stderr.price,
  (found.delta[0] - truth.delta[0]) / found.stderr.delta[0],
  (found.gamma[0] - truth.gamma[0]) / found.stderr.gamma[0],
];

it('covers vanillas and notes under a local vol', async () => {
  const misses = [];
  for (const seed of range(24)) {
    const { between, spread, pick } = dice(seed);
    const [vol, rho, maturity] = [spread(0.05, 0.9), between(-0.9, 0.2), spread(0.02, 10)];
    const shape = { vol, rho, eta: between(1, 2) / (1 + Math.abs(rho)), gamma: between(0.3, 0.5) };
    const market = {
      rate: 0.04,
      spots: [100],
      vols: [ssviSurface(shape, 100, 0.04, [0.1, 0.5, 2, 5].slice(pick(0, 1, 2)))],
    };
    const deviation = vol * Math.sqrt(maturity);
    const level = (deviations) => Math.exp(deviations * deviation);
    const option = pick(
      {
        type: 'basket',
        weights: [1],
        strike: 100 * level(between(-1.5, 1)),
        right: pick('put', 'call'),
      },
      {
        ...{
          type: 'autocallable',
          fixings: [100 * level(between(-0.2, 0.5))],
          observations: { every: maturity / 4 },
        },
        ...{ coupon: 0.03, couponBarrier: level(-0.6), autocall: 1, knockIn: level(-1) },
      },
    );
    const problem = problemOf(market, { ...option, maturity });
    const grid = onPlainGrid(problem, {
      nodes: 1601,
      steps: 500,
      width: Math.min(deviation / 2, 0.15),
      reach: 12,
    });
    const found = await price(problem, { method: 'mc', paths: 2 ** 17 }, { seed });
    misses.push(
      ...missesOf(found, {
        price: grid.price,
        delta: [grid.delta / 100],
        gamma: [grid.gamma / 1e4],
      }),
    );
  }
  expectCovered(misses);
});

it("covers early exercise on the engine's paths", async () => {
  const misses = [];
  for (const seed of range(30)) {
    const { market, option } = earlyExercise(seed);
    const found = await price(
      problemOf({ ...market, creditSpread: 0 }, option),
      { method: 'lsm', paths: 2 ** 13 },
      { seed },
    );
    if (!isDisowned(found))
      misses.push(...missesOf(found, await price(problemOf(market, option), 'quadrature')));
  }
  expectCovered(misses);
});

it('is on a flat market no lower than its errors and its warning say', async () => {
  const misses = [];
  for (const seed of range(40)) {
    const { market, option } = earlyExercise(100 + seed);
    const problem = problemOf(market, option);
    const [found, truth] = [
      await price(problem, { method: 'lsm', paths: 2 ** 13 }, { seed }),
      await price(problem, 'quadrature'),
    ];
    const warned =
      (Number(found.warnings?.join().match(/low by up to about ([\d.]+)%/)?.[1] ?? 0) / 100) *
      found.price;
    const miss = found.price - truth.price;
    if (!isDisowned(found))
      misses.push(
        (miss > 0 ? miss : Math.min(miss + warned, 0)) /
          (found.stderr.price + truth.accuracy.price),
      );
  }
  expectCovered(misses);
});

it.each([
  { type: 'worst-of', strike: 90, right: 'call' },
  { type: 'best-of', strike: 110, right: 'put' },
])('covers an American $type $right, which is exercised where the assets tie', async (terms) => {
  const market = {
    rate: 0.05,
    spots: [100, 95],
    dividends: [0.1, 0.03],
    vols: [0.2, 0.3],
    correlation: 0.3,
  };
  const problem = problemOf(market, { ...terms, maturity: 1, exercise: 'american' });
  const [found, truth] = [
    await price(problem, { method: 'lsm', paths: 2 ** 15 }),
    await price(problem, 'fdm'),
  ];
  expect(Math.abs(found.price - truth.price)).toBeLessThan(
    Math.min(found.stderr.price, 0.015 * truth.price),
  );
  expect(found.bounds.lower).toBeLessThan(truth.price);
});

it('covers an American basket put with cash dividends, whose choice is a close one', async () => {
  const cash = [0.4, 0.9].map((time) => ({ time, amount: 4 }));
  const market = {
    rate: 0.05,
    spots: [100, 100],
    vols: [0.25, 0.3],
    dividends: [{ cash }, 0.03],
    correlation: 0.4,
  };
  const problem = problemOf(market, {
    type: 'basket',
    weights: [0.5, 0.5],
    strike: 100,
    right: 'put',
    maturity: 1,
    exercise: 'american',
  });
  const [found, truth] = [
    await price(problem, { method: 'lsm', paths: 2 ** 16 }),
    await price(problem, 'fdm'),
  ];
  expect(Math.abs(found.price - truth.price)).toBeLessThan(2.5 * found.stderr.price);
});

it.each(['mc', 'lsm'])(
  'gives the same digits by %s when a second thread joins in',
  async (method) => {
    const terms = { type: 'worst-of', right: 'put', strike: 100, maturity: 1 };
    const problem = problemOf(skewedMarket(2), {
      ...terms,
      ...(method === 'lsm' && { exercise: { every: 0.5 } }),
    });
    const on = (threads) =>
      price(problem, { method, paths: 2 ** 21 }, { threads, measures: ['vega'] });
    expect(await on(2)).toEqual(await on(1));
  },
);
