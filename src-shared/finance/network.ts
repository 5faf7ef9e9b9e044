import type { Activation } from '../experiment/method-settings.ts';
import type { RiskMeasure } from './measures.ts';
import type { NoteState, FlatProblem } from './problem.ts';
import { eventKinds } from './products.ts';
import type { Bounds, Corrected, Greeks } from './results.ts';
import type { MeasuredError, Ranges } from './scenario-ranges.ts';

/** A trained pricer: the content of a weights file, and what the database keeps. */
export interface StoredNetwork {
  format: 'sdbs-network';
  version: 1 | 2;
  problem: FlatProblem;
  /** How (t, S) becomes the inputs, and the output a price. */
  form: 'raw' | 'standardized' | 'tuned' | 'extreme' | 'dated' | 'family' | 'dated-family';
  activation: Activation;
  /** Units in each layer, from the inputs to the single output. */
  sizes: number[];
  /** For an American option: the even dates of the Bermudan that the networks price. */
  dates?: number;
  /** One flat parameter list a model: layer by layer, a row a unit, its bias last. */
  models: number[][];
  /** Set for a family: the markets around the problem's own that it was trained on. */
  ranges?: Ranges;
  error?: MeasuredError;
}

/** A file is version 1 while it holds only what that version had, so that older apps open it. */
export function versionFor({ problem: { market, option }, ranges, form }: StoredNetwork): 1 | 2 {
  if (form === 'extreme') return 2;
  const isPlain = !ranges && !market.date && !option.fixings && option.notional === undefined;
  return isPlain && eventKinds(option).length === 0 ? 1 : 2;
}

export interface QuoteRequest {
  spots: number[];
  /** Years from today, below the maturity. Today when left out. */
  time?: number;
  errorBar?: boolean;
  measures?: 'all' | RiskMeasure[];
  /** A note's state at that time. What is left out is as in its terms. */
  state?: Partial<NoteState>;
}

export interface Quote extends Greeks {
  spots: number[];
  time: number;
  /** n × n, with `gamma` on the diagonal. */
  crossGamma: number[][];
  corrected?: Corrected;
  /** With early exercise and an error bar. */
  bounds?: Bounds;
  /** With early exercise: whether `time` is an exercise date on which the holder should take it. */
  exercise?: boolean;
  warnings: string[];
}

/** `spots` is [point][asset], and `times` has one entry a point or one for all. */
export interface BatchRequest {
  spots: number[][];
  times: number[];
  /** Adds gamma and theta, at several times the cost. */
  allGreeks?: boolean;
  state?: Partial<NoteState>;
}

/** Indexed [point] or [point][asset]. */
export interface BatchQuote {
  price: number[];
  delta: number[][];
  gamma?: number[][];
  theta?: number[];
  /** With early exercise, as in a quote. */
  exercise?: boolean[];
  /** Whether each point lies outside the trained region. */
  outside: boolean[];
}
