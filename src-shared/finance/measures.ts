import { isSurface, type Market } from './market.ts';
import type { ByQuote, Greeks } from './results.ts';

export interface Measure {
  name: string;
  /** Short, for a table's heading. */
  symbol: string;
  shape: 'one' | 'asset' | 'pair' | 'quote';
  /** How often the price is differentiated by a spot. It decides how fixings scale the measure. */
  spotOrder: 0 | 1 | 2;
  /** For display: the plain derivative, times `factor`, times the spot once for each `spotOrder`. */
  desk: { unit: string; factor: number };
}

const CASH = { unit: 'cash', factor: 1 };
const FOR_A_POINT = { unit: 'for a point', factor: 0.01 };
const FOR_ONE_PERCENT = { unit: 'cash delta for 1%', factor: 0.01 };
const row = (
  name: string,
  symbol: string,
  shape: Measure['shape'],
  spotOrder: Measure['spotOrder'],
  desk: Measure['desk'],
): Measure => ({ name, symbol, shape, spotOrder, desk });

/** Every number that a result can hold, in the order that tables show them. */
export const MEASURES: Record<Quantity, Measure> = {
  price: row('Price', 'Price', 'one', 0, { unit: '', factor: 1 }),
  delta: row('Delta', 'Δ', 'asset', 1, CASH),
  gamma: row('Gamma', 'Γ', 'asset', 2, FOR_ONE_PERCENT),
  theta: row('Theta', 'Θ', 'one', 0, { unit: 'a day', factor: 1 / 365 }),
  vega: row('Vega', 'Vega', 'asset', 0, FOR_A_POINT),
  rho: row('Rho', 'Rho', 'one', 0, FOR_A_POINT),
  dividendRho: row('Dividend rho', 'Dividend rho', 'asset', 0, FOR_A_POINT),
  crossGamma: row('Cross gamma', 'Cross Γ', 'pair', 2, FOR_ONE_PERCENT),
  correlationRisk: row('Correlation risk', 'Correlation risk', 'pair', 0, FOR_A_POINT),
  stickyStrikeDelta: row('Sticky-strike delta', 'Sticky-strike Δ', 'asset', 1, CASH),
  vegaMap: row('Vega map', 'Vega map', 'quote', 0, FOR_A_POINT),
  creditRho: row('Credit rho', 'Credit rho', 'one', 0, FOR_A_POINT),
};

export type Quantity = keyof Greeks;
export const QUANTITIES = Object.keys(MEASURES) as Quantity[];

/** Every result has these. */
export const BASIC_MEASURES = ['price', 'delta', 'gamma', 'theta'] as const;
export type BasicMeasure = (typeof BASIC_MEASURES)[number];
/** A result has these on request. */
export type RiskMeasure = Exclude<Quantity, BasicMeasure>;
export const RISK_MEASURES = QUANTITIES.filter(
  (quantity): quantity is RiskMeasure => !BASIC_MEASURES.some((basic) => basic === quantity),
);

/** Whether a market has what each of these moves. A flat one has none of it. */
const HAS_MOVED: Partial<Record<Quantity, (market: Market) => boolean>> = {
  stickyStrikeDelta: ({ vols }) => vols.some(isSurface),
  vegaMap: ({ vols }) => vols.some((own) => typeof own === 'object'),
  creditRho: ({ creditSpread }) => creditSpread !== undefined,
};
export const FLAT_QUANTITIES = QUANTITIES.filter((quantity) => !HAS_MOVED[quantity]);
export const FLAT_MEASURES = RISK_MEASURES.filter((measure) => !HAS_MOVED[measure]);

/** "all" is every measure that the market has. With no market, it is those of a flat one. */
export function riskMeasuresOf(
  wanted: 'all' | readonly Quantity[] = [],
  market?: Market,
): RiskMeasure[] {
  return RISK_MEASURES.filter((measure) => {
    const has = HAS_MOVED[measure];
    return wanted === 'all' ? !has || (market && has(market)) : wanted.includes(measure);
  });
}

