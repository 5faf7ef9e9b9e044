// A reference that is computed after a run follows the run's own results, in reports alone.
import type { Task } from '../../src-shared/experiment/experiment.ts';
import type { ExperimentRecord, Result, Valuation } from '../../src-shared/finance/results.ts';
import type { RunResults } from './value-sets.ts';

export interface AddedReference {
  /** The first task of the case. */
  task: number;
  seconds: number;
  valuation: Valuation;
}

export const ADDED_LABEL = 'reference';

/** The task that gives the reference for another task's case. */
export function referenceTask({ case: label, problem, measures, solve, seed }: Task): Task {
  // Another seed, so that a sampled reference shares no paths with what it judges.
  const other = ~seed >>> 0;
  return {
    case: label,
    label: ADDED_LABEL,
    problem,
    settings: { method: 'auto' },
    measures,
    ...(solve && { solve }),
    seed: other,
  };
}

export function withAdded<Run extends RunResults>(record: Run, added: AddedReference[]): Run {
  const tasks = added.map(({ task }) => referenceTask(record.tasks[task]));
  const results = added.map(({ seconds, valuation }, i): Result => {
    const { case: label, seed } = tasks[i];
    return {
      case: label,
      method: 'auto',
      label: ADDED_LABEL,
      status: 'done',
      seconds,
      ...valuation,
      seed,
    };
  });
  return {
    ...record,
    tasks: [...record.tasks, ...tasks],
    results: [...record.results, ...results],
  };
}

export function ownResults(record: ExperimentRecord): ExperimentRecord {
  const { tasks, results, taskCount } = record;
  return { ...record, tasks: tasks.slice(0, taskCount), results: results.slice(0, taskCount) };
}
