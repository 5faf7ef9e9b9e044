import type { MeasuredError } from '../../../../src-shared/finance/scenario-ranges.ts';
import { dot } from '../../../math/vectors.ts';
import { meanOf } from '../evaluation/error-bars.ts';

/** `misses` is [model][scenario]. The family's price is the mean of its models. */
export function measuredError(misses: number[][]): MeasuredError {
  const mean = meanOf(misses);
  const scenarios = mean.length;
  return {
    scenarios,
    rms: Math.sqrt(dot(mean, mean) / scenarios),
    worst: Math.max(...mean.map(Math.abs)),
  };
}
