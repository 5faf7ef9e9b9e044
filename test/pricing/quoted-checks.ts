// Prices that are known without any of our methods. Each check takes the method to try.
import { describe, expect, test } from 'vitest';
import { INDEX_SKEW, ssviSurface } from '../../bench/quoted-markets.ts';
import { EVERY_MEASURE, smileOf } from './quoted-support.ts';
import { price, problemOf } from './support.ts';

const [RATE, PAYOUT] = [0.03, 0.01];
const STOCK_SKEW = { vol: 0.3, rho: -0.45, eta: 0.9, gamma: 0.4 };
const marketOf = (...shapes) => ({
  rate: RATE,
  spots: shapes.map(() => 100),
  dividends: shapes.map(() => PAYOUT),
  vols: shapes.map((shape) => ssviSurface(shape, 100, RATE - PAYOUT)),
  ...(shapes.length > 1 && { correlation: 0 }),
});

/** How far a result may be from the truth, by its own account. */
const slackOf = ({ stderr, accuracy }, read = (greeks) => greeks.price) =>
  stderr ? 4 * read(stderr) : read(accuracy);

function expectNear(result, truth, beside, read = (greeks) => greeks.price) {
  const message = `${read(result)} for ${truth}`;
  expect(Math.abs(read(result) - truth), message).toBeLessThan(slackOf(result, read) + beside);
}

/** The misses are in basis points of vol, beyond a sampled price's own noise. */
async function checkVanillas(method) {
  const misses = [];
  for (const maturity of [1 / 12, 0.5, 2, 5]) {
    const { forward, black } = smileOf(INDEX_SKEW, RATE, PAYOUT, maturity);
    for (const deviations of [-2.5, -1, 0, 1.3]) {
      const strike = forward * Math.exp(deviations * INDEX_SKEW.vol * Math.sqrt(maturity));
      const right = deviations < 0 ? 'put' : 'call';
      const option = { type: 'basket', strike, right, maturity };
      const result = await price(problemOf(marketOf(INDEX_SKEW), option), method);
      const gap = Math.abs(result.price - black(strike)[right]) - 3 * (result.stderr?.price ?? 0);
      misses.push((1e4 * Math.max(gap, 0)) / black(strike).vega);
    }
  }
  expect(Math.hypot(...misses) / Math.sqrt(misses.length)).toBeLessThan(1);
  expect(Math.max(...misses)).toBeLessThan(5);
}

/** What a basis point of vol between neighbouring quotes, 0.4 deviations apart, does to a digital. */
const CHANCE_OF_A_BASIS_POINT = (0.4 * 1e-4) / (0.4 * INDEX_SKEW.vol);

/** A note with one coupon, and no capital at risk, is a bond and a digital. */
async function checkDigitals(method) {
  for (const [maturity, level] of [
    [0.5, 0.85],
    [1, 1],
    [3, 0.6],
    [3, 1.25],
  ]) {
    const terms = { observations: { times: [maturity] }, coupon: 0.5, couponBarrier: level };
    const option = { type: 'autocallable', fixings: [100], maturity, ...terms };
    const chance = smileOf(INDEX_SKEW, RATE, PAYOUT, maturity).above(100 * level);
    const result = await price(problemOf(marketOf(INDEX_SKEW), option), method);
    expectNear(
      result,
      Math.exp(-RATE * maturity) * (1 + 0.5 * chance),
      0.5 * CHANCE_OF_A_BASIS_POINT,
    );
  }
}

/** With no correlation, the worst is above a level with the product of the two chances. */
async function checkWorstOf(method) {
  const [strike, maturity, slices] = [90, 2, 4000];
  const [one, other] = [INDEX_SKEW, STOCK_SKEW].map((it) => smileOf(it, RATE, PAYOUT, maturity));
  let truth = 0;
  for (let k = 0; k < slices; k++) {
    const level = strike + (k + 0.5) * 0.05;
    truth += 0.05 * Math.exp(-RATE * maturity) * one.above(level) * other.above(level);
  }
  const option = { type: 'worst-of', strike, maturity };
  expectNear(await price(problemOf(marketOf(INDEX_SKEW, STOCK_SKEW), option), method), truth, 2e-3);
}

