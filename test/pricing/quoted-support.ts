import { expect } from 'vitest';
import { ssviVol } from '../../bench/quoted-markets.ts';
import { normalCdf, normalPdf } from '../../src-main/math/normal.ts';
import { entryAt, RISK_MEASURES } from '../../src-shared/finance/measures.ts';
import { RISK_FACTORS, shifted } from '../../src-shared/finance/risk-factors.ts';
import { STICKY_STRIKE_SPOT } from '../../src-shared/finance/risk-factors.ts';
import { price } from './support.ts';

export const EVERY_MEASURE = { measures: RISK_MEASURES };

/** Two assets with every kind of curve. The quotes are invented. */
export const CURVES = {
  date: '2027-01-04',
  spots: [100, 94],
  correlation: 0.4,
  rate: { times: [0.3, 1, 3], rates: [0.02, 0.03, 0.035] },
  creditSpread: 0.008,
  dividends: [
    {
      yield: 0.003,
      cash: [
        { time: 0.4, amount: 2.5 },
        { time: 1.1, amount: 3 },
      ],
    },
    { times: [1, 2], forwards: [92, 89] },
  ],
  quanto: [{ rate: 0.04, fxVol: 0.1, correlation: -0.3 }, null],
  vols: [{ times: [0.2, 0.7, 2], vols: [0.33, 0.28, 0.25] }, 0.2],
};

export function firstAsset({ correlation, spots, dividends, quanto, vols, ...common }) {
  const own = Object.entries({ spots, dividends, quanto, vols });
  return { ...common, ...Object.fromEntries(own.map(([key, list]) => [key, list.slice(0, 1)])) };
}

const { spot, vol, rate, dividend, creditSpread, correlation } = RISK_FACTORS;
const MOVES = [
  ['delta', spot, 100, [0]],
  ['stickyStrikeDelta', STICKY_STRIKE_SPOT, 100, [0]],
  ['vega', vol, 1, [0]],
  ['rho', rate, 1, []],
  ['dividendRho', dividend, 1, [0]],
  ['creditRho', creditSpread, 1, []],
  ['correlationRisk', correlation, 1, [0, 1]],
];

/** Each first-order risk of the first asset, against central differences of the method's own price. */
export async function expectRiskOfBumps(problem, method, step, tolerance, only) {
  const result = await price(problem, method, EVERY_MEASURE);
  for (const [quantity, factor, unit, assets] of MOVES) {
    if (assets.length > problem.market.spots.length || only?.includes(quantity) === false) continue;
    const at = async (by) => {
      const market = shifted(problem.market, factor, by * unit, assets);
      return (await price({ ...problem, market }, method)).price;
    };
    const slope = ((await at(step)) - (await at(-step))) / (2 * step * unit);
    const found = entryAt(result, { quantity, assets });
    expect(Math.abs(found / slope - 1), `${quantity}: ${found} for ${slope}`).toBeLessThan(
      tolerance,
    );
  }
  const quotes = [result.vegaMap[0]].flat(2);
  expect(quotes.reduce((total, one) => total + one) / result.vega[0]).toBeCloseTo(1, 5);
  return result;
}

/** What an SSVI smile itself says of an asset at 100, with no fit and no grid. */
export function smileOf(shape, rate, payout, time) {
  const forward = 100 * Math.exp((rate - payout) * time);
  const black = (strike) => {
    const x = Math.log(strike / forward);
    const deviation = ssviVol(shape, x, time) * Math.sqrt(time);
    const upper = deviation / 2 - x / deviation;
    const discount = Math.exp(-rate * time);
    return {
      call: discount * (forward * normalCdf(upper) - strike * normalCdf(upper - deviation)),
      put: discount * (strike * normalCdf(deviation - upper) - forward * normalCdf(-upper)),
      callDelta: Math.exp(-payout * time) * normalCdf(upper),
      vega: discount * forward * normalPdf(upper) * Math.sqrt(time),
    };
  };
  /** The chance of ending above a level. */
  const above = (level) =>
    (Math.exp(rate * time) * (black(0.9999 * level).call - black(1.0001 * level).call)) /
    (2e-4 * level);
  return { forward, black, above };
}
