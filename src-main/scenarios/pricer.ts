// Any stored network as a pricer of scenarios. What it cannot follow, it refuses.
import { FLAT_QUANTITIES, riskMeasuresOf } from '../../src-shared/finance/measures.ts';
import type { Quantity, RiskMeasure } from '../../src-shared/finance/measures.ts';
import type { BatchQuote, BatchRequest } from '../../src-shared/finance/network.ts';
import type { Quote, QuoteRequest, StoredNetwork } from '../../src-shared/finance/network.ts';
import type { NoteState } from '../../src-shared/finance/problem.ts';
import { eventKinds, isNote } from '../../src-shared/finance/products.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { problemIn, scenarioChecker } from '../../src-shared/finance/scenario-check.ts';
import type { BulkOptions, CheckedQuote, CheckOptions } from '../../src-shared/finance/scenario.ts';
import type { FullScenario, NetworkScope } from '../../src-shared/finance/scenario.ts';
import { asColumns, type Scenario, type ScenarioQuote } from '../../src-shared/finance/scenario.ts';
import { mapValuation, performances } from '../../src-shared/finance/unit-problem.ts';
import { InputError, type InputIssue } from '../../src-shared/input/input-error.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { OUTSIDE } from '../pricing/sdbs/network-kind.ts';
import { inUnits, NETWORK_KINDS, quote, quoteBatch, stateAt } from '../pricing/sdbs/pricer.ts';
import { PAST_LIMIT } from '../pricing/sdbs/quote-limits.ts';
import { equivalentOf, type Equivalent } from './equivalent.ts';
import { isDecisive, outcomeOn, type DateOutcome } from './on-date.ts';
import { scopeOf } from './scope.ts';
import { isFiniteQuote, scaleToTerms } from './terms.ts';

/** Rewrites a fault in scenario number `index`, so that the user can find it. */
export type Place = (issue: InputIssue, index: number) => InputIssue;

const inList: Place = ({ field, message }, index) => ({
  field: `scenarios[${index}]${field && '.'}${field}`,
  message,
});

/** `isSettled` says that the state already follows from the day's event, and the contract goes on. */
type SliceOptions = BulkOptions & { isSettled?: boolean };

/** Scenarios are priced this many at a time, which bounds the memory that their jets take. */
const SLICE = 4096;

/** The measures that a request wants beside the price, in the tables' order. */
export function wantedMeasures({ measures = ['delta', 'vega'] }: BulkOptions): Quantity[] {
  return FLAT_QUANTITIES.filter(
    (it) => it !== 'price' && (measures === 'all' || measures.includes(it)),
  );
}

export class ScenarioPricer {
  readonly network: StoredNetwork;
  readonly scope: NetworkScope;
  private readonly complete: (scenario: Scenario) => FullScenario;
  /** Whether it reaches other rates, yields and strikes through equivalent spots. */
  private readonly scales: boolean;

  constructor(network: StoredNetwork) {
    this.network = network;
    this.scope = scopeOf(network);
    this.complete = scenarioChecker(this.scope);
    this.scales =
      !network.ranges && !network.model && eventKinds(network.problem.option).length === 0;
  }

  /** Every value in one scenario, and on request its error bar or bounds in that market. */
  quoteOne(asked: Scenario, options: CheckOptions = {}): CheckedQuote {
    const { network } = this;
    const full = this.complete(asked);
    const measures = riskMeasuresOf(options.measures);
    const before = stateAt(network.problem, full.time, options.state);
    const outcome = this.outcome(full, before, [...measures, 'crossGamma']);
    if (outcome.ended) {
      const { warnings = [], crossGamma, ...values } = outcome.ended;
      return {
        spots: full.spots,
        time: full.time,
        ...values,
        crossGamma: crossGamma as number[][],
        warnings,
        outside: false,
      };
    }
    const { scenario, convert } = this.equivalent(full);
    const { spots, time } = scenario;
    const moved = network.ranges && problemIn(network.problem, scenario);
    const there = quote(network, { ...options, spots, time, state: outcome.state }, moved);
    there.price += outcome.due;
    if (there.corrected) there.corrected.price += outcome.due;
    const outside = there.warnings.some((it) => it === OUTSIDE || it === PAST_LIMIT);
    if (!convert) return { ...there, outside };
    const { corrected, ...own } = there;
    return {
      ...mapValuation(own, (greeks) => convert(greeks)),
      ...(corrected && {
        corrected: { ...convert(corrected), stderr: convert(corrected.stderr, true) },
      }),
      spots: asked.spots ?? network.problem.market.spots,
      outside,
    };
  }

  /** At other spots and another time alone. */
  quote({ spots, time, ...options }: QuoteRequest): Quote {
    const isPlain = !isDecisive(this.network.problem.option, time ?? 0);
    if (isPlain) return quote(this.network, { spots, time, ...options });
    const measures = riskMeasuresOf(options.measures);
    const { outside: _, ...answer } = this.quoteOne({ spots, time }, { ...options, measures });
    return answer;
  }

