import type { Activation } from '../experiment/method-settings.ts';
import type { Market } from './market.ts';
import type { RiskMeasure } from './measures.ts';
import type { NoteState, FlatProblem, Problem } from './problem.ts';
import { eventKinds } from './products.ts';
import type { Bounds, Corrected, Greeks } from './results.ts';
import type { MeasuredError, Ranges } from './scenario-ranges.ts';

/** The market that a network was trained on, where that or its contract is more than flat. */
export interface StoredModel {
  market: Market;
  /** The fit of each asset that has a surface, as src-main/models/local-vol reads it. */
  localVols?: ({
    slices: { expiry: number; width: number; from: number; step: number; logVols: number[] }[];
  } | null)[];
  /** About that fit. Every quote repeats them. */
  warnings?: string[];
}

/** A trained pricer: the content of a weights file, and what the database keeps. */
export interface StoredNetwork {
  format: 'sdbs-network';
  version: 1 | 2 | 3;
  /** With a `model`, this market is only the flat one that shapes the inputs. See `problemOf`. */
  problem: FlatProblem;
  model?: StoredModel;
  /** How (t, S) becomes the inputs, and the output a price. */
  form:
    | 'raw'
    | 'standardized'
    | 'tuned'
    | 'extreme'
    | 'dated'
    | 'family'
    | 'dated-family'
    | 'rainbow-family'
    | 'dated-tie'
    | 'model-raw'
    | 'model-standardized';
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

/** The contract that a network prices, in the market as it was quoted. */
export function problemOf({ problem, model }: Pick<StoredNetwork, 'problem' | 'model'>): Problem {
  return model ? { market: model.market, option: problem.option } : problem;
}

/** A file has the lowest version that holds all of it, so that older apps open what they can. */
export function versionFor(network: StoredNetwork): StoredNetwork['version'] {
  const { problem, model, ranges, form } = network;
  const { market, option } = problem;
  if (model || form === 'rainbow-family' || form === 'dated-tie') return 3;
  if (form === 'extreme') return 2;
  const isPlain = !ranges && !market.date && !option.fixings && option.notional === undefined;
  return isPlain && eventKinds(option).length === 0 ? 1 : 2;
}

/** A unit problem's network, as one of the problem with its real spots and notional. */
export function networkForTerms(
  unit: StoredNetwork,
  { market, option }: Problem,
  warnings: string[] = [],
): StoredNetwork {
  const { spots, names, date } = market;
  const standIn = { ...unit.problem.market, spots, ...(names && { names }), ...(date && { date }) };
  const network = unit.model
    ? {
        ...unit,
        problem: { market: standIn, option },
        model: { ...unit.model, market, ...(warnings.length > 0 && { warnings }) },
      }
    : { ...unit, problem: { market, option } as FlatProblem };
  return { ...network, version: versionFor(network) };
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
