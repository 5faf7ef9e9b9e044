import { arch, availableParallelism, cpus, type } from 'node:os';
import type { PaperRequest } from '../../src-shared/api/api.ts';
import type { Experiment, Task } from '../../src-shared/experiment/experiment.ts';
import { assignmentsOf } from '../../src-shared/experiment/shared-training.ts';
import { APP_VERSION } from '../jobs/version.ts';
import { prepare, whyUnsupported } from '../pricing/price.ts';
import type { Outcome } from '../store/records.ts';
import type { Context } from './context.ts';

/** Starting a job process, and passing one part through it and the database. */
const START_SECONDS = 0.3;
const TASK_OVERHEAD_SECONDS = 0.001;

/** A rough time by the clock for tasks that share `cores`. Unsupported ones cost nothing. */
export function estimateSeconds(tasks: Task[], cores: number): number {
  let total = 0;
  let longest = 0;
  for (const work of assignmentsOf(tasks).map(prepare)) {
    if (typeof work === 'string') continue;
    const cost = work.coreSeconds + TASK_OVERHEAD_SECONDS;
    total += cost;
    if (!work.threaded) longest = Math.max(longest, cost / work.partCount);
  }
  return total > 0 ? START_SECONDS + Math.max(total / cores, longest) : 0;
}

export function firstOutcome(task: Task): Outcome {
  const message = whyUnsupported(task);
  return message ? { status: 'unsupported', message } : { status: 'queued' };
}

/** What can change a run's digits and times. It names no host and no user, as exports carry it. */
function thisMachine(): string {
  const processor = cpus().at(0)?.model.trim() || 'unknown processor';
  return `${processor}, ${availableParallelism()} cores, ${type()} ${arch()}, Node ${process.versions.node}`;
}

/** Stores an experiment with all of its tasks, or nothing, and starts it. */
export async function startExperiment(
  { store, queue, placement }: Context,
  experiment: Experiment,
  tasks: Task[],
  paper?: PaperRequest,
): Promise<{ id: number }> {
  const outcomes = tasks.map(firstOutcome);
  const entry = {
    experiment,
    tasks,
    outcomes,
    paper,
    appVersion: APP_VERSION,
    machine: thisMachine(),
  };
  const id = await queue.start(await placement.executor(), () =>
    store.records.insert({ ...entry, status: 'queued', tags: paper ? ['paper'] : [] }),
  );
  return { id };
}