  quoteBatch(request: BatchRequest): BatchQuote {
    const { spots, times, allGreeks, state } = request;
    const isMatched = spots.length > 0 && [1, spots.length].includes(times.length);
    if (!isMatched || !times.some((time) => isDecisive(this.network.problem.option, time))) {
      return quoteBatch(this.network, request);
    }
    const scenarios = spots.map((point, p) => ({ spots: point, time: times.at(p) ?? times[0] }));
    const measures: Quantity[] = allGreeks ? ['delta', 'gamma', 'theta'] : ['delta'];
    const place: Place = ({ field, message }, p) => ({
      field: field === 'time' ? `times[${p}]` : field.replace(/^(?:spots)?/, `spots[${p}]`),
      message,
    });
    return asColumns(this.quoteMany(scenarios, { measures, state }, place)) as BatchQuote;
  }

  /** The network's own values in each scenario. One that is at fault stops them all. */
  quoteMany(scenarios: Scenario[], options: SliceOptions = {}, place = inList): ScenarioQuote[] {
    const quotes: ScenarioQuote[] = [];
    for (let first = 0; first < scenarios.length; first += SLICE) {
      const slice = scenarios.slice(first, first + SLICE);
      quotes.push(...this.quoteSlice(slice, options, (issue, p) => place(issue, first + p)));
    }
    return quotes;
  }

  /** Whether the network can follow all that a scenario moves. */
  follows(scenario: Scenario): boolean {
    try {
      return !!this.equivalent(this.complete(scenario));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Adds its error bar or bounds to a quote that was made in bulk. */
  check(answer: ScenarioQuote, scenario: Scenario, options: BulkOptions): void {
    const measures = riskMeasuresOf(wantedMeasures(options));
    const { corrected, bounds } = this.quoteOne(scenario, {
      state: options.state,
      measures,
      errorBar: true,
    });
    Object.assign(answer, corrected && { corrected }, bounds && { bounds });
  }

  private outcome(scenario: FullScenario, state: NoteState, measures: RiskMeasure[]): DateOutcome {
    const { network } = this;
    if (!isDecisive(network.problem.option, scenario.time)) return { state, due: 0 };
    return outcomeOn(network, scenario, state, measures);
  }

  private equivalent(scenario: FullScenario): Equivalent {
    return this.scales ? equivalentOf(this.network.problem, scenario) : { scenario };
  }

  private quoteSlice(asked: Scenario[], options: SliceOptions, place: Place): ScenarioQuote[] {
    const { problem, form } = this.network;
    const { option } = problem;
    const placed = <Value>(p: number, work: () => Value): Value => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(error.issues.map((issue) => place(issue, p)));
      }
    };
    const full = asked.map((scenario, p) => placed(p, () => this.complete(scenario)));
    const measures = wantedMeasures(options);
    const risks = riskMeasuresOf(measures);
    const before = stateAt(problem, Math.min(...full.map(({ time }) => time)), options.state);
    const quotes = new Array<ScenarioQuote>(asked.length);
    const answer = (
      p: number,
      values: Partial<Greeks>,
      due: number,
      marks: Partial<ScenarioQuote>,
    ): void => {
      const own = (quotes[p] = { price: (values.price ?? NaN) + due } as ScenarioQuote);
      for (const measure of measures) (own as Record<Quantity, unknown>)[measure] = values[measure];
      if (marks.exercise !== undefined) own.exercise = marks.exercise;
      own.outside = marks.outside ?? false;
      if (isFiniteQuote(own)) return;
      const message = 'the network overflows here, far outside its trained region';
      throw new InputError([place({ field: '', message }, p)]);
    };

    const going = full.flatMap((scenario, p) => {
      const outcome: DateOutcome = options.isSettled
        ? { state: before, due: 0 }
        : this.outcome(scenario, before, risks);
      if (!outcome.ended) return { p, ...outcome, ...placed(p, () => this.equivalent(scenario)) };
      const mayExercise = !isNote(option) && option.exercise;
      answer(p, outcome.ended, 0, { exercise: mayExercise ? outcome.ended.price > 0 : undefined });
      return [];
    });
    const unit = inUnits(this.network);
    const byState = groupBy(
      going,
      ({ state }) => 2 * state.missedCoupons + Number(state.knockedIn),
    );
    for (const points of byState.values()) {
      const scenarios = points.map(({ scenario }) =>
        option.fixings ? { ...scenario, spots: performances(option, scenario.spots) } : scenario,
      );
      const request = { scenarios, measures, state: points[0].state };
      const rows = NETWORK_KINDS[form].quoteScenarios(unit, request);
      rows.forEach((row, k) => {
        const { p, due, convert } = points[k];
        scaleToTerms(option, row);
        answer(p, convert?.(row as Greeks) ?? row, due, row);
      });
    }
    return quotes;
  }
}
