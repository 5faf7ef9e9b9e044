import { BASIC_MEASURES } from '../../../src-shared/finance/measures.ts';
import type { FlatMarket } from '../../../src-shared/finance/market.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { PRICE, ROUNDING } from '../greeks-vector.ts';
import { groupEstimates, sampleCount } from './group-sums.ts';
import { entryCount, greeksAt, type Layout } from './layout.ts';
import { reachOfScores } from './likelihood.ts';
import type { Moments } from './moments.ts';

/** The Greeks that `PathGreeks` sampled, with their errors, and the means that follow them. */
export function summariseDated(
  market: FlatMarket,
  layout: Layout,
  groups: Moments[],
): { valuation: Valuation; extras: number[] } {
  const { values, errors } = groupEstimates(groups);
  const samples = sampleCount(groups);
  const deviation = (k: number): number =>
    Math.sqrt(groups.reduce((total, { squares }) => total + squares[k], 0) / samples);
  // An asset that hardly ever matters may have mattered on no path. Its error is then not zero,
  // but what one path of the measure's widest entry would have added.
  for (const quantity of [...BASIC_MEASURES, ...layout.measures]) {
    const start = layout.starts[quantity] ?? 0;
    const end = start + entryCount(quantity, layout.assets);
    let widest = 0;
    for (let k = start; k < end; k++) widest = Math.max(widest, deviation(k));
    for (let k = start; k < end; k++) {
      const rounding = ROUNDING * (Math.abs(values[k]) + Math.abs(values[PRICE]));
      errors[k] = Math.hypot(errors[k], (2 * widest) / samples) + rounding;
    }
  }
  const { isKnown, missing } = reachOfScores(market, layout.measures);
  const valuation = {
    ...greeksAt(layout, values, market.spots, isKnown),
    stderr: greeksAt(layout, errors, market.spots, isKnown),
    ...(missing && { missing }),
  };
  return { valuation, extras: values.slice(layout.length) };
}
