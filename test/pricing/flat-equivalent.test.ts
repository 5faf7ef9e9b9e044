import { expect, test } from 'vitest';
import { skewedMarket } from '../../bench/quoted-markets.ts';
import { normalCdf } from '../../src-main/math/normal.ts';
import { marketAfter } from '../../src-shared/finance/risk-factors.ts';
import { CURVES, EVERY_MEASURE, expectRiskOfBumps } from './quoted-support.ts';
import { check, price, problemOf, problems, whyNot } from './support.ts';

const basket = { type: 'basket', weights: [0.5, 0.5], strike: 95, maturity: 1.5, paymentLag: 20 };
const averaging = { times: [0.25, 0.5, 1, 1.5] };
const readAtForwards = { ...CURVES, model: 'black-scholes', vols: [skewedMarket(1).vols[0], 0.2] };

function later({ market, option }, years) {
  const sooner = (time) => time - years;
  return {
    market: marketAfter(market, years),
    option: {
      ...option,
      maturity: sooner(option.maturity),
      paymentTimes: option.paymentTimes?.map(sooner),
      averaging: option.averaging && { times: option.averaging.times.map(sooner) },
    },
  };
}

test.each([
  ...['quadrature', 'lognormal', 'reciprocal-gamma', 'shifted-lognormal', 'ju'].map((method) => [
    method,
    'a basket',
    CURVES,
    basket,
  ]),
  ['kirk', 'a spread', CURVES, { ...basket, weights: [1, -1], strike: 5 }],
  ['exact', 'a worst-of', readAtForwards, { type: 'worst-of', strike: 90, maturity: 1.5 }],
  ['ju', 'a mean', CURVES, { ...basket, averaging }],
  [
    'exact',
    'a geometric mean',
    { ...CURVES, dividends: [0.01, 0.02] },
    { ...basket, type: 'geometric', averaging },
  ],
])('%s gives the risk of its own price for %s on curves', async (method, _, market, option) => {
  const problem = problemOf(market, option);
  const result = await expectRiskOfBumps(problem, method, 1e-4, 1e-5);
  const aged = await price(later(problem, 1e-5), method);
  expect((aged.price - result.price) / 1e-5 / result.theta).toBeCloseTo(1, 4);
});

test('a grid and paths cover the reference with their stated errors', async () => {
  const problem = problemOf(CURVES, basket);
  const truth = await price(problem, 'quadrature', EVERY_MEASURE);
  const grid = await price(problem, 'fdm', EVERY_MEASURE);
  const paths = await price(problem, { method: 'mc', paths: 2 ** 15 }, EVERY_MEASURE);
  for (const name of ['price', 'theta', 'rho', 'creditRho']) {
    expect(Math.abs(grid[name] - truth[name]), name).toBeLessThan(grid.accuracy[name]);
    expect(Math.abs(paths[name] - truth[name]), name).toBeLessThan(4 * paths.stderr[name]);
  }
});

test('curves that are level give the flat price and risk', () =>
  check(problems('basket', [1, -1]), async ({ market, option }) => {
    const times = [0.4, 3];
    const level = {
      ...market,
      rate: { times, rates: [market.rate, market.rate] },
      vols: market.vols.map((vol) => ({ times, vols: [vol, vol] })),
    };
    const [flat, curved] = await Promise.all(
      [market, level].map((one) => price(problemOf(one, option), 'quadrature', EVERY_MEASURE)),
    );
    for (const name of ['price', 'theta', 'rho']) expect(curved[name]).toBeCloseTo(flat[name], 5);
    expect(curved.vega[1]).toBeCloseTo(flat.vega[1], 5);
  }));

// Lord (2006), "Partially exact and bounded approximations for arithmetic Asian options", Table 4.
test.each([
  [58.237, 49.3944],
  [116.4741, 26.578],
  [174.7111, 15.5342],
])('the mean of five years, struck at %d, has its published price', async (strike, published) => {
  const problem = problemOf(
    { rate: 0.05, spots: [100], vols: [0.5] },
    { type: 'basket', strike, maturity: 5, averaging: { every: 1 } },
  );
  const result = await price(problem, 'auto');
  expect(result.chosen).toBe('quadrature');
  expect(Math.abs(result.price - published)).toBeLessThan(1e-4);
});

test('a geometric mean has the price of Kemna and Vorst (1990), on dates', async () => {
  const [rate, vol, count] = [0.05, 0.3, 12];
  const mean = ((rate - vol ** 2 / 2) * (count + 1)) / (2 * count);
  const deviation = vol * Math.sqrt(((count + 1) * (2 * count + 1)) / (6 * count ** 2));
  const undiscounted =
    Math.exp(mean + deviation ** 2 / 2) * normalCdf(mean / deviation + deviation) -
    normalCdf(mean / deviation);
  const problem = problemOf(
    { rate, spots: [100], vols: [vol] },
    { type: 'geometric', weights: [1], strike: 100, maturity: 1, averaging: { every: 1 / count } },
  );
  expect((await price(problem, 'exact')).price).toBeCloseTo(
    100 * Math.exp(-rate) * undiscounted,
    9,
  );
});

test.each([
  ['basket', 'quadrature', [104, 88]],
  ['basket', 'quadrature', [400, 300]],
  ['geometric', 'exact', [104, 88]],
])('a %s part-way through its mean has the price of paths by %s', async (type, method, means) => {
  const market = type === 'basket' ? CURVES : { ...CURVES, dividends: [0.01, 0.02] };
  const fresh = problemOf(market, { ...basket, type, averaging });
  const problem = { ...fresh, option: { ...fresh.option, averaged: { count: 3, means } } };
  const formula = await price(problem, method);
  const paths = await price(problem, { method: 'mc', paths: 2 ** 15 });
  expect(Math.abs(formula.price - paths.price)).toBeLessThan(4 * paths.stderr.price + 1e-9);
});

test('a formula refuses what is not lognormal, and names the way out', () => {
  const why = (market, terms) => whyNot(problemOf(market, terms), 'quadrature');
  expect(why(CURVES, { ...basket, type: 'geometric', averaging })).toMatch(/cash dividends.*mc/);
  expect(why(CURVES, { type: 'worst-of', strike: 90, maturity: 1.5, averaging })).toMatch(/mc/);
  expect(why({ ...readAtForwards, model: undefined }, basket)).toMatch(/"black-scholes"/);
});
