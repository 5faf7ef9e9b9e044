import { describe, expect, test } from 'vitest';
import { skewedMarket } from '../../bench/quoted-markets.ts';
import { prepare } from '../../src-main/pricing/price.ts';
import { expectMeasures } from './early-exercise-support.ts';
import { CURVES, EVERY_MEASURE, expectRiskOfBumps, firstAsset } from './quoted-support.ts';
import { price, problemOf, whyNot } from './support.ts';

const SKEWS = {
  ...CURVES,
  vols: skewedMarket(2).vols.map(({ times, strikes, vols }) => {
    const some = (rows) => rows.filter((_, k) => [0.25, 1, 2].includes(times[k]));
    return { times: some(times), strikes: some(strikes), vols: some(vols) };
  }),
};
const put = { type: 'worst-of', strike: 100, right: 'put', maturity: 1.5 };
const bermudan = { ...put, exercise: { every: 0.5 }, paymentLag: 10 };
const note = (assets, terms) => ({
  type: 'autocallable',
  fixings: Array(assets).fill(100),
  maturity: 1.5,
  observations: { every: 0.25 },
  coupon: 0.025,
  couponBarrier: 0.8,
  memory: true,
  knockIn: 0.7,
  ...terms,
});
const grid = (spaceSteps) => ({ method: 'fdm', spaceSteps });

describe('risk from the gammas is that of bumps', () => {
  test.each([
    [
      'an American call before its ex-dates',
      firstAsset(CURVES),
      { ...put, right: 'call', exercise: 'american' },
      96,
    ],
    ['an American put under a skew', firstAsset(SKEWS), { ...put, exercise: 'american' }, 96],
    [
      'a callable note under a skew',
      firstAsset(SKEWS),
      note(1, { issuerCall: true, paymentLag: 5 }),
      200,
    ],
    ['a Bermudan on two skews', SKEWS, bermudan, 48],
    [
      'a note with a lag and no cash dividend',
      { ...firstAsset(CURVES), dividends: [0.01] },
      note(1, { autocall: 1, paymentLag: 20 }),
      200,
    ],
    ['a note on curves', CURVES, note(2, { autocall: 1 }), 56],
  ])('%s', (_, market, option, steps) =>
    expectRiskOfBumps(problemOf(market, option), grid(steps), 2e-3, 0.015),
  );
});

test.each([
  ['a note on two skews', SKEWS, note(2, { autocall: 1, knockInObserved: 'observations' })],
  ['a basket on two skews', SKEWS, { ...put, type: 'basket', weights: [0.7, 0.3] }],
])('%s has the price of paths', async (_, market, option) => {
  const problem = problemOf(market, option);
  const [solved, paths] = [
    await price(problem, grid(64)),
    await price(problem, { method: 'mc', paths: 2 ** 16 }),
  ];
  const allowed = 4 * paths.stderr.price + solved.accuracy.price;
  expect(Math.abs(solved.price - paths.price)).toBeLessThan(allowed);
});

test('exercise on a tie, on curves that are level, has the flat price and risk', async () => {
  const flat = {
    rate: 0.03,
    spots: [100, 94],
    vols: [0.3, 0.2],
    dividends: [0.06, 0.05],
    correlation: 0.4,
  };
  const level = { ...flat, rate: { times: [0.3, 2], rates: [0.03, 0.03] } };
  const call = { ...put, right: 'call', exercise: 'american' };
  const truth = await price(problemOf(flat, call), grid(64), EVERY_MEASURE);
  const result = await price(problemOf(level, call), grid(64), EVERY_MEASURE);
  expectMeasures(result, truth, 1e-7, ['price', 'delta', 'theta', 'vega', 'rho', 'dividendRho']);
});

test('a vast vol in the wing loses no density', async () => {
  const cash = [
    { time: 0.5, amount: 10 },
    { time: 8, amount: 45 },
  ];
  const problem = problemOf(
    { ...firstAsset(SKEWS), dividends: [{ cash }] },
    note(1, { autocall: 1 }),
  );
  await expectRiskOfBumps(problem, grid(200), 2e-3, 0.015, ['creditRho']);
});