/** A market's quoted vols, which are in the shape of its vega map. */
export function quotedVols({ vols }: Pick<Market, 'vols'>): ByQuote[] {
  return vols.map((own) => (typeof own === 'number' ? own : own.vols));
}

/** One number of a result. `assets` counts from 0, and holds none, one or two, or one and a quote's place. */
export interface Entry {
  quantity: Quantity;
  assets: number[];
}

/** Each asset or pair for which a measure has a number. A pair comes once, and a vega map has none. */
export function assetListsOf(quantity: Quantity, assetCount: number): number[][] {
  const all = Array.from({ length: assetCount }, (_, i) => i);
  switch (MEASURES[quantity].shape) {
    case 'one':
      return [[]];
    case 'asset':
      return all.map((i) => [i]);
    case 'pair':
      return all.flatMap((i) => all.slice(i + 1).map((j) => [i, j]));
    case 'quote':
      return [];
  }
}

export function entryAt(
  greeks: Partial<Greeks> | undefined,
  { quantity, assets }: Entry,
): number | null | undefined {
  let value: unknown = greeks?.[quantity];
  for (const asset of assets) value = (value as unknown[] | undefined)?.[asset];
  return value as number | null | undefined;
}

/** Values for the price, Δ, Γ, Θ and the risk measures given, each from its entry. A vega map has the shape of `quotes`. */
export function buildGreeks(
  assetCount: number,
  risks: readonly RiskMeasure[],
  valueAt: (entry: Entry) => number | null,
  quotes?: ByQuote[],
): Greeks {
  const each = <Item>(make: (asset: number) => Item): Item[] =>
    Array.from({ length: assetCount }, (_, asset) => make(asset));
  const build = (quantity: Quantity): unknown => {
    const inShape = (shape: unknown, assets: number[]): unknown =>
      Array.isArray(shape)
        ? shape.map((inner, k) => inShape(inner, [...assets, k]))
        : shape === null
          ? null
          : valueAt({ quantity, assets });
    switch (MEASURES[quantity].shape) {
      case 'one':
        return valueAt({ quantity, assets: [] });
      case 'asset':
        return each((i) => valueAt({ quantity, assets: [i] }));
      case 'pair':
        return each((i) => each((j) => valueAt({ quantity, assets: [i, j] })));
      case 'quote':
        return inShape(quotes ?? each(() => 0), []);
    }
  };
  const entries = [...BASIC_MEASURES, ...risks].map((quantity) => [quantity, build(quantity)]);
  return Object.fromEntries(entries) as Greeks;
}

export function risksIn(greeks: Partial<Greeks>): RiskMeasure[] {
  return RISK_MEASURES.filter((measure) => greeks[measure] !== undefined);
}

/** Changes every number of the measures, and returns those alone. A null stays null. */
export function mapGreeks(
  greeks: Greeks,
  change: (value: number, entry: Entry) => number | null,
): Greeks {
  return buildGreeks(
    greeks.delta.length,
    risksIn(greeks),
    (entry) => {
      const value = entryAt(greeks, entry);
      return value == null ? null : change(value, entry);
    },
    greeks.vegaMap,
  );
}

/** Joins results of one shape, entry by entry. An entry that any of them lacks is null. */
export function joinGreeks(
  all: Greeks[],
  join: (values: number[], entry: Entry) => number,
): Greeks {
  return mapGreeks(all[0], (_, entry) => {
    const values = all.map((greeks) => entryAt(greeks, entry));
    return values.every((value) => value != null) ? join(values, entry) : null;
  });
}

/** Sᵢ for a delta, SᵢSⱼ for a gamma and 1 for the rest: what makes an entry an amount of money. */
export function spotFactor({ quantity, assets }: Entry, spots: ArrayLike<number>): number {
  switch (MEASURES[quantity].spotOrder) {
    case 0:
      return 1;
    case 1:
      return spots[assets[0]];
    case 2:
      return spots[assets[0]] * spots[assets[1] ?? assets[0]];
  }
}

export function inDeskUnits(greeks: Greeks, spots: number[]): Greeks {
  return mapGreeks(
    greeks,
    (value, entry) => value * spotFactor(entry, spots) * MEASURES[entry.quantity].desk.factor,
  );
}
