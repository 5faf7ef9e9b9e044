// A whole run for the library, which has no database: its plan, and the report of its answers.
import { resolve } from 'node:path';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import type { Experiment, Task } from '../../src-shared/experiment/experiment.ts';
import { nameFor } from '../../src-shared/experiment/run-name.ts';
import { assignmentsOf, type Assignment } from '../../src-shared/experiment/shared-training.ts';
import type { ExperimentRecord, Result } from '../../src-shared/finance/results.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { readWithin } from '../files/disk.ts';
import { inlineFiles } from '../files/file-fields.ts';
import { sum } from '../math/vectors.ts';
import { withSummaries } from '../reports/summaries.ts';
import { planRun } from './plan-run.ts';
import type { TaskAnswer } from './price-task.ts';
import { APP_VERSION } from './version.ts';

export interface UnstoredPlan {
  experiment: Experiment;
  tasks: Task[];
  assignments: Assignment[];
  /** Of the files that the experiment names. */
  warnings: string[];
}

/** What `sdbs run --json` prints, but for what belongs to the history. */
export type UnstoredReport = Omit<
  ExperimentRecord,
  'id' | 'createdAt' | 'tags' | 'notes' | 'machine' | 'paper' | 'tasks'
> & {
  warnings?: string[];
};

/** `folder` is what the experiment's paths are relative to. */
export async function planUnstored(written: unknown, folder: string): Promise<UnstoredPlan> {
  const warnings = await inlineFiles(written, (path) =>
    readWithin(resolve(folder, path), LIMITS.fileBytes),
  );
  const experiment = parseExperiment(written);
  const { tasks } = planRun(experiment);
  return { experiment, tasks, assignments: assignmentsOf(tasks), warnings };
}

/** `answers` has one for each assignment. Tasks that share a training share its time. */
export function reportUnstored(
  { experiment, tasks, assignments, warnings }: UnstoredPlan,
  answers: TaskAnswer[],
): UnstoredReport {
  const results: Result[] = [];
  assignments.forEach(({ members }, k) => {
    const answer = answers[k];
    const {
      valuation,
      cases,
      network,
      seconds,
      ...outcome
    }: Exclude<TaskAnswer, { refusal: unknown }> =
      'refusal' in answer ? { status: 'failed', message: answer.refusal.message } : answer;
    members.forEach((index, m) => {
      const { case: own, settings, label, seed, repeat } = tasks[index];
      results[index] = {
        ...{ case: own, method: settings.method, label, ...outcome },
        ...(seconds !== undefined && { seconds: seconds / members.length }),
        ...(cases?.[m] ?? valuation),
        ...{ seed, repeat },
        ...(network && m === 0 && { hasNetwork: true }),
      };
    });
  });
  const { market, option } = tasks[0].problem;
  const {
    id: _,
    tasks: __,
    ...report
  } = withSummaries(
    {
      id: 0,
      name: nameFor(experiment, tasks),
      status: results.some(({ status }) => status === 'failed')
        ? ('failed' as const)
        : ('done' as const),
      seconds: sum(results.map(({ seconds }) => seconds ?? 0)),
      optionType: option.type,
      assets: market.spots.length,
      methods: [...new Set(results.map(({ method }) => method))],
      taskCount: tasks.length,
      finishedCount: tasks.length,
      appVersion: APP_VERSION,
      results,
      experiment,
      tasks,
    },
    [],
  );
  return { ...report, ...(warnings.length > 0 && { warnings }) };
}
