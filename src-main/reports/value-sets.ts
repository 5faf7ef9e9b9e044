import type { Task } from '../../src-shared/experiment/experiment.ts';
import type { Entry } from '../../src-shared/finance/measures.ts';
import { deviation, pooled, repeatGroups } from '../../src-shared/finance/repeats.ts';
import type { ExperimentRecord, Greeks, Result } from '../../src-shared/finance/results.ts';
import { pick } from './components.ts';

/** One set of Greeks from one task. A network gives two: its own, and the corrected ones. */
export interface ValueSet {
  experiment: number;
  index: number;
  task: Task;
  result: Result;
  corrected: boolean;
  /** A reference that was computed after the run, and is none of its tasks. */
  added: boolean;
  /** Empty until the task is done. */
  values: Partial<Greeks>;
  stderr?: Greeks;
  spread?: Greeks;
  /** Set for a task that was repeated: the sets of the finished seeds, of which this is the mean. */
  seeds?: ValueSet[];
}

/** What a report needs of a run. One that the library made has no more. */
export type RunResults = Pick<
  ExperimentRecord,
  'id' | 'experiment' | 'tasks' | 'results' | 'taskCount'
>;

function setsOf({ id, tasks, taskCount }: RunResults, index: number, result: Result): ValueSet[] {
  const source = { experiment: id, index, task: tasks[index], result, added: index >= taskCount };
  if (result.status !== 'done') return [{ ...source, corrected: false, values: {} }];
  const { stderr, spread, corrected } = result;
  const own = { ...source, corrected: false, values: result, stderr, spread };
  return corrected
    ? [own, { ...source, corrected: true, values: corrected, stderr: corrected.stderr }]
    : [own];
}

export function valueSetsOf(record: RunResults): ValueSet[] {
  const { results } = record;
  return repeatGroups(results).flatMap((group) => {
    const sets = setsOf(record, group[0], pooled(group.map((i) => results[i])));
    if (group.length === 1) return sets;
    const done = group.filter((i) => results[i].status === 'done');
    const seeds = done.flatMap((i) => setsOf(record, i, results[i]));
    return sets.map((set) => ({
      ...set,
      seeds: seeds.filter((one) => one.corrected === set.corrected),
    }));
  });
}

/** The sets that a mean was taken over, or else the set itself. */
export function seedsOf(set: ValueSet): ValueSet[] {
  return set.seeds?.length ? set.seeds : [set];
}

/** Whether this is the better of its task's sets, beside which the task's bounds and outlook go. */
export function isBestOfTask({ result, corrected }: ValueSet): boolean {
  return corrected || !result.corrected;
}

/** A network's label, with its recipe when the label does not say it. */
export function titleOf({ task: { label, settings }, corrected }: ValueSet): string {
  const recipe = settings.method === 'sdbs' ? (settings.recipe ?? 'tuned') : '';
  const title = label.toLowerCase().includes(recipe) ? label : `${label} (${recipe})`;
  return corrected ? `${title} corrected` : title;
}

/** A network's own value states no error, so its distance from a better value stands for one. */
export function errorOf(set: ValueSet, entry: Entry, reference?: ValueSet): number | undefined {
  const stated = pick(set.stderr, entry) ?? pick(set.result.accuracy, entry);
  if (set.corrected || set.result.method !== 'sdbs') return stated;
  const better = pick(set.result.corrected, entry) ?? pick(reference?.values, entry);
  const value = pick(set.values, entry);
  if (better === undefined || value === undefined) return stated ?? pick(set.spread, entry);
  return Math.abs(value - better);
}

/** The standard deviation of a number over the seeds. It needs two. */
export function deviationOf(set: ValueSet | undefined, entry: Entry): number | undefined {
  const values = set?.seeds?.flatMap((one) => pick(one.values, entry) ?? []) ?? [];
  return values.length > 1 ? deviation(values) : undefined;
}
