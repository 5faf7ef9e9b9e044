import type { Cell } from '../../src-shared/api/table.ts';
import { priceError } from '../../src-shared/finance/best-price.ts';
import type { Entry } from '../../src-shared/finance/measures.ts';
import { mean } from '../../src-shared/finance/repeats.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { errorCell, textCell } from './cells.ts';
import { pick, type Component } from './components.ts';
import { seedsOf, type ValueSet } from './value-sets.ts';

const ROUNDING = 4 * Number.EPSILON;

export interface RelativeError {
  /** Over several seeds, the mean of theirs. */
  error: number;
  unresolved: boolean;
}

/** The difference that the reference's stated accuracy, two standard errors or bounds could hide. */
function resolutionOf(reference: ValueSet, component: Entry): number {
  const isPrice = component.quantity === 'price';
  return Math.max(
    pick(reference.result.accuracy, component) ?? 0,
    2 * (pick(reference.stderr, component) ?? 0),
    isPrice && reference.result.bounds ? (priceError(reference.result as Valuation)?.size ?? 0) : 0,
  );
}

/**
 * |reference − value| / |reference|, undefined where it does not exist. `over` joins the seeds'
 * differences. They are not averaged first, as their luck would then cancel.
 */
export function relativeError(
  set: ValueSet,
  reference: ValueSet | undefined,
  component: Entry,
  over: (differences: number[]) => number = mean,
): RelativeError | undefined {
  const truth = pick(reference?.values, component);
  if (!reference || pick(set.values, component) === undefined || truth === undefined)
    return undefined;
  if (set === reference) return { error: 0, unresolved: false };
  const difference = over(
    seedsOf(set).map(({ values }) => Math.abs(pick(values, component)! - truth)),
  );
  const error = difference === 0 ? 0 : difference / Math.abs(truth);
  if (!Number.isFinite(error)) return undefined;
  const rounding = difference === 0 ? 0 : ROUNDING * Math.abs(truth);
  return { error, unresolved: difference < Math.max(resolutionOf(reference, component), rounding) };
}

export const worst = (values: number[]): number => Math.max(...values);

/** The cell of a number that is not there, with the reason. */
export function absentCell(set: ValueSet | undefined, { quantity }: Component): Cell {
  if (!set) return textCell('');
  const { status, message, missing } = set.result;
  if (status === 'done') return textCell('n/a', missing?.[quantity]);
  return textCell(status === 'unsupported' ? 'n/a' : status, message);
}

export function relativeErrorCell(
  set: ValueSet | undefined,
  reference: ValueSet | undefined,
  component: Component,
  over?: (differences: number[]) => number,
): Cell {
  if (!set || pick(set.values, component) === undefined) {
    return absentCell(set, component);
  }
  const relative = relativeError(set, reference, component, over);
  if (relative) return errorCell(relative.error, relative.unresolved);
  const isZero = pick(reference?.values, component) !== undefined;
  return textCell('n/a', `The reference ${isZero ? 'is zero' : 'has no value'} here`);
}
