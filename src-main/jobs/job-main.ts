/** A job process. It does one thing at a time for its parent: a part of a task, or a slow call. */
import Module from 'node:module';
import { Worker } from 'node:worker_threads';
import { describeError } from '../../src-shared/input/describe-error.ts';
import { FitExchange } from '../models/local-vol/fit-cache.ts';
import type { FromJob, ToJob } from './messages.ts';

// Node 20 has neither, and the library may have no other Node.
const { enableCompileCache, flushCompileCache } = Module as Partial<typeof Module>;

const SPENT_BYTES = 600 * 1024 * 1024;

/** Electron's channel to a utility process. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: ToJob }) => void): void;
  postMessage(message: FromJob): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
const fits = new FitExchange();
let pauseWanted = false;

function send(message: FromJob): void {
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message, undefined, undefined, () => undefined);
}

function fail(error: unknown): void {
  send({ type: 'error', ...describeError(error) });
}

/** The compile cache is written here, as this process ends by being killed. */
async function perform(message: Exclude<ToJob, { type: 'pause' }>): Promise<unknown> {
  if (message.type === 'part') {
    const { runPart } = await import('./run-part.ts').finally(flushCompileCache);
    return runPart(message, send, () => pauseWanted);
  }
  const { slowCalls } = await import('./slow-calls.ts').finally(flushCompileCache);
  const call = slowCalls[message.name as keyof typeof slowCalls];
  return (call as (...args: unknown[]) => unknown)(...message.args);
}

function receive(message: ToJob): void {
  if (message.type === 'pause') {
    pauseWanted = true;
    return;
  }
  fits.receive(message.fits);
  perform(message)
    .then((value) =>
      send({
        type: 'done',
        value,
        spent: process.memoryUsage.rss() > SPENT_BYTES,
        fits: fits.news(),
      }),
    )
    .catch(fail);
}

/**
 * A parent killed outright cannot end its children, and a method deep in a loop would not notice.
 * So a thread watches. On Windows, where the parent's id never changes, the system ends them itself.
 */
function dieWithParent(): void {
  const watch = `setInterval(() => {
    if (process.ppid !== ${process.ppid}) process.kill(process.pid, 'SIGKILL');
  }, 200)`;
  new Worker(watch, { eval: true }).on('error', () => undefined).unref();
  const die = (): void => void process.kill(process.pid, 'SIGKILL');
  process.on('disconnect', die);
  // The parent may have gone while this process was starting.
  if (!parentPort && !process.connected) die();
}

enableCompileCache?.();
dieWithParent();
// Ctrl-C reaches the whole process group, and the parent wants a last checkpoint first.
process.on('SIGINT', () => undefined);
process.on('uncaughtException', fail);
process.on('unhandledRejection', fail);
if (parentPort) parentPort.on('message', (event) => receive(event.data));
else process.on('message', receive);
