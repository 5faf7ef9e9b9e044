// The results of one task on several seeds, taken together.
import { QUANTITIES } from './measures.ts';
import type { Greeks, Result, Valuation } from './results.ts';
import { groupBy } from '../group-by.ts';

/** A result's numbers, in a result's shape. One that any seed lacks is null. */
export type Figures = Partial<Valuation> & { seconds?: number };

export interface Statistics {
  case: string;
  label: string;
  /** How many have finished. */
  seeds: number;
  mean: Figures;
  /** The sample standard deviation, which is that of one seed's result. */
  deviation: Figures;
  /** The largest rError of any seed. Null where there is no reference, or it is zero. */
  worstError: Partial<Record<keyof Greeks | 'corrected', unknown>>;
}

/** The price's error falls as the setting to the power −`order`. */
export interface Convergence {
  case: string;
  label: string;
  setting: string;
  /** Fitted to the rErrors that the reference can resolve, with the fit's standard error. */
  order: number | null;
  stderr: number | null;
  /** Fitted to the errors that the method states. */
  statedOrder: number | null;
}

/** What a report says beside the results of a study. */
export interface StudySummaries {
  statistics?: Statistics[];
  convergence?: Convergence[];
}

export function mean(values: number[]): number {
  // Written so that equal values keep their digits.
  return values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
}

export function rootMeanSquare(values: number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}

export function deviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(
    values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1),
  );
}

/** Joins values of one shape, number by number. Anything else is taken from the first. */
export function joinNumbers<Shape>(all: Shape[], join: (values: number[]) => number | null): Shape {
  const [first] = all;
  if (typeof first === 'number') {
    return (all.every((value) => typeof value === 'number') ? join(all) : null) as Shape;
  }
  if (typeof first !== 'object' || first === null) return first;
  const at = (key: string | number): unknown =>
    joinNumbers(
      all.map((one) => (one as Record<string, unknown> | undefined)?.[key]),
      join,
    );
  return (
    Array.isArray(first)
      ? first.map((_, i) => at(i))
      : Object.fromEntries(Object.keys(first).map((key) => [key, at(key)]))
  ) as Shape;
}

export function measuresIn(greeks: Partial<Greeks>): Partial<Greeks> {
  return Object.fromEntries(
    QUANTITIES.flatMap((key) => (greeks[key] === undefined ? [] : [[key, greeks[key]]])),
  );
}

/** The fields of a result that say what was run, and not what came of it. */
const NOT_FIGURES = new Set<string>([
  'case',
  'method',
  'label',
  'status',
  'message',
  'seed',
  'repeat',
  'hasNetwork',
  'network',
  'missing',
  'chosen',
  'warnings',
  'settings',
  'engine',
  'device',
]);

export function figuresOf(result: Result): Figures {
  return Object.fromEntries(Object.entries(result).filter(([key]) => !NOT_FIGURES.has(key)));
}

/** The places of each task's repeats. A task that was not repeated stands alone. */
export function repeatGroups(results: Result[]): number[][] {
  const keyOf = (i: number): string | number =>
    results[i].repeat === undefined ? i : JSON.stringify([results[i].case, results[i].label]);
  return [...groupBy(results.keys(), keyOf).values()];
}

/**
 * The mean of the seeds that have finished. Its errors stay those of one seed, as they also cover
 * biases that no averaging removes.
 */
export function pooled(repeats: Result[]): Result {
  const done = repeats.filter(({ status }) => status === 'done');
  if (repeats.length === 1 || done.length === 0) return repeats[0];
  const warnings = [...new Set(done.flatMap((result) => result.warnings ?? []))];
  const failed = repeats.filter(({ status }) => status === 'failed');
  if (failed.length > 0) {
    warnings.push(
      `${failed.length} of ${repeats.length} seeds failed, and are left out: ${failed[0].message}`,
    );
  }
  const missing = Object.assign({}, ...done.map((result) => result.missing)) as Result['missing'];
  return {
    ...done[0],
    ...joinNumbers(done.map(figuresOf), mean),
    ...(done.some((result) => result.missing) && { missing }),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** One result for each case and method, however many seeds it ran on. */
export function pooledRepeats(results: Result[]): Result[] {
  return repeatGroups(results).map((group) => pooled(group.map((i) => results[i])));
}
