// The library prices in the app's job processes, not in its host. So the host's event loop stays
// free, an abort is a kill, and no crash, handler or global of TensorFlow.js reaches the host.
import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import { availableParallelism } from 'node:os';
import { findNode } from '../../bin/packages.js';
import { guestEnvironment } from '../../bin/processes.js';
import type { Task } from '../../src-shared/experiment/experiment.ts';
import { describeError } from '../../src-shared/input/describe-error.ts';
import { appRoot } from '../app-files.ts';
import type { TaskAnswer } from '../jobs/price-task.ts';
import { ProcessPool } from '../jobs/process-pool.ts';
import type { slowCalls } from '../jobs/slow-calls.ts';
import { followChild, type Spawn } from '../jobs/spawn.ts';
import { Turns } from './turns.ts';

/** Even on one core, a quick call should not wait for a training. */
const FEWEST_PROCESSES = 4;
const HOUR_MS = 3_600_000;

/**
 * The command's own Node, as `Math.pow` and its kin round differently from one version to the
 * next. It is missing where install scripts were skipped, and the host's Node then serves.
 */
function commandsNode(): string | undefined {
  try {
    const { path } = findNode(appRoot);
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** A job process that does not keep its host alive, and ends when the host has gone. */
const spawnUnreferenced: Spawn = (entry, events) => {
  const child = fork(entry, [], {
    execPath: commandsNode(),
    execArgv: [],
    env: guestEnvironment(),
    // V8's own format may differ between the host's Node and the job's.
    serialization: 'json',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const followed = followChild(child, events);
  for (const handle of [child, child.channel, child.stderr as Socket | null]) handle?.unref();
  return followed;
};

const cores = availableParallelism();
const pool = new ProcessPool(spawnUnreferenced);
const turns = new Turns(Math.max(cores, FEWEST_PROCESSES));

export interface JobOptions {
  signal?: AbortSignal;
  threads?: number;
}

type Calls = typeof slowCalls;

/** `argsFor` is told how many threads the call may take. */
export function callInJob<Name extends keyof Calls>(
  name: Name,
  argsFor: (threads: number) => Parameters<Calls[Name]>,
  { signal: shared, threads }: JobOptions,
): Promise<Awaited<ReturnType<Calls[Name]>>> {
  // Many calls may share one signal, and Node warns of more than ten listeners on it.
  const signal = shared ? (AbortSignal.any?.([shared]) ?? shared) : new AbortController().signal;
  const answer = turns.take(signal, () =>
    pool.use(async (job) => {
      const share = threads ?? Math.max(Math.floor(cores / turns.taken), 1);
      const keepAlive = setInterval(() => undefined, HOUR_MS);
      const kill = (): void => void job.kill();
      signal.addEventListener('abort', kill);
      try {
        return await job.ask({ type: 'call', name, args: argsFor(share) });
      } catch (error) {
        signal.throwIfAborted();
        throw error;
      } finally {
        signal.removeEventListener('abort', kill);
        clearInterval(keepAlive);
      }
    }),
  );
  return answer as Promise<Awaited<ReturnType<Calls[Name]>>>;
}

/** Rejects only when `signal` aborts. A job that crashes has failed, as it has in a run. */
export async function priceInJob(task: Task, options: JobOptions): Promise<TaskAnswer> {
  try {
    return await callInJob('priceTask', (threads) => [task, threads], options);
  } catch (error) {
    options.signal?.throwIfAborted();
    return { status: 'failed', message: describeError(error).message };
  }
}
