import type { Quantity } from './measures.ts';
import type { Life } from './problem.ts';
import type { MeasuredError } from './scenario-ranges.ts';
import type { StudySummaries } from './repeats.ts';
import type { Total } from '../experiment/book-totals.ts';
import type { Experiment, Task } from '../experiment/experiment.ts';
import type { MethodName } from '../experiment/method-settings.ts';

type ByAsset = (number | null)[];
/** In the shape of an asset's vols: one number, one a time, or a row a time with null for no quote. */
export type ByQuote = number | null | (number | null)[] | (number | null)[][];

/**
 * A price and its Greeks: plain derivatives, for a change of 1.00. One that does not exist is null,
 * never NaN. measures.ts has a row for each.
 */
export interface Greeks {
  price: number;
  delta: ByAsset;
  gamma: ByAsset;
  /** ∂u/∂t, a year. */
  theta: number | null;
  vega?: ByAsset;
  rho?: number | null;
  dividendRho?: ByAsset;
  /** n × n, with `gamma` on the diagonal. */
  crossGamma?: ByAsset[];
  /** n × n: ∂u/∂ρᵢⱼ with both entries moved. The diagonal is zero. */
  correlationRisk?: ByAsset[];
  /** Δ with the implied vol of each strike held, where `delta` holds the local vol. */
  stickyStrikeDelta?: ByAsset;
  /** By asset: the derivative in each quoted vol. It sums to `vega`. */
  vegaMap?: ByQuote[];
  creditRho?: number | null;
}

/** Sampled bounds on a price with early exercise. A side that the method cannot give is null. */
export interface Bounds {
  lower: number | null;
  lowerStderr: number | null;
  upper: number | null;
  upperStderr: number | null;
}

/** The 95% interval: each bound, moved outwards by 1.96 standard errors. */
export function intervalOf(bounds: Bounds): { from: number | null; to: number | null } {
  const { lower, lowerStderr, upper, upperStderr } = bounds;
  return {
    from: lower === null ? null : lower - 1.96 * (lowerStderr ?? 0),
    to: upper === null ? null : upper + 1.96 * (upperStderr ?? 0),
  };
}

/** What a note's holder asks. The chances and the life are risk-neutral, and are no forecast. */
export interface NoteOutlook {
  /** One for each observation. */
  callProbability: number[];
  lossProbability: number;
  /** In years. */
  expectedLife: number;
  /** The coupon that makes the note worth its notional. Null when no coupon can be paid. */
  parCoupon: number | null;
}

export interface Corrected extends Greeks {
  stderr: Greeks;
}

/** What a method says about one problem. */
export interface Valuation extends Greeks {
  /** Standard errors of a sampled estimate. */
  stderr?: Greeks;
  /** A deterministic method's own estimate of its absolute error. */
  accuracy?: Greeks;
  /** Why a Greek is null. */
  missing?: Partial<Record<Quantity, string>>;
  /** SDBS: the network's values plus a sampled, unbiased correction. */
  corrected?: Corrected;
  /** SDBS: the standard deviation across models, when there are several. */
  spread?: Greeks;
  bounds?: Bounds;
  /** The best price, less that of the same option with exercise at maturity alone. */
  earlyExercisePremium?: number;
  outlook?: NoteOutlook;
  /** For a contract with a history. */
  life?: Life;
  /** With `solve`: the value at which the other fields are taken, and the price's error over its slope. */
  solved?: { value: number; stderr: number };
  /** SDBS with `ranges`: the family's error over a sample of them. */
  familyError?: MeasuredError;
  /** The method that `auto` chose. */
  chosen?: MethodName;
  warnings?: string[];
  /** The settings in force, with the method's defaults filled in. */
  settings?: Record<string, unknown>;
  engine?: string;
  device?: string;
}

/** `done`, `unsupported` and `failed` are final. The other states belong to an unfinished run. */
export type ResultStatus =
  'done' | 'unsupported' | 'failed' | 'queued' | 'running' | 'interrupted' | 'cancelled';

export function isFinal(status: ResultStatus): boolean {
  return status === 'done' || status === 'unsupported' || status === 'failed';
}

export interface Result extends Partial<Valuation> {
  case: string;
  method: MethodName;
  label: string;
  status: ResultStatus;
  message?: string;
  seconds?: number;
  seed: number;
  /** Set in an experiment with `repeats`: which seed this is, from 0. */
  repeat?: number;
  /** Whether a trained network is stored with this result. */
  hasNetwork?: boolean;
}

/** The mean loss over the epochs since the point before. `terms` holds the weighted parts by name. */
export interface LossPoint {
  model: number;
  epoch: number;
  total: number;
  terms: Record<string, number>;
  /** A contract with dates trains `periods` networks in turn, from the last back. From 1. */
  period?: number;
  periods?: number;
}

export type ExperimentStatus = Exclude<ResultStatus, 'unsupported'>;

/** What a user may change about a stored experiment. */
export interface Annotations {
  name: string;
  tags: string[];
  notes: string;
}

export interface ExperimentSummary extends Annotations {
  id: number;
  status: ExperimentStatus;
  /** ISO 8601, UTC. */
  createdAt: string;
  /** The sum over finished tasks. */
  seconds: number;
  optionType: string;
  assets: number;
  methods: string[];
  taskCount: number;
  finishedCount: number;
}

/** `tasks[i]` gave `results[i]`. */
export interface ExperimentRecord extends ExperimentSummary, StudySummaries {
  appVersion: string;
  /** The processor, system and Node that started it. */
  machine?: string;
  experiment: Experiment;
  /** Set when the run reproduces tables of the paper. */
  paper?: { tables: number[]; budget: 'quick' | 'standard' | 'full' };
  tasks: Task[];
  results: Result[];
  /** For a book: one for each method. */
  totals?: Total[];
}
