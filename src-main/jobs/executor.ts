import type { PartOrder, PartReport, Saved } from './messages.ts';

/** A part waiting to be run somewhere. */
export interface PartJob {
  task: number;
  order: PartOrder;
  /** A rough cost, in seconds of one core. */
  coreSeconds: number;
  threaded: boolean;
  /** The latest one known. */
  checkpoint?: Saved;
}

/** These never throw. A part may start more than once, and its end may be told twice. */
export interface PartListener {
  started(job: PartJob, threads: number): void;
  report(job: PartJob, report: PartReport): void;
  /** False when the output could not be stored, so that a cluster keeps its copy. */
  done(job: PartJob, output: Saved): boolean;
  failed(job: PartJob, message: string): void;
}

/** `quit` is a pause, except that work on other machines goes on. */
export type StopMode = 'pause' | 'cancel' | 'quit';

/** The parts of one experiment, on their way. */
export interface Submission {
  /** How many cores can work on them. */
  cores(): number;
  /** Why nothing is moving. */
  notice(): string | undefined;
  /** Gives up the other parts of a task that has failed. */
  drop(task: number): void;
  /** Ends the submission, finished or not. The listener hears nothing after it resolves. */
  stop(mode: StopMode): Promise<void>;
}

/** Somewhere to run parts: this machine, or a cluster. */
export interface Executor {
  /** The listener is first called after this returns. `uid` is the same when a run resumes. */
  submit(uid: string, jobs: PartJob[], listener: PartListener, resumed: boolean): Submission;
}
