import type { FlatMarket } from '../../../../../../src-shared/finance/market.ts';
import type { Ranges } from '../../../../../../src-shared/finance/scenario-ranges.ts';
import { sum } from '../../../../../math/vectors.ts';

/** Past this many assets, each has one input for all of its correlations. */
const MOST_WITH_EACH_PAIR = 6;

/** What tells a family's networks which market they are in. Each runs from −1 to 1 in the ranges. */
export function marketInputs(centre: FlatMarket, ranges: Ranges, market: FlatMarket): number[] {
  const n = centre.vols.length;
  const vols = centre.vols.map((vol, i) => (vol > 0 ? (market.vols[i] / vol - 1) / ranges.vol : 0));
  const moves = centre.correlation.map((row, i) =>
    row.map((rho, k) => (market.correlation[i][k] - rho) / ranges.correlation),
  );
  const correlations =
    n <= MOST_WITH_EACH_PAIR
      ? moves.flatMap((row, i) => row.slice(0, i))
      : moves.map((row) => sum(row) / (n - 1));
  return [...(ranges.vol > 0 ? vols : []), ...(ranges.correlation > 0 ? correlations : [])];
}
