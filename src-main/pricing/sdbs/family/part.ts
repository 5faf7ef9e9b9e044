import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { baseScenario } from '../../../../src-shared/finance/scenario-check.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { deriveSeed } from '../../../math/random.ts';
import type { Architecture } from '../../../network/engines/engine.ts';
import type { RunContext } from '../../solver.ts';
import { Corrector, hasContinuousGradient } from '../evaluation/correction.ts';
import { estimateFrom } from '../evaluation/error-bars.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { Differentiator } from '../evaluation/greeks.ts';
import { correctedRisk, ownRisk } from '../evaluation/risk.ts';
import { Surface } from '../evaluation/surface.ts';
import { buildMember, type Member } from '../member.ts';
import { shapeOf, type TrainingPlan } from '../settings.ts';
import { familyForm } from '../forms/released/family/form.ts';
import { MEASURED_SCENARIOS, missIn, pointsEach } from './measured-error.ts';
import { familyGreeks } from './quote-scenarios.ts';

export type Values = Pick<Member, 'own' | 'corrected' | 'risk'>;

/** One trained model of a family. It is also the checkpoint, once the training is over. */
export interface FamilyPart {
  model: Member;
  /** What it misses in each of the measured scenarios. */
  misses: number[];
  /** Its values in each of the cases that share the training. */
  cases: Values[];
}

export interface FamilyOrder {
  problem: FlatProblem<Option>;
  cases: FlatProblem<Option>[];
  plan: TrainingPlan & { ranges: Ranges };
  withRisk: boolean;
}

export const isChecked = ({ correctionSamples, activation }: TrainingPlan): boolean =>
  correctionSamples > 0 && hasContinuousGradient(activation);

/** Cases share the samples of four error bars, down to a least number each. */
export const caseSamples = ({ plan, cases }: FamilyOrder): number =>
  Math.min(plan.correctionSamples, Math.max((4 * plan.correctionSamples) / cases.length, 2 ** 13));

/** The share of the time that comes after the training, for progress alone. */
const MEASURING_SHARE = 0.1;

/** Vega as every quote of a family gives it: the network's own slope in each vol. */
function setVega(
  values: Values,
  problem: FlatProblem<Option>,
  shape: Architecture,
  weights: number[],
): void {
  if (!values.risk) return;
  const network = { ...shape, problem, models: [weights] };
  values.risk.own.vega = familyGreeks(network, [baseScenario(problem)], ['vega'])[0].vega;
}

function valuesIn(
  surface: Surface,
  parameters: Float64Array,
  order: FamilyOrder,
  seed: number,
): Values {
  const { problem } = surface;
  const { spots } = problem.market;
  const differentiator = new Differentiator(surface);
  const [own] = differentiator.all(parameters, { spots: [spots], times: [0] });
  const hessian = order.withRisk ? differentiator.crossGamma(parameters, spots, 0) : undefined;
  const values: Values = { own, risk: hessian && { own: ownRisk(problem, own, hessian) } };
  if (!isChecked(order.plan)) return values;
  const corrector = new Corrector(surface, spots, 0, caseSamples(order), seed, order.withRisk);
  for (let block = 0; block < corrector.blocks; block++) corrector.addBlock(parameters, block);
  const misses = corrector.replicates(parameters);
  if (hessian && values.risk)
    values.risk.corrected = correctedRisk(problem, own, hessian, corrector, misses);
  return { ...values, corrected: estimateFrom(problem, own, misses) };
}

function isPart(checkpoint: unknown): checkpoint is FamilyPart {
  const { model, misses, cases } = (checkpoint ?? {}) as Partial<FamilyPart>;
  return Array.isArray(model?.parameters) && Array.isArray(misses) && Array.isArray(cases);
}

/** Trains model number `index`, measures it over the ranges, and values the cases. */
export async function buildPart(
  order: FamilyOrder,
  index: number,
  context: RunContext,
): Promise<FamilyPart> {
  const { problem, plan, cases } = order;
  const { checkpoint, threads } = context;
  const training: RunContext = {
    ...context,
    progress: (fraction, snapshot) => context.progress(fraction * (1 - MEASURING_SHARE), snapshot),
  };
  const part: FamilyPart = isPart(checkpoint)
    ? checkpoint
    : {
        model: await buildMember(problem, plan, index, training, order.withRisk),
        misses: [],
        cases: [],
      };
  const shape = { sizes: shapeOf(problem, plan), activation: plan.activation };
  const parameters = Float64Array.from(part.model.parameters);
  setVega(part.model, problem, shape, part.model.parameters);
  const scenarios = isChecked(plan) ? MEASURED_SCENARIOS : 0;
  const report = (): Promise<void> => {
    const share = (part.misses.length + 10 * part.cases.length) / (scenarios + 10 * cases.length);
    return context.progress(1 - MEASURING_SHARE * (1 - share), () => part);
  };

  const points = pointsEach(plan.correctionSamples);
  const family = { problem, ranges: plan.ranges, seed: deriveSeed(context.seed, 0, 1), points };
  const evaluator = new Evaluator(shape, threads);
  try {
    while (part.misses.length < scenarios) {
      part.misses.push(missIn(evaluator, parameters, family, part.misses.length));
      await report();
    }
  } finally {
    evaluator.dispose();
  }
  for (const one of cases.slice(part.cases.length)) {
    const surface = new Surface(one, familyForm(one), shape, threads);
    try {
      const seed = deriveSeed(context.seed, index, 2, part.cases.length);
      const values = valuesIn(surface, parameters, order, seed);
      setVega(values, one, shape, part.model.parameters);
      part.cases.push(values);
    } finally {
      surface.dispose();
    }
    await report();
  }
  return part;
}
