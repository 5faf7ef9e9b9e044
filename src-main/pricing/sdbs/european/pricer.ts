import { FLAT_QUANTITIES, type Quantity } from '../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import type { ScenarioQuote } from '../../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../../src-shared/input/input-error.ts';
import { parameterCount } from '../../../network/engines/engine.ts';
import { withEuropeanRisk } from '../../european-risk.ts';
import { ensembleOf } from '../ensemble.ts';
import { corrected, hasContinuousGradient } from '../evaluation/correction.ts';
import { correctionWarnings, noErrorBar } from '../evaluation/error-bars.ts';
import { withEvaluator, type Locate } from '../evaluation/evaluator.ts';
import { firstOrder, greeksAt, locating, meanJets, type JetsAlong } from '../evaluation/greeks.ts';
import { formFor, isFamilyForm } from '../forms/choose.ts';
import type { Form } from '../forms/form.ts';
import { OUTSIDE, type NetworkKind, type UnitQuote } from '../network-kind.ts';
import type { UnitQuoteRequest, UnitScenarios } from '../network-kind.ts';
import { EuropeanCorrection } from './correction.ts';
import { jetsOf, ownGreeks, problemAt, type EuropeanNetwork } from './network.ts';
import { outsideTest } from './trained-region.ts';

/** Jet channels spent on one error bar, over all members: under a second's work. */
const ERROR_BAR_BUDGET = 2 ** 19;
const ON_CROSS_GAMMAS: Quantity[] = ['vega', 'correlationRisk'];

function formOf(stored: Pick<StoredNetwork, 'problem' | 'form'>): [FlatProblem<Option>, Form] {
  const { market, option } = stored.problem;
  if (isNote(option) || option.exercise) {
    const message = `${stored.form} is a form of European options, and this contract has dates`;
    throw new InputError('form', message);
  }
  return [{ market, option }, formFor({ market, option }, stored.form as Form['name'])];
}

function withMembers<Result>(
  stored: StoredNetwork,
  use: (members: EuropeanNetwork[]) => Result,
): Result {
  const [problem, form] = formOf(stored);
  return withEvaluator(stored, (evaluator) =>
    use(stored.models.map((it) => ({ problem, form, weights: Float64Array.from(it), evaluator }))),
  );
}

function quote(stored: StoredNetwork, request: UnitQuoteRequest): UnitQuote {
  const { spots, time, errorBar, moved = stored.problem } = request;
  const { activation } = stored;
  return withMembers({ ...stored, problem: moved }, (members) => {
    const isChecked = errorBar && hasContinuousGradient(activation);
    const usual = Math.max(ERROR_BAR_BUDGET / (spots.length + 2) / members.length, 2 ** 12);
    const paths = Math.max(usual * (request.effort ?? 1), 2 ** 10);
    const withRisk = request.measures.length > 0;
    const { spread: _, ...values } = ensembleOf(
      members.map((member, seed) =>
        corrected(
          ownGreeks(member, request, true),
          isChecked
            ? new EuropeanCorrection(member, request, { paths, seed, withRisk })
            : undefined,
        ),
      ),
    );
    const warnings = [
      ...(outsideTest(stored)(spots, time) ? [OUTSIDE] : []),
      ...(errorBar && !isChecked ? [noErrorBar(activation)] : []),
      ...(values.warnings ?? []),
      ...correctionWarnings(problemAt(members[0].problem, request), values),
    ];
    return { ...values, warnings };
  });
}

function valuesIn(members: EuropeanNetwork[], { scenarios, measures }: UnitScenarios): Greeks[] {
  const [{ problem, form }] = members;
  if (scenarios.length === 0) return [];
  const isFamily = isFamilyForm(form);
  const locate: Locate = isFamily
    ? (p) => (form.market = scenarios[p]).time
    : locating(scenarios, problem.market.spots);
  const along = meanJets(
    members.map(
      (member): JetsAlong =>
        (frame) =>
          jetsOf(member, frame, scenarios.length, locate),
    ),
  );
  const slopes = isFamily && measures.includes('vega') && firstOrder(along, scenarios, true);
  const rest = slopes ? measures.filter((measure) => measure !== 'vega') : measures;
  if (slopes && rest.every((measure) => measure === 'delta')) return slopes;
  const needsPairs = rest.some((measure) => ON_CROSS_GAMMAS.includes(measure));
  const withRisk = needsPairs || rest.includes('rho') || rest.includes('dividendRho');
  return greeksAt(along, scenarios, needsPairs ? [...rest, 'crossGamma'] : rest).map((own, p) => {
    const market = scenarios[p];
    const option = { maturity: problem.option.maturity - market.time };
    const row = withRisk ? withEuropeanRisk({ market, option }, { crossGamma: [], ...own }) : own;
    if (slopes) row.vega = slopes[p].vega;
    return row;
  });
}

function quoteScenarios(stored: StoredNetwork, request: UnitScenarios): ScenarioQuote[] {
  const isOutside = stored.ranges ? () => false : outsideTest(stored);
  const rows = withMembers(stored, (members) => valuesIn(members, request));
  return request.scenarios.map(({ spots, time }, p) =>
    Object.assign(rows[p], { outside: isOutside(spots, time) }),
  );
}

export const europeanNetwork: NetworkKind = {
  expected: (stored) => ({
    inputs: formOf(stored)[1].inputCount,
    numbers: parameterCount(stored.sizes),
  }),
  quote,
  quoteScenarios,
  bulkMeasures: () => FLAT_QUANTITIES,
};
