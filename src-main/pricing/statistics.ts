import { joinGreeks } from '../../src-shared/finance/measures.ts';
import type { Corrected, Greeks } from '../../src-shared/finance/results.ts';
import { sum } from '../math/vectors.ts';

export const mean = (values: number[]): number => sum(values) / values.length;

/** The sample standard deviation. */
export function deviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

export const standardError = (values: number[]): number =>
  deviation(values) / Math.sqrt(values.length);

/** The standard error of the mean of independent estimates, from their own. */
export const pooledError = (errors: number[]): number => Math.hypot(...errors) / errors.length;

/** The mean of equally good, independent replicates, with its standard errors. */
export function fromReplicates(replicates: Greeks[]): Corrected {
  return { ...joinGreeks(replicates, mean), stderr: joinGreeks(replicates, standardError) };
}

export function pooledGreeks(estimates: Corrected[]): Corrected {
  const errors = estimates.map(({ stderr }) => stderr);
  return { ...joinGreeks(estimates, mean), stderr: joinGreeks(errors, pooledError) };
}