/** `terms` are those of a contract on one asset, which `reference` prices on the flat market. */
export async function checkLevelSurface(method, terms, reference, beside = 1e-4) {
  const flat = { rate: RATE, spots: [100], dividends: [PAYOUT], vols: [0.25] };
  const level = marketOf({ vol: 0.25, rho: 0, eta: 0, gamma: 0.5 });
  const truth = await price(problemOf(flat, terms), reference);
  expectNear(await price(problemOf(level, terms), method), truth.price, beside * truth.price);
}

async function checkBlackRisk(method) {
  const [strike, maturity] = [90, 1];
  const { callDelta, vega } = smileOf(INDEX_SKEW, RATE, PAYOUT, maturity).black(strike);
  const problem = problemOf(marketOf(INDEX_SKEW), { type: 'basket', strike, maturity });
  const result = await price(problem, method, EVERY_MEASURE);
  expectNear(result, callDelta, 5e-4, (greeks) => greeks.stickyStrikeDelta[0]);
  expectNear(result, vega, 2e-3 * vega, (greeks) => greeks.vega[0]);
  // All of the vega lies on the option's own expiry.
  const row = problem.market.vols[0].times.indexOf(maturity);
  const own = result.vegaMap[0][row].reduce((total, one) => total + one);
  expect(Math.abs(own / vega - 1)).toBeLessThan(0.02);
}

const note = {
  type: 'autocallable',
  fixings: [100],
  maturity: 2,
  observations: { every: 0.5 },
  coupon: 0.04,
  couponBarrier: 0.8,
  autocall: 1,
  knockIn: 0.65,
};

export function describeLocalVol(method) {
  describe(`under a local vol, ${method.method}`, () => {
    test("gives back the surface's vanillas", () => checkVanillas(method));
    test('gives its digitals', () => checkDigitals(method));
    test('gives the worst of two independent smiles', () => checkWorstOf(method));
    test("gives Black's Δ and vega at the strike", () => checkBlackRisk(method));
    test('gives the flat price on a level surface', () => checkLevelSurface(method, note, 'fdm'));
  });
}

const plain = { rate: 0.05, spots: [100], vols: [0.3] };
const cash = [
  [110, 3],
  [292, 3],
  [475, 3.5],
].map(([day, amount]) => ({ time: day / 365, amount }));
const MARKETS = {
  'cash dividends': { ...plain, dividends: [{ cash }] },
  curves: {
    spots: [100],
    rate: { times: [0.2, 1, 3], rates: [0.02, 0.04, 0.05] },
    dividends: [0.01],
    vols: [{ times: [0.2, 0.6, 2], vols: [0.34, 0.29, 0.26] }],
  },
  quanto: {
    ...plain,
    dividends: [0.02],
    quanto: [{ rate: 0.035, fxVol: 0.12, correlation: -0.4 }],
  },
};

// The price and Δ by QuantLib 1.44: AnalyticDividendEuropeanEngine, QuantoEuropeanEngine, and
// FdBlackScholesVanillaEngine with escrowed dividends on 1,000 nodes, extrapolated from 4,000 and
// 8,000 time steps.
export const QUANTLIB = [
  ['cash dividends', 'call', 'european', 11.823859, 0.541959],
  ['quanto', 'put', 'european', 11.540825, -0.373661],
  ['cash dividends', 'call', 'american', 12.760459, 0.576158],
  ['cash dividends', 'put', 'american', 14.392313, -0.463784],
  ['curves', 'put', 'american', 10.696526, -0.416043],
  ['curves', 'put', { times: [0.4, 1, 1.4] }, 10.446882, -0.408312],
  ['quanto', 'put', 'american', 12.068352, -0.399422],
];

/** `beside` is a share of the price. */
export async function checkQuantLib(
  method,
  [market, right, exercise, value, delta],
  beside = 1e-5,
) {
  const option = { type: 'basket', strike: 100, maturity: 1.4, right, exercise };
  const result = await price(problemOf(MARKETS[market], option), method);
  expectNear(result, value, beside * value);
  expectNear(result, delta, 2 * beside, (greeks) => greeks.delta[0]);
}
