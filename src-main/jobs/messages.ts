import type { Task } from '../../src-shared/experiment/experiment.ts';
import type { InputIssue } from '../../src-shared/input/input-error.ts';
import type { LossPoint } from '../../src-shared/finance/results.ts';
import type { SharedFit } from '../models/local-vol/fit-cache.ts';

/** The unit of work: one part of one task. Its digits depend on nothing else. */
export interface PartOrder extends Pick<
  Task,
  'problem' | 'settings' | 'measures' | 'solve' | 'seed'
> {
  part: number;
  /** Set when several tasks share this training. */
  cases?: Task['problem'][];
}

/** A part's state as JSON, and the time spent on reaching it. */
export interface Saved {
  json: string;
  seconds: number;
}

export type ToJob =
  | { type: 'part'; order: PartOrder; threads: number; checkpoint?: Saved; fits?: SharedFit[] }
  /** Save a checkpoint at the next chance, and go no further. */
  | { type: 'pause' }
  | { type: 'call'; name: string; args: unknown[]; fits?: SharedFit[] };

export type PartReport =
  | { type: 'progress'; fraction: number; losses: LossPoint[] }
  | { type: 'checkpoint'; checkpoint: Saved };

export type FromJob =
  | PartReport
  | { type: 'paused' }
  /** `spent` asks for a fresh process next time, as this one holds too much memory. */
  | { type: 'done'; value: unknown; spent: boolean; fits?: SharedFit[] }
  | { type: 'error'; message: string; issues?: InputIssue[] };
