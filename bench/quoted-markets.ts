// Invented markets with surfaces, for benchmarks and tests. No quote here is a real one.
import type { MarketFields } from '../src-shared/experiment/experiment.ts';
import type { Surface } from '../src-shared/finance/market.ts';

/** The power-law SSVI of Gatheral and Jacquier (2014). It is free of arbitrage while η(1 + |ρ|) ≤ 2. */
export interface Ssvi {
  vol: number;
  rho: number;
  eta: number;
  gamma: number;
}

/** An ordinary index's skew. */
export const INDEX_SKEW: Ssvi = { vol: 0.2, rho: -0.7, eta: 1.1, gamma: 0.45 };

/** The implied vol where ln(strike / forward) is `x`. */
export function ssviVol({ vol, rho, eta, gamma }: Ssvi, x: number, time: number): number {
  const variance = vol * vol * time;
  const scaled = (x * eta) / (variance ** gamma * (1 + variance) ** (1 - gamma));
  return vol * Math.sqrt((1 + rho * scaled + Math.sqrt((scaled + rho) ** 2 + 1 - rho * rho)) / 2);
}

const EXPIRIES = [1 / 12, 1 / 6, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5];
/** In at-the-money deviations from the forward. */
const STRIKE_STEPS = Array.from({ length: 17 }, (_, k) => 0.4 * (k - 11));

/** `carry` is the rate less the yield. */
export function ssviSurface(shape: Ssvi, spot = 100, carry = 0, times = EXPIRIES): Surface {
  const xs = times.map((time) => STRIKE_STEPS.map((step) => step * shape.vol * Math.sqrt(time)));
  return {
    times,
    strikes: xs.map((row, k) => row.map((x) => spot * Math.exp(carry * times[k] + x))),
    vols: xs.map((row, k) => row.map((x) => ssviVol(shape, x, times[k]))),
  };
}

/** Assets at 100, each with a skew of its own. Each `variant` is another such market. */
export function skewedMarket(assets: number, variant = 0): MarketFields {
  // Multiples of an irrational number fill an interval evenly.
  const between = (low: number, high: number, asset: number, prime: number): number =>
    low + (high - low) * (((asset + 1 + 31 * variant) * Math.sqrt(prime)) % 1);
  const rate = between(0.01, 0.05, 0, 2);
  const dividends = Array.from({ length: assets }, (_, i) => between(0, 0.035, i, 3));
  const shapeOf = (i: number): Ssvi => ({
    vol: between(0.16, 0.3, i, 5),
    rho: between(-0.75, -0.45, i, 7),
    eta: between(0.8, 1.12, i, 11),
    gamma: between(0.38, 0.5, i, 13),
  });
  return {
    rate,
    spots: dividends.map(() => 100),
    dividends,
    vols: dividends.map((payout, i) => ssviSurface(shapeOf(i), 100, rate - payout)),
    correlation: between(0.35, 0.7, 0, 17),
  };
}
