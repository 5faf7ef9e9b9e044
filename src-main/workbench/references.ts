// Gives a reference to each case whose own results hold none that is good enough.
import { isDeepStrictEqual } from 'node:util';
import type { Task } from '../../src-shared/experiment/experiment.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { autoCandidates } from '../pricing/auto.ts';
import { prepare } from '../pricing/price.ts';
import { referenceTask } from '../reports/added-references.ts';
import type { Context } from './context.ts';
import { estimateSeconds } from './planning.ts';

/** References that take longer than this in all wait for the user's word. */
const QUICK_SECONDS = 5;

/** False when `auto` has no method, or would only repeat one of these tasks. */
function isWorthAsking(
  done: Task[],
  { problem, measures, solve }: Task,
  isAsked: boolean,
): boolean {
  const chosen = autoCandidates(problem).find((settings) => {
    const work = prepare({ problem, settings, measures, solve });
    return typeof work !== 'string' && !work.refusal;
  });
  // Unasked, a lone method is not measured against more of itself.
  if (!isAsked && done.length === 1 && done[0].settings.method === chosen?.method) return false;
  return (
    chosen !== undefined &&
    !done.some(({ settings: { label: _, ...own } }) => isDeepStrictEqual(own, chosen))
  );
}

/** `lacking` has the tasks of each such case, by their index. */
export async function computeReferences(
  { store, sideJobs, threads, emit }: Context,
  lacking: { record: ExperimentRecord; indices: number[] }[],
  slow: boolean,
): Promise<{ cases: number; seconds: number }> {
  const wanted = lacking.flatMap(({ record: { id, tasks, results }, indices }) => {
    const done = indices.filter((i) => results[i].status === 'done').map((i) => tasks[i]);
    const task = referenceTask(tasks[indices[0]]);
    return isWorthAsking(done, task, slow) ? { ref: { id, task: indices[0] }, task } : [];
  });
  const seconds = estimateSeconds(
    wanted.map(({ task }) => task),
    1,
  );
  const isQuick = seconds <= QUICK_SECONDS;
  if (!isQuick && !slow) return { cases: wanted.length, seconds };
  const changed = new Set<number>();
  for (const { ref, task } of wanted) {
    const answer = await sideJobs
      .call(isQuick ? 'priceTask' : 'slowReference', task, threads)
      .catch((error: unknown) => {
        // Nobody asked for a quick one, so its failure only leaves the case with no reference.
        if (slow) throw error;
      });
    if (answer && 'valuation' in answer && answer.valuation) {
      store.references.add(ref, answer.seconds ?? 0, answer.valuation);
      changed.add(ref.id);
    }
  }
  for (const id of changed) emit({ type: 'changed', id });
  return { cases: 0, seconds: 0 };
}
