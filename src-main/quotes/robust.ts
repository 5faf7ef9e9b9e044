// Estimates that a few stale quotes do not move.
import { sum } from '../math/vectors.ts';

/** NaN of an empty list. Of an even count it is the upper middle, and so one of the values. */
export function median(values: number[]): number {
  return (
    Float64Array.from(values)
      .sort()
      .at(values.length >> 1) ?? NaN
  );
}

export interface Noisy {
  value: number;
  noise: number;
}

export function weightedMean(values: Noisy[]): Noisy {
  const weight = sum(values.map(({ noise }) => noise ** -2));
  return {
    value: sum(values.map(({ value, noise }) => value / noise ** 2)) / weight,
    noise: weight ** -0.5,
  };
}

/** Which values lie near the median, by their own noise or by the scatter of all. */
export function inliers(values: Noisy[]): boolean[] {
  const centre = median(values.map(({ value }) => value));
  const gaps = values.map(({ value, noise }) => Math.abs(value - centre) / noise);
  const limit = Math.max(4 * median(gaps), 1);
  return gaps.map((gap) => gap <= limit);
}
