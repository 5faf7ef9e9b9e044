// The market as it was quoted. Times are in years, and rates and yields are continuous.
// Methods do not read it: they ask a model (src-main/models), unless they declare flat markets alone.

/** Zero rates. The log of the discount is linear between the times, and its last slope goes on. */
export interface ZeroCurve {
  times: number[];
  rates: number[];
}

export type Curve = number | ZeroCurve;

export interface CashDividend {
  /** The ex-date. */
  time: number;
  amount: number;
}

export type Dividends = Curve | { yield: Curve; cash: CashDividend[] };

/** Implied vols. Total variance is linear between the times, and its last slope goes on. */
export interface TermVols {
  times: number[];
  vols: number[];
}

/** Black vols. Every list of lists is [time][strike], and null is no quote. */
export interface Surface {
  times: number[];
  strikes: number[][];
  vols: (number | null)[][];
  /** Half of each quote's bid-ask spread, in vol. A fit trusts a wide quote less. */
  spreads?: (number | null)[][];
}

export type Vols = number | TermVols | Surface;

/** An asset that trades in another currency, and pays one for one in ours. */
export interface Quanto {
  /** The curve of its own currency. */
  rate: Curve;
  fxVol: number;
  /** Between the asset and the price of its currency in ours. */
  correlation: number;
}

export interface Market {
  /** It discounts, and grows every asset that is not a quanto. */
  rate: Curve;
  spots: number[];
  vols: Vols[];
  dividends: Dividends[];
  /** n × n, symmetric and positive semi-definite. It may be singular. */
  correlation: number[][];
  /** Added to the rate when the contract's payments are discounted. */
  creditSpread?: Curve;
  quanto?: (Quanto | null)[];
  /** Surfaces are fitted with a local vol, unless Black-Scholes is to read them at their forwards. */
  model?: 'black-scholes' | 'local-vol';
  /**
   * Set once the spots have moved or time has passed. The curves and vols are still those quoted
   * then, with times counted from then, so a local vol stays the same function of level and date.
   */
  quotedAt?: { spots: number[]; yearsAgo: number };
  names?: string[];
  /** The valuation date, as 2027-01-04. */
  date?: string;
}

/** Lognormal assets with constant numbers: the only market that has one rate, and one vol an asset. */
export interface FlatMarket extends Market {
  rate: number;
  vols: number[];
  dividends: number[];
  creditSpread?: never;
  quanto?: never;
  model?: never;
  quotedAt?: never;
}

/** `flat` is Black-Scholes with constant numbers, and `black-scholes` lets them depend on time. */
export const MODEL_KINDS = ['flat', 'black-scholes', 'local-vol'] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

export function isSurface(vols: Vols): vols is Surface {
  return typeof vols === 'object' && 'strikes' in vols;
}

/** A field that is not listed here makes a market more than flat, so no method can overlook it. */
const FLAT_FIELDS = new Set(['rate', 'spots', 'vols', 'dividends', 'correlation', 'names', 'date']);

export function isFlat(market: Market): market is FlatMarket {
  const numbers = [market.rate, ...market.vols, ...market.dividends];
  return (
    numbers.every((value) => typeof value === 'number') &&
    Object.entries(market).every(([key, value]) => value === undefined || FLAT_FIELDS.has(key))
  );
}

export function modelKindOf(market: Market): ModelKind {
  if (isFlat(market)) return 'flat';
  return market.vols.some(isSurface) ? (market.model ?? 'local-vol') : 'black-scholes';
}

export function dividendParts(dividends: Dividends): { yield: Curve; cash: CashDividend[] } {
  const hasCash = typeof dividends === 'object' && 'cash' in dividends;
  return hasCash ? dividends : { yield: dividends, cash: [] };
}

/** The market of some of the assets, in the order given. */
export function marketOfAssets<Kind extends Market>(market: Kind, assets: number[]): Kind {
  const pick = <Item>(items: Item[]): Item[] => assets.map((i) => items[i]);
  const { quanto, model, quotedAt, names, ...common } = market;
  const vols = pick(market.vols);
  return {
    ...common,
    spots: pick(market.spots),
    vols,
    dividends: pick(market.dividends),
    correlation: pick(market.correlation).map(pick),
    ...(quanto && pick(quanto).some(Boolean) && { quanto: pick(quanto) }),
    ...(model && vols.some(isSurface) && { model }),
    ...(quotedAt && { quotedAt: { ...quotedAt, spots: pick(quotedAt.spots) } }),
    ...(names && { names: pick(names) }),
  } as Kind;
}

/** The same market, with each asset's amounts of money divided by its entry of `units`. */
export function marketInUnits<Kind extends Market>(market: Kind, units: number[]): Kind {
  const { quotedAt } = market;
  const scaled = (spots: number[]): number[] => spots.map((spot, i) => spot / units[i]);
  return {
    ...market,
    spots: scaled(market.spots),
    vols: market.vols.map((vols, i) =>
      isSurface(vols)
        ? { ...vols, strikes: vols.strikes.map((row) => row.map((strike) => strike / units[i])) }
        : vols,
    ),
    dividends: market.dividends.map((dividends, i) => {
      const parts = dividendParts(dividends);
      const cash = parts.cash.map(({ time, amount }) => ({ time, amount: amount / units[i] }));
      return cash.length > 0 ? { ...parts, cash } : dividends;
    }),
    ...(quotedAt && { quotedAt: { ...quotedAt, spots: scaled(quotedAt.spots) } }),
  };
}
