import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import type { Frame } from '../../../network/jets.ts';
import { withEuropeanRisk } from '../../european-risk.ts';
import type { Evaluator, Locate } from '../evaluation/evaluator.ts';
import { firstOrder, greeksAt, locating, WITH_CROSS_GAMMAS } from '../evaluation/greeks.ts';
import type { JetsAlong, Point } from '../evaluation/greeks.ts';
import { isFamilyForm } from '../forms/choose.ts';
import type { Form } from '../forms/form.ts';

/** One member in its form: the price as a function of time and spots. */
export interface EuropeanNetwork {
  problem: FlatProblem<Option>;
  form: Form;
  weights: Float64Array;
  evaluator: Evaluator;
}

export function jetsOf(
  { form, weights, evaluator }: EuropeanNetwork,
  frame: Frame,
  count: number,
  locate: Locate,
): Float64Array {
  return evaluator.jets(form, weights, frame, count, locate);
}

/** The problem as it stands at other spots and a later time. */
export function problemAt(
  { market, option }: FlatProblem<Option>,
  { spots, time }: Point,
): FlatProblem<Option> {
  return { market: { ...market, spots }, option: { ...option, maturity: option.maturity - time } };
}

/** A family's vega is its own slope in each vol. Any other risk follows from the gammas. */
export function ownGreeks(network: EuropeanNetwork, point: Point, withRisk: boolean): Greeks {
  const locate = locating([point], network.problem.market.spots);
  const along: JetsAlong = (frame) => jetsOf(network, frame, 1, locate);
  const [own] = greeksAt(along, [point], withRisk ? WITH_CROSS_GAMMAS : ['gamma', 'theta']);
  const all = withEuropeanRisk(problemAt(network.problem, point), own);
  if (withRisk && isFamilyForm(network.form)) all.vega = firstOrder(along, [point], true)[0].vega;
  return all;
}
