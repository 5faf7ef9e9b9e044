import { FLAT_QUANTITIES, riskMeasuresOf } from '../../src-shared/finance/measures.ts';
import { problemIn, scenarioChecker } from '../../src-shared/finance/scenario-check.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';
import { reference } from '../sdbs/support.ts';

export const numbersOf = (greeks) =>
  FLAT_QUANTITIES.flatMap((name) => [greeks[name] ?? []].flat(2));

/** The closed form or quadrature, in a scenario's own market. */
export function truthIn(problem, scenario, measures) {
  const full = scenarioChecker({ problem, fixed: {} })(scenario);
  return reference(afterTime(problemIn(problem, full), full.time), riskMeasuresOf(measures));
}
