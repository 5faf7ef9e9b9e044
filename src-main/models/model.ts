// How a market's assets move, which is all that a method may ask of it. Each asset is
//
//     S = escrow(t) + scale(t)·eˣ          dx = −(½σ + quantoDrift)·σ dt + σ dW          x(0) = 0
//
// with σ = σ(t, x). So curves and dividends stay out of the dynamics, and x does not jump on an
// ex-date (Buehler 2010).
import { atTheMoneyVols, cashToCome, discountAt } from '../../src-shared/finance/curves.ts';
import { escrowAt, growthAt, SAME_TIME } from '../../src-shared/finance/curves.ts';
import { yearsSinceQuoted } from '../../src-shared/finance/curves.ts';
import {
  isSurface,
  modelKindOf,
  type FlatMarket,
  type Market,
} from '../../src-shared/finance/market.ts';
import { RISK_FACTORS, type RiskFactor } from '../../src-shared/finance/risk-factors.ts';
import { dot } from '../math/vectors.ts';
import { termDiffusion, type Diffusion } from './diffusion.ts';
import { localVolDiffusion, type LocalVol } from './local-vol/local-vol.ts';
import { fitOf, offsetSinceQuoted } from './local-vol/quoted-surface.ts';

export interface AssetForwards {
  /** The value of the cash dividends still to come. On an ex-date, that day's has gone. */
  escrow(time: number): number;
  /** The forward in the asset's own currency, less the escrow. */
  scale(time: number): number;
  /** The correlation with its currency times that currency's vol. 0 unless it is a quanto. */
  quantoDrift: number;
}

export interface AssetModel extends AssetForwards {
  diffusion: Diffusion;
}

export interface Model {
  assets: AssetModel[];
  correlation: number[][];
  /** The value today of 1 that the contract pays at `time`. */
  discount(time: number): number;
  /** Rising times before the maturity at which some asset's vol jumps. A step should not cross one. */
  breaks: number[];
  /** Rising, up to the maturity. An American holder may exercise at `justBefore` each. */
  exDates: number[];
  /** For each asset with a fitted surface. It is plain JSON, for `modelOf` in another thread or a file. */
  localVols: (LocalVol | null)[];
}

/** The last moment at which an asset still carries the dividend of an ex-date. */
export function justBefore(exDate: number): number {
  return exDate - 4 * SAME_TIME;
}

export function levelAt(asset: AssetForwards, time: number, x: number): number {
  return asset.escrow(time) + asset.scale(time) * Math.exp(x);
}

/** The x at which an asset has this level. NaN at or below its escrow. */
export function xAt(asset: AssetForwards, time: number, level: number): number {
  return Math.log((level - asset.escrow(time)) / asset.scale(time));
}

export function hasLocalVol(market: Market, asset: number): boolean {
  return isSurface(market.vols[asset]) && modelKindOf(market) === 'local-vol';
}

export function forwardsOf(market: Market, asset: number, maturity: number): AssetForwards {
  // A surface serves every maturity. A plain vol is quoted for this one, as in the escrowed model.
  const horizon = hasLocalVol(market, asset) ? Infinity : maturity;
  const escrow = (time: number): number => escrowAt(market, asset, time, horizon);
  const risky = market.spots[asset] - escrow(0);
  if (!(risky > 0)) {
    throw new RangeError(`The cash dividends of asset ${asset + 1} are worth more than its spot.`);
  }
  const quanto = market.quanto?.[asset];
  return {
    escrow,
    scale: (time) => risky * growthAt(market, asset, time),
    quantoDrift: quanto ? quanto.correlation * quanto.fxVol : 0,
  };
}

/** The distinct times between today and `until`, rising. */
export function timesUntil(times: number[], until: number): number[] {
  return times
    .filter((time) => time > SAME_TIME && time < until)
    .sort((a, b) => a - b)
    .filter((time, k, sorted) => k === 0 || time > sorted[k - 1] + SAME_TIME);
}

/** The model of a market, for a contract of this maturity. Without `fitted`, surfaces are fitted. */
export function modelOf(market: Market, maturity: number, fitted?: (LocalVol | null)[]): Model {
  const yearsAgo = yearsSinceQuoted(market);
  const localVols = market.spots.map((_, i) =>
    hasLocalVol(market, i) ? (fitted?.[i] ?? fitOf(market, i).localVol) : null,
  );
  const assets = localVols.map((localVol, i) => ({
    ...forwardsOf(market, i, maturity),
    diffusion: localVol
      ? localVolDiffusion(localVol, yearsAgo, offsetSinceQuoted(market, i))
      : termDiffusion(atTheMoneyVols(market, i), yearsAgo),
  }));
  const breaks = assets.flatMap(({ diffusion }) => diffusion.breaks);
  const exDates = assets.flatMap((_, i) => cashToCome(market, i).map(({ time }) => time));
  return {
    assets,
    correlation: market.correlation,
    discount: (time) => discountAt(market, time),
    breaks: timesUntil(breaks, maturity - SAME_TIME),
    exDates: timesUntil(exDates, maturity + SAME_TIME),
    localVols,
  };
}

/** The rate at which `amountAt` grows just after today. It is constant up to the first pillar. */
export function growthToday(amountAt: (time: number) => number): number {
  const instant = 1e-5;
  return Math.log(amountAt(instant) / amountAt(0)) / instant;
}

/** Θ from the pricing equation, which holds wherever the contract goes on. */
export function thetaOf(
  model: Model,
  price: number,
  delta: number[],
  crossGamma: number[][],
): number {
  const { assets, correlation } = model;
  const swings = assets.map(({ diffusion, scale }) => diffusion.vol(0, 0) * scale(0));
  const drifts = assets.map(
    (asset, i) => growthToday(asset.scale) * levelAt(asset, 0, 0) - asset.quantoDrift * swings[i],
  );
  const diffused = crossGamma.map((row, i) =>
    dot(
      swings,
      row.map((gamma, j) => gamma * correlation[i][j]),
    ),
  );
  return -growthToday(model.discount) * price - dot(drifts, delta) - dot(swings, diffused) / 2;
}

export function hasSkew({ assets }: Model): boolean {
  return assets.some(({ diffusion }) => diffusion.hasSkew);
}

/** The flat market that is most like this one, at the money and up to the maturity. */
export function flatLike(market: Market, maturity: number): FlatMarket {
  const each = ({ level }: RiskFactor): number[] =>
    market.spots.map((_, i) => level(market, maturity, [i]));
  return {
    rate: RISK_FACTORS.rate.level(market, maturity),
    spots: market.spots,
    vols: each(RISK_FACTORS.vol),
    dividends: each(RISK_FACTORS.dividend),
    correlation: market.correlation,
  };
}
