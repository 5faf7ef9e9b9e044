import type { Quote, QuoteRequest, StoredNetwork } from '../../../src-shared/finance/network.ts';
import type { Quantity, RiskMeasure } from '../../../src-shared/finance/measures.ts';
import type { NoteState, FlatProblem } from '../../../src-shared/finance/problem.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import type { FullScenario, ScenarioQuote } from '../../../src-shared/finance/scenario.ts';

export interface UnitQuoteRequest extends Pick<QuoteRequest, 'spots' | 'errorBar'> {
  time: number;
  state: NoteState;
  measures: RiskMeasure[];
  /** A share of the usual sampling. */
  effort?: number;
  /** For a family: the problem in the market asked for, when that is not the network's own. */
  moved?: FlatProblem;
}

/** Many scenarios. A plain network's differ from its problem in their spots and times alone. */
export interface UnitScenarios {
  scenarios: FullScenario[];
  /** Wanted beside the price. */
  measures: Quantity[];
  state: NoteState;
}

/** It holds `crossGamma` whether or not that was asked for. */
export type UnitQuote = Valuation & Pick<Quote, 'exercise' | 'warnings'>;

/**
 * How the stored networks of one family of forms answer. Requests come checked, and they and the
 * network's problem are in a unit problem's terms.
 */
export interface NetworkKind {
  /** The inputs that the form has, and the numbers in one member. Throws if the file is amiss. */
  expected(network: Omit<StoredNetwork, 'models'>): { inputs: number; numbers: number };
  quote(network: StoredNetwork, request: UnitQuoteRequest): UnitQuote;
  quoteScenarios(network: StoredNetwork, request: UnitScenarios): ScenarioQuote[];
  /** What `quoteScenarios` gives. Any other measure comes as nulls. */
  bulkMeasures(network: StoredNetwork): Quantity[];
}

export const OUTSIDE =
  'This point lies outside the region where the network was trained, so its values may be far off.';
