import { buildGreeks, MEASURES, spotFactor } from '../../../src-shared/finance/measures.ts';
import type { Entry, Quantity, RiskMeasure } from '../../../src-shared/finance/measures.ts';
import type { Greeks } from '../../../src-shared/finance/results.ts';
import { DELTAS, greeksLength, PRICE, THETA } from '../greeks-vector.ts';

/** The flat vector of greeks-vector.ts, followed by the risk measures that are sampled. */
export interface Layout {
  assets: number;
  measures: readonly RiskMeasure[];
  /** Where each quantity starts. A measure by pair holds the entries below its diagonal. */
  starts: Partial<Record<Quantity, number>>;
  length: number;
}

export function entryCount(quantity: Quantity, assets: number): number {
  return { one: 1, asset: assets, pair: (assets * (assets - 1)) / 2, quote: 0 }[
    MEASURES[quantity].shape
  ];
}

export function layoutOf(assets: number, measures: readonly RiskMeasure[]): Layout {
  const starts: Layout['starts'] = {
    price: PRICE,
    theta: THETA,
    delta: DELTAS,
    gamma: DELTAS + assets,
  };
  let length = greeksLength(assets);
  for (const measure of measures) {
    starts[measure] = length;
    length += entryCount(measure, assets);
  }
  return { assets, measures, starts, length };
}

function valueAt(layout: Layout, vector: number[], { quantity, assets }: Entry): number {
  const start = layout.starts[quantity] ?? NaN;
  if (assets.length < 2) return vector[start + (assets[0] ?? 0)];
  const [i, j] = [Math.max(...assets), Math.min(...assets)];
  if (i > j) return vector[start + (i * (i - 1)) / 2 + j];
  return quantity === 'crossGamma' ? vector[DELTAS + layout.assets + i] : 0;
}

/** The vector holds amounts of money, such as S·Δ. An entry that `isKnown` denies is null. */
export function greeksAt(
  layout: Layout,
  vector: number[],
  spots: number[],
  isKnown: (entry: Entry) => boolean,
): Greeks {
  return buildGreeks(layout.assets, layout.measures, (entry) =>
    isKnown(entry) ? valueAt(layout, vector, entry) / spotFactor(entry, spots) : null,
  );
}
