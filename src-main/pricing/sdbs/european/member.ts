import { BASIC_MEASURES, buildGreeks } from '../../../../src-shared/finance/measures.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../../math/random.ts';
import { withEuropeanRisk } from '../../european-risk.ts';
import type { RunContext } from '../../solver.ts';
import type { Estimate, Member } from '../ensemble.ts';
import { hasContinuousGradient } from '../evaluation/correction.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { formFor } from '../forms/choose.ts';
import { isRainbowOfThree } from '../recipes/recipes.ts';
import { formName, type TrainingPlan } from '../settings.ts';
import { trainMember, type Stage } from '../trainer.ts';
import { EuropeanCorrection } from './correction.ts';
import { ownGreeks } from './network.ts';
import { flatTraining } from './training.ts';

export const isChecked = ({ correctionSamples, activation }: TrainingPlan): boolean =>
  correctionSamples > 0 && hasContinuousGradient(activation);

/** The paper's estimation pass trains on, and averages the outputs. Its mean weights are kept. */
export function estimationPass(
  weights: Float64Array,
  assets: number,
  greeksToday: () => Greeks,
  blocks: number,
): Stage & { averaged(last: Greeks): Greeks } {
  const means = new Float64Array(2 * assets + 2);
  const meanWeights = new Float64Array(weights.length);
  return {
    blocks,
    state: [means, meanWeights],
    async addBlock(number, trainOn) {
      await trainOn();
      const own = greeksToday();
      const values = BASIC_MEASURES.flatMap((name) => own[name]);
      values.forEach((value, k) => (means[k] += Number(value) / blocks));
      weights.forEach((value, k) => (meanWeights[k] += value / blocks));
      if (number === blocks - 1) weights.set(meanWeights);
    },
    averaged(last) {
      if (blocks === 0) return last;
      let next = 0;
      const own = buildGreeks(assets, [], () => means[next++]);
      const crossGamma = last.crossGamma?.map((row, i) => row.with(i, own.gamma[i]));
      return { ...own, ...(crossGamma && { crossGamma }) };
    },
  };
}

/** Trains, estimates and corrects member number `index`. */
export async function buildMember(
  problem: FlatProblem<Option>,
  plan: TrainingPlan,
  index: number,
  context: RunContext,
  withRisk: boolean,
): Promise<Member> {
  const seed = deriveSeed(context.seed, index);
  const form = formFor(problem, formName(problem, plan));
  const training = flatTraining(problem, form, plan, seed);
  const evaluator = new Evaluator(training.architecture, context.threads);
  const network = { problem, form, weights: training.weights(), evaluator };
  const today = { spots: problem.market.spots, time: 0 };
  const sampling = { paths: plan.correctionSamples, seed: deriveSeed(seed, 2), withRisk };
  const pass = estimationPass(
    network.weights,
    today.spots.length,
    () => ownGreeks(network, today, false),
    plan.estimateSteps,
  );
  const correction = isChecked(plan) ? new EuropeanCorrection(network, today, sampling) : undefined;
  // The first release's checkpoints of these have the same arrays, but count a longer training. One
  // more array keeps them from fitting, so the member starts afresh.
  if (plan.recipe === 'tuned' && isRainbowOfThree(problem)) {
    (correction ?? pass).state.push(new Float64Array(1));
  }
  const estimate = (): Estimate => {
    const own = ownGreeks(network, today, withRisk);
    return {
      ...correction?.result(own),
      own: pass.blocks > 0 ? withEuropeanRisk(problem, pass.averaged(own)) : own,
    };
  };
  const stages = correction ? [pass, correction] : [pass];
  try {
    const stagesShare = pass.blocks > 0 ? 0.25 : 0.15;
    return await trainMember({ index, plan, training, stages, stagesShare, estimate }, context);
  } finally {
    evaluator.dispose();
  }
}
