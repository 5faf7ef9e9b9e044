// Any stored network as a pricer of scenarios. What it cannot follow, it refuses.
import { buildGreeks, FLAT_QUANTITIES, riskMeasuresOf } from '../../src-shared/finance/measures.ts';
import type { Quantity } from '../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import { eventKinds } from '../../src-shared/finance/products.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { problemIn, scenarioChecker } from '../../src-shared/finance/scenario-check.ts';
import type { BulkOptions, CheckedQuote, CheckOptions } from '../../src-shared/finance/scenario.ts';
import type { FullScenario, NetworkScope } from '../../src-shared/finance/scenario.ts';
import type { Scenario, ScenarioQuote } from '../../src-shared/finance/scenario.ts';
import { mapValuation, performances } from '../../src-shared/finance/unit-problem.ts';
import { InputError, type InputIssue } from '../../src-shared/input/input-error.ts';
import { OUTSIDE, type UnitScenarios } from '../pricing/sdbs/network-kind.ts';
import { inUnits, NETWORK_KINDS, quote, stateAt } from '../pricing/sdbs/pricer.ts';
import { equivalentOf, type Equivalent } from './equivalent.ts';
import { scopeOf } from './scope.ts';
import { isFiniteQuote, scaleToTerms } from './terms.ts';

/** Rewrites a fault in scenario number `index`, so that the user can find it. */
export type Place = (issue: InputIssue, index: number) => InputIssue;

const inList: Place = ({ field, message }, index) => ({
  field: `scenarios[${index}]${field && '.'}${field}`,
  message,
});

/** Scenarios are priced this many at a time, which bounds the memory that their jets take. */
const SLICE = 4096;

/** The measures that a request wants beside the price, in the tables' order. */
export function wantedMeasures({ measures = ['delta', 'vega'] }: BulkOptions): Quantity[] {
  return FLAT_QUANTITIES.filter(
    (it) => it !== 'price' && (measures === 'all' || measures.includes(it)),
  );
}

/** For a kind of network that answers for spots and times alone. */
function fromBatch(network: StoredNetwork, request: UnitScenarios): ScenarioQuote[] {
  const { scenarios, measures, state } = request;
  const { price, delta, gamma, theta, exercise, outside } = NETWORK_KINDS[network.form].quoteBatch(
    network,
    {
      spots: scenarios.map(({ spots }) => spots),
      times: scenarios.map(({ time }) => time),
      allGreeks: measures.includes('gamma') || measures.includes('theta'),
      state,
    },
  );
  const nulls = buildGreeks(delta[0].length, riskMeasuresOf(measures), () => null);
  return scenarios.map((_, p) => ({
    ...nulls,
    price: price[p],
    delta: delta[p],
    gamma: gamma?.[p],
    theta: theta?.[p],
    exercise: exercise?.[p],
    outside: outside[p],
  }));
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
    this.scales = !network.ranges && eventKinds(network.problem.option).length === 0;
  }

  /** Every value in one scenario, and on request its error bar or bounds in that market. */
  quoteOne(asked: Scenario, options: CheckOptions = {}): CheckedQuote {
    const { network } = this;
    const { scenario, convert } = this.equivalent(asked);
    const { spots, time } = scenario;
    const moved = network.ranges && problemIn(network.problem, scenario);
    const there = quote(network, { ...options, spots, time }, moved);
    const outside = there.warnings.includes(OUTSIDE);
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

  /** The network's own values in each scenario. One that is at fault stops them all. */
  quoteMany(scenarios: Scenario[], options: BulkOptions = {}, place = inList): ScenarioQuote[] {
    const quotes: ScenarioQuote[] = [];
    for (let first = 0; first < scenarios.length; first += SLICE) {
      const slice = scenarios.slice(first, first + SLICE);
      quotes.push(...this.quoteSlice(slice, options, (issue, p) => place(issue, first + p)));
    }
    return quotes;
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

  private equivalent(asked: Scenario): Equivalent {
    const scenario = this.complete(asked);
    return this.scales ? equivalentOf(this.network.problem, scenario) : { scenario };
  }

  private quoteSlice(asked: Scenario[], options: BulkOptions, place: Place): ScenarioQuote[] {
    const { problem, form } = this.network;
    const { option } = problem;
    const equivalents = asked.map((scenario, p) => {
      try {
        return this.equivalent(scenario);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(error.issues.map((issue) => place(issue, p)));
      }
    });
    const scenarios = equivalents.map(({ scenario }) =>
      option.fixings ? { ...scenario, spots: performances(option, scenario.spots) } : scenario,
    );
    const measures = wantedMeasures(options);
    const earliest = Math.min(...scenarios.map(({ time }) => time));
    const request = { scenarios, measures, state: stateAt(problem, earliest, options.state) };
    const unit = inUnits(this.network);
    const rows = NETWORK_KINDS[form].quoteScenarios?.(unit, request) ?? fromBatch(unit, request);

    return rows.map((row, p) => {
      scaleToTerms(option, row);
      const values = equivalents[p].convert?.(row as Greeks) ?? row;
      const answer = { price: values.price } as ScenarioQuote;
      for (const measure of measures)
        (answer as Record<Quantity, unknown>)[measure] = values[measure];
      if (row.exercise !== undefined) answer.exercise = row.exercise;
      answer.outside = row.outside;
      if (isFiniteQuote(answer)) return answer;
      const message = 'the network overflows here, far outside its trained region';
      throw new InputError([place({ field: '', message }, p)]);
    });
  }
}
