import type { RunEnd } from '../../src-shared/api/api.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { duration } from '../../src-shared/api/wording.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { EXIT, warn } from './output.ts';
import { ProgressDisplay } from './progress-display.ts';
import type { CommonOptions } from './session.ts';
import { stopSignal } from './signals.ts';

const FAILURES_SHOWN = 10;

export interface Followed {
  record: ExperimentRecord;
  exitCode: number;
}

/** Shows the progress of the run that `start` begins, until it ends or the user interrupts it. */
export async function watch(
  workbench: Workbench,
  start: () => Promise<{ id: number }>,
): Promise<{ end: RunEnd; interrupted: boolean }> {
  const ended = Promise.withResolvers<RunEnd>();
  const unsubscribe = workbench.subscribe((event) => {
    if (event.type === 'finished') ended.resolve(event);
  });
  const signal = stopSignal();
  const { id } = await start();
  const display = new ProgressDisplay();
  const stopShowing = workbench.subscribe((event) => {
    const entry = event.type === 'queue' && event.queue.find((entry) => entry.id === id);
    if (entry) display.update(entry);
  });
  const interrupted = await Promise.race([
    signal.then(() => true),
    ended.promise.then(() => false),
  ]);
  if (interrupted) await workbench.interrupt();
  const end = await ended.promise;
  unsubscribe();
  stopShowing();
  display.stop();
  if (end.message) warn(`error: ${end.message}`);
  return { end, interrupted };
}

/** Watches a run of the history, and says how it ended. */
export async function follow(
  workbench: Workbench,
  options: CommonOptions,
  start: () => Promise<{ id: number }>,
): Promise<Followed> {
  const { end, interrupted } = await watch(workbench, async () => {
    const started = await start();
    warn(`Running experiment ${started.id}.`);
    return started;
  });
  const record = await workbench.api.show({ id: end.id });
  explainEnd(end, record, options);
  const unwell = interrupted ? EXIT.interrupted : EXIT.failed;
  return { record, exitCode: end.status === 'done' ? EXIT.ok : unwell };
}

function explainEnd(end: RunEnd, { results }: ExperimentRecord, { redis }: CommonOptions): void {
  const failures = results.filter(({ status }) => status === 'failed');
  for (const failure of failures.slice(0, FAILURES_SHOWN)) {
    warn(`${failure.label} (${failure.case}) failed: ${failure.message}`);
  }
  if (failures.length > FAILURES_SHOWN) warn(`${failures.length - FAILURES_SHOWN} more failed.`);
  warn(`Experiment ${end.id}: ${end.status} after ${duration(end.seconds)}.`);
  if (end.status !== 'interrupted') return;
  warn(
    redis === undefined
      ? `Go on with "sdbs resume ${end.id}".`
      : `Collect the workers' results with "sdbs resume ${end.id} --redis URL", ` +
          `or stop them with "sdbs cancel ${end.id} --redis URL".`,
  );
}
