import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import { baseScenario } from '../../../../src-shared/finance/scenario-check.ts';
import { fullRanges, isInRanges } from '../../../../src-shared/finance/scenario-ranges.ts';
import type { FullScenario } from '../../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../../src-shared/input/input-error.ts';
import { OUTSIDE, type NetworkKind } from '../network-kind.ts';

/** Yields that move apart shift the forwards against each other. Training reaches this much further. */
const YIELD_MARGIN = 0.1;

/** Any rate, strike and time that the network follows is inside, and so are yields that move together. */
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

/**
 * In any one market a family is a network like another, so that kind's pricer serves. Its trained
 * region is its ranges, and its vega is its own slope in each vol.
 */
export function familyOf(kind: NetworkKind): NetworkKind {
  return {
    ...kind,
    expected(network) {
      if (!network.ranges) throw new InputError('ranges', 'is required for a family');
      if (network.dates) {
        throw new InputError('dates', 'is for an American option, which has no family');
      }
      return kind.expected(network);
    },

    quote(network, request) {
      const { spots, time, state, moved = network.problem } = request;
      const scenario = { ...baseScenario(moved), spots, time };
      const answer = kind.quote(network, request);
      answer.warnings = answer.warnings.filter((warning) => warning !== OUTSIDE);
      if (isOutside(network, scenario)) answer.warnings.unshift(OUTSIDE);
      if (request.measures.includes('vega') && kind.bulkMeasures(network).includes('vega')) {
        const asked = { scenarios: [scenario], measures: ['vega' as const], state };
        answer.vega = kind.quoteScenarios(network, asked)[0].vega;
      }
      return answer;
    },

    quoteScenarios(network, request) {
      const rows = kind.quoteScenarios(network, request);
      rows.forEach((row, p) => (row.outside = isOutside(network, request.scenarios[p])));
      return rows;
    },
  };
}
