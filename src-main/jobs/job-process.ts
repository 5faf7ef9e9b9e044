import { isOutOfMemory, reviveError } from '../../src-shared/input/describe-error.ts';
import { entryPoint } from '../app-files.ts';
import { FitExchange } from '../models/local-vol/fit-cache.ts';
import type { FromJob, PartReport, ToJob } from './messages.ts';
import type { Child, Spawn } from './spawn.ts';

/** How long a pausing part has for its last checkpoint. */
const PAUSE_MS = 700;
/**
 * A signal sent to the whole process group ends a child before its parent has heard of it. The wait
 * keeps that from counting as a crash, and lets the child's last words arrive.
 */
const CRASH_DELAY_MS = 100;
const STDERR_KEPT = 8_000;

/** The request was ended on purpose, so it is neither done nor failed. */
export class Stopped extends Error {
  constructor() {
    super('The work was stopped.');
  }
}

interface Request {
  resolve(value: unknown): void;
  reject(error: Error): void;
  report?(report: PartReport): void;
}

function crashMessage(code: number | null, signal: string | undefined, stderr: string): string {
  if (isOutOfMemory(stderr)) return 'The job process ran out of memory.';
  if (signal === 'SIGKILL') {
    return 'The job process was killed (SIGKILL), perhaps by the system for lack of memory.';
  }
  const cause = /^.*(error|fatal|terminate|spawn).*$/im.exec(stderr)?.[0].trim().slice(0, 300);
  const how = signal ?? (code === null ? 'it could not start' : `exit code ${code}`);
  return `The job process crashed (${how})${cause ? `: ${cause}` : '.'}`;
}

/** The parent's side of one job process. */
export class JobProcess {
  /** Resolves when the process is gone. */
  readonly exited: Promise<void>;
  /** False once it must be given no more work. */
  usable = true;
  private readonly child: Child;
  private readonly fits = new FitExchange();
  private request?: Request;
  private stderr = '';
  private killed = false;
  private pausing = false;

  constructor(spawn: Spawn) {
    let markExited!: () => void;
    this.exited = new Promise((resolve) => (markExited = resolve));
    this.child = spawn(entryPoint('jobs/job-main'), {
      message: (message) => this.receive(message as FromJob),
      stderr: (text) => (this.stderr = (this.stderr + text).slice(-STDERR_KEPT)),
      exit: (code, signal) => {
        this.usable = false;
        markExited();
        if (!this.request) return;
        setTimeout(() => {
          const crash = new Error(crashMessage(code, signal ?? undefined, this.stderr));
          this.take()?.reject(this.pausing ? new Stopped() : crash);
        }, CRASH_DELAY_MS);
      },
    });
  }

  /** One request at a time. Rejects with `Stopped` after `pause` or `kill`. */
  ask(message: Exclude<ToJob, { type: 'pause' }>, report?: Request['report']): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.request = { resolve, reject, report };
      this.stderr = '';
      this.child.send({ ...message, fits: this.fits.news() });
    });
  }

  /** Ends the process, after a last checkpoint if the part can give one soon enough. */
  async pause(): Promise<void> {
    this.usable = false;
    this.pausing = true;
    this.child.send({ type: 'pause' } satisfies ToJob);
    const timer = setTimeout(() => void this.kill(), PAUSE_MS);
    await this.exited;
    clearTimeout(timer);
    this.take()?.reject(new Stopped());
  }

  kill(): Promise<void> {
    this.usable = false;
    if (!this.killed) this.child.kill();
    this.killed = true;
    this.take()?.reject(new Stopped());
    return this.exited;
  }

  private take(): Request | undefined {
    const { request } = this;
    this.request = undefined;
    return request;
  }

  private receive(message: FromJob): void {
    switch (message.type) {
      case 'progress':
      case 'checkpoint':
        return this.request?.report?.(message);
      case 'paused':
        return void this.kill();
      case 'done':
        this.fits.receive(message.fits);
        if (message.spent) this.usable = false;
        return this.take()?.resolve(message.value);
      case 'error':
        this.take()?.reject(reviveError(message));
        // Unless the input was refused, threads or native state may have been left half-way.
        if (!message.issues) void this.kill();
    }
  }
}