test('the accuracy covers the time step', async () => {
  const problem = problemOf(firstAsset(SKEWS), put);
  const truth = await price(problem, 'fdm');
  const hasty = await price(problem, { ...grid(400), timeSteps: 8 });
  expect(Math.abs(hasty.price - truth.price)).toBeLessThan(hasty.accuracy.price);
  expect(hasty.accuracy.price).toBeGreaterThan(10 * truth.accuracy.price);
});

test('a call whose ex-date is its maturity is a European on the price with the dividend', async () => {
  const market = {
    rate: 0.03,
    spots: [100],
    vols: [0.25],
    dividends: [{ cash: [{ time: 1, amount: 5 }] }],
  };
  const call = { type: 'basket', maturity: 1 };
  const american = await price(
    problemOf(market, { ...call, strike: 100, exercise: 'american' }),
    grid(200),
  );
  const european = await price(problemOf(market, { ...call, strike: 95 }), 'exact');
  expect(Math.abs(american.price - european.price)).toBeLessThan(american.accuracy.price);
});

test('an asset of no weight has no risk, and leaves the rest alone', async () => {
  const terms = { ...bermudan, type: 'basket' };
  const both = await price(
    problemOf(SKEWS, { ...terms, weights: [1, 0] }),
    grid(64),
    EVERY_MEASURE,
  );
  const one = await price(problemOf(firstAsset(SKEWS), terms), grid(64), EVERY_MEASURE);
  expect(both.vegaMap).toEqual([one.vegaMap[0], SKEWS.vols[1].vols.map((row) => row.map(() => 0))]);
});

describe("an issuer's call", () => {
  const market = { rate: 0.03, spots: [100], vols: [0.3] };

  test('comes at once on a bond whose coupon is above the rate', async () => {
    const bond = note(1, { issuerCall: true, couponBarrier: 0, knockIn: 0 });
    const { price: value, outlook } = await price(problemOf(market, bond), grid(64));
    expect(value).toBeCloseTo(1.025 * Math.exp(-0.03 / 4), 9);
    expect(outlook.callProbability[0]).toBeCloseTo(1, 4);
    expect(outlook.parCoupon).toBeNull();
  });

  test('changes nothing while the note is never worth its notional', async () => {
    const terms = { coupon: 0.002, missedCoupons: 2, knockInObserved: 'observations' };
    const plain = await price(problemOf(market, note(1, terms)), grid(96));
    const callable = await price(
      problemOf(market, note(1, { ...terms, issuerCall: true })),
      grid(96),
    );
    expect(callable.price).toBeCloseTo(plain.price, 10);
  });

  test("costs the holder a little more than lsm's rule does", async () => {
    const problem = problemOf(market, note(1, { issuerCall: true }));
    const solved = await price(problem, grid(200));
    const { upper, upperStderr } = (await price(problem, { method: 'lsm', paths: 2 ** 16 })).bounds;
    expect(solved.bounds.upper - solved.bounds.lower).toBeCloseTo(2 * solved.accuracy.price, 12);
    expect(upper - solved.price).toBeGreaterThan(-4 * upperStderr);
    expect(upper - solved.price).toBeLessThan(4 * upperStderr + 5e-4);
  });

  test('with too many states is left to lsm', () => {
    const weekly = note(2, { issuerCall: true, observations: { every: 1 / 52 } });
    expect(whyNot(problemOf(CURVES, weekly), 'fdm')).toMatch(/states.*Use lsm/);
  });
});

test.each([
  ['fdm', 'one skew', firstAsset(SKEWS), put],
  ['fdm', 'two skews', SKEWS, put],
  ['mc', 'two skews that move nearly as one', { ...SKEWS, correlation: 0.95 }, put],
  ['mc', 'a mean under a skew', SKEWS, { ...put, averaging: { every: 0.5 } }],
  ['mc', 'a daily knock-in', CURVES, note(2, { knockInObserved: 'daily' })],
  [
    'lsm',
    'one that the issuer may call',
    CURVES,
    note(2, { knockInObserved: 'daily', issuerCall: true }),
  ],
  ['exact', 'curves', CURVES, put],
  ['fdm', 'a Bermudan with a lag', CURVES, bermudan],
  ['fdm', "an issuer's call", SKEWS, note(2, { issuerCall: true })],
])('auto takes %s for %s', (method, _, market, option) => {
  const request = { problem: problemOf(market, option), settings: { method: 'auto' } };
  expect(prepare(request).method).toBe(method);
});
