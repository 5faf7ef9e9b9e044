// Scenarios: other markets, strikes and times that a stored network is asked about.
import type { DecimalMark } from '../input/numbers.ts';
import type { Quantity } from './measures.ts';
import type { Quote, QuoteRequest } from './network.ts';
import type { ParameterName } from './parameters.ts';
import type { NoteState, FlatProblem } from './problem.ts';
import type { Greeks } from './results.ts';
import type { MeasuredError, Ranges } from './scenario-ranges.ts';

/** Levels, not changes. What is left out keeps the value that the network was trained around. */
export interface Scenario {
  spots?: number[];
  vols?: number[];
  dividends?: number[];
  /** One for every pair, or a matrix. */
  correlation?: number | number[][];
  rate?: number;
  /** A fraction, where the contract has fixings. */
  strike?: number;
  /** Years from today, up to the maturity. */
  time?: number;
}

/** A checked scenario with nothing left out. An exchange option's strike is 0. */
export interface FullScenario extends Required<Scenario> {
  correlation: number[][];
}

/** The field of a scenario that holds each parameter. */
export const SCENARIO_FIELDS = {
  spot: 'spots',
  vol: 'vols',
  dividend: 'dividends',
  correlation: 'correlation',
  rate: 'rate',
  strike: 'strike',
  time: 'time',
} as const satisfies Partial<Record<ParameterName, keyof Scenario>>;

export type ScenarioParameter = keyof typeof SCENARIO_FIELDS;
export const SCENARIO_PARAMETERS = Object.keys(SCENARIO_FIELDS) as ScenarioParameter[];

/** What a stored network can be asked. */
export interface NetworkScope {
  problem: FlatProblem;
  /** Each parameter that the network cannot follow, with the reason. A scenario may move the rest. */
  fixed: Partial<Record<ScenarioParameter, string>>;
  /** Those that quotes in bulk can give. Any other comes as nulls. */
  measures: Quantity[];
  /** Set for a family. */
  ranges?: Ranges;
  error?: MeasuredError;
}

export interface BulkOptions {
  /** Wanted beside the price: delta and vega when left out, and none for an empty list. */
  measures?: 'all' | Quantity[];
  /** A note's state. What is left out is as in its terms. */
  state?: Partial<NoteState>;
}

/** One scenario's answer in bulk. */
export interface ScenarioQuote extends Partial<Greeks>, Pick<Quote, 'corrected' | 'bounds'> {
  price: number;
  /** With early exercise: whether the scenario is on an exercise date, and the holder should take it. */
  exercise?: boolean;
  /** Whether the scenario lies outside what the network was trained on. */
  outside: boolean;
}

/** Quotes as columns: `price[scenario]`, `delta[scenario][asset]` and so on. */
export type QuoteColumns = {
  [Key in keyof ScenarioQuote]: Exclude<ScenarioQuote[Key], undefined>[];
};

export function asColumns(quotes: ScenarioQuote[]): QuoteColumns {
  const keys = Object.keys(quotes.at(0) ?? {}) as (keyof ScenarioQuote)[];
  const columns = keys.map((key) => [key, quotes.map((quote) => quote[key])]);
  return { price: [], outside: [], ...Object.fromEntries(columns) } as QuoteColumns;
}

export type CheckOptions = Pick<QuoteRequest, 'errorBar' | 'measures' | 'state'>;

/** One scenario's full answer: on request with its error bar or bounds, in its own market. */
export interface CheckedQuote extends Quote {
  outside: boolean;
}

/** Settle what a scenario file leaves ambiguous. */
export interface ScenarioFileOptions {
  decimal?: DecimalMark;
  encoding?: string;
  /** A worksheet's name. The first that has scenario headings, when left out. */
  sheet?: string;
}

export interface FileQuotes {
  quotes: QuoteColumns;
  /** Each scenario's line in the file, counted from 1. */
  lines: number[];
  /** Set if the file has a column that names its scenarios. */
  labels?: string[];
  /** The price with nothing moved, from which a P&L is counted. */
  basePrice: number;
  warnings: string[];
}
