import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { baseScenario } from '../../../../src-shared/finance/scenario-check.ts';
import { fullRanges, isInRanges } from '../../../../src-shared/finance/scenario-ranges.ts';
import type { FullScenario } from '../../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../../src-shared/input/input-error.ts';
import { europeanNetwork } from '../european-pricer.ts';
import { OUTSIDE, type NetworkKind } from '../network-kind.ts';
import { familyGreeks } from './quote-scenarios.ts';

/** Yields that move apart shift the forwards against each other. Training reaches this much further. */
const YIELD_MARGIN = 0.1;

/** Any rate, strike and time is inside, and so are yields that move together. */
function isOutside(
  { problem, ranges = fullRanges({}) }: StoredNetwork,
  scenario: FullScenario,
): boolean {
  if (!isInRanges(problem, ranges, scenario)) return true;
  const { market, option } = problem;
  if (scenario.dividends === market.dividends) return false;
  const left = option.maturity - scenario.time;
  const moves = scenario.spots.map(
    (spot, i) =>
      Math.log(spot / market.spots[i]) - (scenario.dividends[i] - market.dividends[i]) * left,
  );
  const widest = Math.log((1 + ranges.spot) / (1 - ranges.spot)) + YIELD_MARGIN;
  return Math.max(...moves) - Math.min(...moves) > widest;
}

const scenarioAt = (problem: FlatProblem, spots: number[], time: number): FullScenario => ({
  ...baseScenario(problem),
  spots,
  time,
});

/** In any one market a family is a European network like another, so that kind's pricer serves. */
export const familyNetwork: NetworkKind = {
  expected(network) {
    if (!network.ranges) throw new InputError('ranges', 'is required for a family');
    return europeanNetwork.expected(network);
  },

  quote(network, request) {
    const problem = request.moved ?? network.problem;
    const scenario = scenarioAt(problem, request.spots, request.time);
    const answer = europeanNetwork.quote({ ...network, problem }, request);
    const warnings = answer.warnings.filter((warning) => warning !== OUTSIDE);
    if (isOutside(network, scenario)) warnings.unshift(OUTSIDE);
    if (!request.measures.includes('vega')) return { ...answer, warnings };
    return { ...answer, warnings, vega: familyGreeks(network, [scenario], ['vega'])[0].vega };
  },

  quoteBatch(network, request) {
    const { spots, times } = request;
    const outside = spots.map((point, p) =>
      isOutside(network, scenarioAt(network.problem, point, times[times.length > 1 ? p : 0])),
    );
    return { ...europeanNetwork.quoteBatch(network, request), outside };
  },

  quoteScenarios: (network, { scenarios, measures }) =>
    familyGreeks(network, scenarios, measures).map((row, p) =>
      Object.assign(row, { outside: isOutside(network, scenarios[p]) }),
    ),
};
