import type { Quantity } from '../../../../../src-shared/finance/measures.ts';
import {
  BASIC_MEASURES,
  buildGreeks,
  riskMeasuresOf,
} from '../../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../../src-shared/finance/network.ts';
import type { FlatMarket } from '../../../../../src-shared/finance/market.ts';
import { baseScenario } from '../../../../../src-shared/finance/scenario-check.ts';
import { fullRanges, isInRanges } from '../../../../../src-shared/finance/scenario-ranges.ts';
import type { FullScenario, ScenarioQuote } from '../../../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../../../src-shared/input/input-error.ts';
import { OUTSIDE, type NetworkKind, type UnitScenarios } from '../../network-kind.ts';
import { batchOf, datedNetwork, withChains } from '../pricer.ts';

/** The networks are smooth and run in float64, so a tiny one-sided bump gives their slope. */
const VOL_BUMP = 1e-6;

function isOutside(
  { problem, ranges = fullRanges({}) }: StoredNetwork,
  scenario: FullScenario,
): boolean {
  return !isInRanges(problem, ranges, scenario);
}

/** Vega is the networks' own slope in each vol, so they must have seen every vol move. */
function bulkMeasures({ problem, ranges }: StoredNetwork): Quantity[] {
  const hasVega = ranges && ranges.vol > 0 && problem.market.vols.every((vol) => vol > 0);
  return hasVega ? [...BASIC_MEASURES, 'vega'] : [...BASIC_MEASURES];
}

/** The places of the scenarios that share each market. */
function byMarket(scenarios: FullScenario[]): number[][] {
  const groups = new Map<string, number[]>();
  scenarios.forEach(({ vols, correlation }, p) => {
    const key = [vols, correlation].join();
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(p);
  });
  return [...groups.values()];
}

function quoteScenarios(network: StoredNetwork, request: UnitScenarios): ScenarioQuote[] {
  const { scenarios, measures, state } = request;
  const nulls = buildGreeks(
    network.problem.market.spots.length,
    riskMeasuresOf(measures),
    () => null,
  );
  const withVega = measures.includes('vega') && bulkMeasures(network).includes('vega');
  const allGreeks = measures.includes('gamma') || measures.includes('theta');
  const quotes = new Array<ScenarioQuote>(scenarios.length);
  withChains(network, (chains, evaluator) => {
    for (const group of byMarket(scenarios)) {
      const { vols, correlation } = scenarios[group[0]];
      const [spots, times] = [
        group.map((p) => scenarios[p].spots),
        group.map((p) => scenarios[p].time),
      ];
      const quoteIn = (
        market: Pick<FlatMarket, 'vols' | 'correlation'>,
        all: boolean,
      ): ReturnType<typeof batchOf> => {
        const moved = chains.map((chain) => chain.inMarket(market));
        return batchOf(network, moved, evaluator, { spots, times, state, allGreeks: all });
      };
      const { price, delta, gamma, theta, exercise } = quoteIn({ vols, correlation }, allGreeks);
      const bumped = (withVega ? vols : []).map(
        (vol, i) => quoteIn({ vols: vols.with(i, vol + VOL_BUMP), correlation }, false).price,
      );
      group.forEach((p, k) => {
        quotes[p] = {
          ...nulls,
          price: price[k],
          delta: delta[k],
          gamma: gamma?.[k],
          theta: theta?.[k],
          ...(withVega && { vega: bumped.map((up) => (up[k] - price[k]) / VOL_BUMP) }),
          exercise: exercise?.[k],
          outside: isOutside(network, scenarios[p]),
        };
      });
    }
  });
  return quotes;
}

/** In any one market a family is a chain of networks like another, so that kind's pricer serves. */
export const datedFamilyNetwork: NetworkKind = {
  expected(network) {
    if (!network.ranges) throw new InputError('ranges', 'is required for a family');
    if (network.dates)
      throw new InputError('dates', 'is for an American option, which has no family');
    return datedNetwork.expected(network);
  },

  quote(network, request) {
    const { spots, time, state, moved = network.problem } = request;
    const scenario = { ...baseScenario(moved), spots, time };
    const answer = datedNetwork.quote(network, request);
    const warnings = answer.warnings.filter((warning) => warning !== OUTSIDE);
    if (isOutside(network, scenario)) warnings.unshift(OUTSIDE);
    if (!request.measures.includes('vega') || !bulkMeasures(network).includes('vega')) {
      return { ...answer, warnings };
    }
    const [{ vega }] = quoteScenarios(network, {
      scenarios: [scenario],
      measures: ['vega'],
      state,
    });
    return { ...answer, warnings, vega };
  },

  quoteBatch(network, request) {
    const base = baseScenario(network.problem);
    const outside = request.spots.map((spots) => isOutside(network, { ...base, spots }));
    return { ...datedNetwork.quoteBatch(network, request), outside };
  },

  quoteScenarios,
  bulkMeasures,
};
