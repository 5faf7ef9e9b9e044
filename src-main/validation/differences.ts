// What differs between a run on record and the same run made again.
import { z } from 'zod';
import { priceError } from '../../src-shared/finance/best-price.ts';
import type { Task } from '../../src-shared/experiment/experiment.ts';
import type { Outcome } from '../store/records.ts';

export interface Difference {
  case: string;
  label: string;
  repeat?: number;
  /** Such as `price` or `corrected.delta[1]`. */
  field: string;
  stored: unknown;
  rerun: unknown;
  /** For a price that states an error: whether the two are within three times their joint error. */
  withinError?: boolean;
}

/** Another processor rounds a sum in another order. */
const ROUNDING = { relative: 1e-10, absolute: 1e-14 };

type Path = (string | number)[];
type Change = Pick<Difference, 'field' | 'stored' | 'rerun'>;

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** With `isOlder`, a field that only the new run has is one that a later version added. */
function changes(stored: unknown, rerun: unknown, path: Path, isOlder: boolean): Change[] {
  if (isContainer(stored) && isContainer(rerun)) {
    const keys = new Set([...Object.keys(stored), ...(isOlder ? [] : Object.keys(rerun))]);
    return [...keys].flatMap((key) => {
      const step = Array.isArray(stored) ? Number(key) : key;
      return changes(stored[key], rerun[key], [...path, step], isOlder);
    });
  }
  const isSame =
    typeof stored === 'number' && typeof rerun === 'number'
      ? Math.abs(stored - rerun) <= ROUNDING.absolute + ROUNDING.relative * Math.abs(stored)
      : stored === rerun;
  return isSame
    ? []
    : [{ field: z.core.toDotPath(path), stored: stored ?? null, rerun: rerun ?? null }];
}

const nameOf = (task: Task): Pick<Difference, 'case' | 'label' | 'repeat'> => ({
  case: task.case,
  label: task.label,
  ...(task.repeat !== undefined && { repeat: task.repeat }),
});

/** Another version words its warnings, and fills in its settings, in its own way. */
function comparable({ valuation }: Outcome, isOlder: boolean): object {
  const { engine: _, device: _device, warnings = [], missing, settings, ...figures } = valuation!;
  const { engine: _engine, ...inForce } = settings ?? {};
  return isOlder ? figures : { ...figures, warnings, missing, settings: inForce };
}

/** `isOlder` says that the stored outcome is from another version of the app. */
export function outcomeDifferences(
  task: Task,
  stored: Outcome,
  rerun: Outcome,
  isOlder: boolean,
): Difference[] {
  if (!stored.valuation || !rerun.valuation) {
    const status = changes(stored.status, rerun.status, ['status'], isOlder);
    return status.map((change) => ({ ...nameOf(task), ...change }));
  }
  const errors = [stored.valuation, rerun.valuation].map((it) => priceError(it)?.size ?? 0);
  const bestPrice = stored.valuation.corrected ? 'corrected.price' : 'price';
  const figures = changes(comparable(stored, isOlder), comparable(rerun, isOlder), [], isOlder);
  // One weight stands for the thousands that differ with it.
  const weights = stored.network
    ? changes(stored.network, rerun.network ?? {}, ['network'], isOlder).slice(0, 1)
    : [];
  return [...figures, ...weights].map((change) => ({
    ...nameOf(task),
    ...change,
    ...(change.field === bestPrice &&
      errors.every(Boolean) && {
        withinError:
          Math.abs(Number(change.stored) - Number(change.rerun)) <= 3 * Math.hypot(...errors),
      }),
  }));
}

/** Where the tasks on record are not those that the experiment gives today. */
export function taskDifferences(stored: Task[], planned: Task[], isOlder: boolean): Difference[] {
  const inputs = (task?: Task): object | undefined =>
    task && { ...task, case: undefined, label: undefined, sweep: undefined };
  return (stored.length > planned.length ? stored : planned).flatMap((task, i) => {
    const found =
      i in stored && i in planned
        ? changes(inputs(stored[i]), inputs(planned[i]), [], isOlder)
        : changes(i in stored, i in planned, ['task'], isOlder);
    return found.map((change) => ({ ...nameOf(task), ...change }));
  });
}
