import { sum } from '../../../math/vectors.ts';
import { DELTAS, PRICE, ROUNDING } from '../../greeks-vector.ts';
import { sampleCount } from '../../paths/group-sums.ts';
import type { Layout } from '../../paths/layout.ts';
import type { Moments } from '../../paths/moments.ts';

/** A standard error that rests on fewer samples than this is itself unreliable. */
const FEW_SAMPLES = 256;
/** With the variance in fewer scramblings, a 95% interval misses about three times too often. */
const FEW_SCRAMBLINGS = 10;

/** Whether a few scramblings hold the variance of some entries, by Kish's effective sample size. */
function restsOnRarePaths(groups: Moments[], start: number, end: number): boolean {
  const squares = groups.map((group) => sum(group.squares.slice(start, end)));
  const total = sum(squares);
  if (groups.length === 1 || Math.sqrt(total / sampleCount(groups)) <= ROUNDING) return false;
  return total ** 2 < FEW_SCRAMBLINGS * sum(squares.map((it) => it ** 2));
}

export function fewPathsWarning(paths: number): string[] {
  return paths < FEW_SAMPLES
    ? ['With so few paths the values and their standard errors are unreliable.']
    : [];
}

/** Why a unit note's standard errors cannot be trusted, if they cannot. */
export function noteWarnings({ assets }: Layout, groups: Moments[]): string[] {
  if (sampleCount(groups) < FEW_SAMPLES) return fewPathsWarning(sampleCount(groups));
  const isRare =
    restsOnRarePaths(groups, PRICE, PRICE + 1) || restsOnRarePaths(groups, DELTAS, DELTAS + assets);
  return isRare
    ? ['Few paths come near a barrier, so the standard errors may be too small. Use more paths.']
    : [];
}
