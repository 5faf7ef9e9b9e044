// What the set-up page asks of the back end, beside a run.
import type { Experiment, MarketFields } from '../experiment/experiment.ts';
import type { MethodName, MethodSettings } from '../experiment/method-settings.ts';
import type { Valuation } from '../finance/results.ts';

/** How long a live price may take: a keystroke's pause, a few seconds, or all that `auto` needs. */
export const EFFORTS = ['instant', 'refined', 'full'] as const;
export type Effort = (typeof EFFORTS)[number];

export interface LivePrice {
  valuation: Valuation;
  method: MethodName;
  /** Under local vol: the same contract with each surface read at the money. */
  withoutSkew?: Valuation;
  /** Set when the figure is a rough one: the next effort that improves it, and that one's time. */
  rough?: { next: Exclude<Effort, 'instant'>; seconds: number };
}

/** What becomes of a method that was chosen for another contract, and cannot price this one. */
export interface Replacement {
  reason: string;
  /** What runs in its place. Without it, the method is left out. */
  instead?: MethodSettings;
}

export interface SavedMarket {
  name: string;
  /** ISO 8601, UTC. */
  savedAt: string;
  market: MarketFields;
}

/** A contract's `history`, as it was read from files. */
export interface ReadLevels {
  dates: string[];
  /** [date][asset] */
  levels: number[][];
  warnings: string[];
}

export interface OpenedExperiment {
  /** Left out while files are needed. */
  experiment?: Experiment;
  /** The paths of the files that it names, as written. */
  needs: string[];
  /** From the readers of those files. */
  warnings: string[];
}
