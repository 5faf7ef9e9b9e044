// What `sdbs check` finds. Errors are the network's value less the reference's, in the price's units.
import type { NoteState } from '../finance/problem.ts';
import type { Plot } from './charts.ts';
import type { Fact, Table } from './table.ts';

export interface Place {
  /** Years from today. */
  time: number;
  spots: number[];
  /** A note's, where it has one that its terms do not. */
  state?: NoteState;
}

export interface CheckedPoint extends Place {
  /** The level that the contract pays on: a basket's value, or the worst performance. */
  level: number;
  /** The network's. */
  price: number;
  error: number;
  /** The largest of the assets' errors in Δ, with its sign. */
  deltaError: number | null;
}

export interface ErrorSummary {
  rms: number;
  worst: number;
  worstAt: Place;
}

/** How many points break each rule. Null where the contract has no such rule. */
export interface Violations {
  negativePrice: number;
  underExercise: number | null;
  deltaSign: number | null;
  gammaSign: number | null;
}

/** Standard deviations of the discounted profit of one who holds the contract and hedges it. */
export interface HedgeSpread {
  /** How often the hedge is set, at even steps up to the maturity. */
  rebalances: number;
  /** With the network's Δ. */
  deviation: number;
  /** With the reference's Δ. Null where there is none, or it would take too long. */
  reference: number | null;
}

/** Its own spreads are those of the most frequent hedge that has a reference. */
export interface HedgeTest extends HedgeSpread {
  unhedged: number;
  paths: number;
  /** How many of the paths the reference's Δ was followed on. */
  referencePaths: number;
  referenceMethod: string | null;
  frequencies: HedgeSpread[];
}

export interface NetworkCheck extends ErrorSummary {
  points: number;
  /** The method, or `correction` for the network's own, and the RMS of the errors that it states. */
  reference: { method: string; error: number };
  delta: ErrorSummary | null;
  violations: number;
  /** These need no reference, so they are counted on more points. */
  signs: Violations & { points: number };
  hedge: HedgeTest;
  warnings: string[];
  map: CheckedPoint[];
}

/** A check that is kept with its run. */
export interface StoredCheck {
  task: number;
  check: NetworkCheck;
}

/** A check as a reader sees it. */
export interface CheckReport extends StoredCheck {
  summary: string;
  facts: Fact[];
  errors: Table;
  violations: Table;
  hedge: Table;
  maps: Plot[];
}
