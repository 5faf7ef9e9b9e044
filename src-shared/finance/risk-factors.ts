// The parts of a market that can be read and moved. Sweeps, bumps and scenarios all use this table.
import { accrualFromToday, atTheMoneyVol, yearsSinceQuoted } from './curves.ts';
import { dividendParts, isFlat, isSurface } from './market.ts';
import type { Curve, Dividends, Market, Vols } from './market.ts';

export interface RiskFactor {
  shape: 'one' | 'asset' | 'pair';
  /** A curve is read at `horizon` years, and a surface there at the money. `assets` counts from 0. */
  level(market: Market, horizon: number, assets?: number[]): number;
  /**
   * A copy in which `change` has been applied for the asset or pair given, or else for all. It is
   * given each quote of a curve or a surface in turn.
   */
  moved(market: Market, change: Change, assets?: number[]): Market;
}

/** It is told whose quote it has: no asset's, one's or a pair's. */
type Change = (quote: number, ...assets: number[]) => number;

/** A move that would take a quoted vol below this stops there. */
const LEAST_QUOTED_VOL = 1e-3;

function movedCurve(curve: Curve, change: (quote: number) => number): Curve {
  if (typeof curve === 'number') return change(curve);
  return { times: curve.times, rates: curve.rates.map((rate) => change(rate)) };
}

function movedDividends(dividends: Dividends, change: (quote: number) => number): Dividends {
  const parts = dividendParts(dividends);
  const moved = movedCurve(parts.yield, change);
  return parts.cash.length > 0 ? { ...parts, yield: moved } : moved;
}

function movedVols(vols: Vols, change: (quote: number) => number): Vols {
  if (typeof vols === 'number') return Math.max(change(vols), 0);
  const moved = (vol: number): number => Math.max(change(vol), LEAST_QUOTED_VOL);
  return isSurface(vols)
    ? {
        ...vols,
        vols: vols.vols.map((row) => row.map((vol) => (vol === null ? null : moved(vol)))),
      }
    : { ...vols, vols: vols.vols.map(moved) };
}

function movedEach<Item>(
  items: Item[],
  move: (item: Item, change: (quote: number) => number) => Item,
  change: Change,
  [asset]: number[] = [],
): Item[] {
  return items.map((item, i) => ((asset ?? i) === i ? move(item, (old) => change(old, i)) : item));
}

function zeroRate(market: Market, curve: Curve, horizon: number): number {
  const span = Math.max(horizon, 1e-6);
  return typeof curve === 'number' ? curve : accrualFromToday(market, curve, span) / span;
}

function curveFactor(key: 'rate' | 'creditSpread'): RiskFactor {
  return {
    shape: 'one',
    level: (market, horizon) => zeroRate(market, market[key] ?? 0, horizon),
    moved: (market, change) => ({
      ...market,
      [key]: movedCurve(market[key] ?? 0, change),
    }),
  };
}

/** The market when `years` have passed, with its spots where they are and its quotes as they were. */
export function marketAfter<Kind extends Market>(market: Kind, years: number): Kind {
  if (years === 0) return market;
  const { date: _, ...undated } = market;
  if (isFlat(market)) return undated as Kind;
  const spots = market.quotedAt?.spots ?? market.spots;
  return { ...undated, quotedAt: { spots, yearsAgo: yearsSinceQuoted(market) + years } } as Kind;
}

const spot: RiskFactor = {
  shape: 'asset',
  level: ({ spots }, _, [asset = 0] = []) => spots[asset],
  moved: (market, change, assets) => ({
    ...market,
    spots: movedEach(market.spots, (old, move) => move(old), change, assets),
    ...(market.vols.some(isSurface) && {
      quotedAt: market.quotedAt ?? { spots: market.spots, yearsAgo: 0 },
    }),
  }),
};

/** The spots move, and each strike keeps its implied vol. `spot` keeps the local vol instead. */
export const STICKY_STRIKE_SPOT: RiskFactor = {
  ...spot,
  moved(market, change, assets) {
    const { spots } = spot.moved(market, change, assets);
    const { quotedAt } = market;
    const then = quotedAt?.spots.map((old, i) => (old * spots[i]) / market.spots[i]);
    return {
      ...market,
      spots,
      ...(quotedAt && then && { quotedAt: { ...quotedAt, spots: then } }),
    };
  },
};

export const RISK_FACTORS = {
  spot,
  vol: {
    shape: 'asset',
    level(market, horizon, [asset = 0] = []) {
      const vols = market.vols[asset];
      return typeof vols === 'number' ? vols : atTheMoneyVol(market, asset, horizon);
    },
    moved: (market, change, assets) => ({
      ...market,
      vols: movedEach(market.vols, movedVols, change, assets),
    }),
  },
  dividend: {
    shape: 'asset',
    level: (market, horizon, [asset = 0] = []) =>
      zeroRate(market, dividendParts(market.dividends[asset]).yield, horizon),
    moved: (market, change, assets) => ({
      ...market,
      dividends: movedEach(market.dividends, movedDividends, change, assets),
    }),
  },
  rate: curveFactor('rate'),
  correlation: {
    shape: 'pair',
    level: ({ correlation }, _, [i = 0, j = 1] = []) => correlation[i][j] ?? 1,
    moved: (market, change, pair) => ({
      ...market,
      correlation: market.correlation.map((row, i) =>
        row.map((old, j) => {
          const isChosen = !pair?.length || (pair.includes(i) && pair.includes(j));
          return i !== j && isChosen ? change(old, i, j) : old;
        }),
      ),
    }),
  },
  creditSpread: curveFactor('creditSpread'),
} satisfies Record<string, RiskFactor>;

export type RiskFactorName = keyof typeof RISK_FACTORS;

/** Every quote of a factor moves by `amount`. */
export function shifted(
  market: Market,
  factor: RiskFactor,
  amount: number,
  assets?: number[],
): Market {
  return factor.moved(market, (quote) => quote + amount, assets);
}

/** A number becomes `value`. A curve or a surface moves in parallel, until it reads that at `horizon`. */
export function withLevel(
  market: Market,
  factor: RiskFactor,
  horizon: number,
  value: number,
  assets?: number[],
): Market {
  if (factor.shape === 'pair') return factor.moved(market, () => value, assets);
  const levels: number[] = [];
  const change: Change = (quote, asset = 0) =>
    value + (quote - (levels[asset] ??= factor.level(market, horizon, [asset])));
  return factor.moved(market, change, assets);
}
