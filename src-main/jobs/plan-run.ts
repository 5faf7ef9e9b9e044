import type { Experiment, Task } from '../../src-shared/experiment/experiment.ts';
import { isSampled } from '../../src-shared/experiment/method-settings.ts';
import { planMethods, planTasks } from '../../src-shared/experiment/plan.ts';
import { repeatSeed } from '../../src-shared/experiment/task-seed.ts';
import { InputError, type InputIssue } from '../../src-shared/input/input-error.ts';
import { prepare } from '../pricing/price.ts';

export interface PlannedRun {
  tasks: Task[];
  /** The tasks of each of the experiment's methods. */
  byMethod: Task[][];
}

/**
 * All the tasks of a run, with the sampled ones on each of their seeds. It refuses settings that
 * can never work, once for each method. `origins` has each method's place in what the user wrote.
 */
export function planRun(experiment: Experiment, origins?: number[]): PlannedRun {
  const { repeats } = experiment;
  const methods = planMethods(experiment);
  const byMethod = experiment.methods.map((): Task[] => []);
  const refusals = new Map<number, InputIssue>();
  const tasks = planTasks(experiment).flatMap((task, i, all) => {
    const { index } = methods[i % methods.length];
    const prepared = prepare(task);
    const work = typeof prepared === 'string' ? undefined : prepared;
    const refusal = !refusals.has(index) && work?.refusal;
    if (refusal) {
      const where = all.length > methods.length ? ` (case ${task.case})` : '';
      const field = `methods[${origins?.[index] ?? index}].${refusal.setting}`;
      refusals.set(index, { field, message: refusal.message + where });
    }
    const length = work && isSampled(work.method) ? (repeats ?? 1) : 1;
    const copies = repeats
      ? Array.from({ length }, (_, repeat) => ({
          ...task,
          seed: repeatSeed(task.seed, repeat),
          repeat,
        }))
      : [task];
    byMethod[index].push(...copies);
    return copies;
  });
  if (refusals.size > 0) throw new InputError([...refusals.values()]);
  return { tasks, byMethod };
}
