import { withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { fullRanges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { FamilyLoss } from './family-loss.ts';
import { familySize } from './family-size.ts';
import { suitsRainbowFamily } from '../forms/rainbow-family.ts';
import { suitsExtremeForm } from '../forms/released/extreme.ts';
import { paperStepsLoss, terminalPointsAStep } from './paper-steps.ts';
import { paperRecipe } from './paper.ts';
import type { Recipe, TrainingPlan } from './recipe.ts';
import { tunedRecipe } from './tuned.ts';

/** Whether the price, up to its scale, depends on time and one other number. */
function isOneFactor({ market, option }: FlatProblem<Option>): boolean {
  const contract = withStrike(option);
  if (market.spots.length === 1 || contract.type === 'geometric') return true;
  return contract.type === 'basket' && market.spots.length === 2 && contract.strike === 0;
}

export function isRainbowOfThree({ market, option }: FlatProblem<Option>): boolean {
  return market.spots.length === 3 && !('weights' in option);
}

/** For the same work, many steps of a narrow network on a small batch gave the least residual. */
function tunedSize(problem: FlatProblem<Option>): Pick<TrainingPlan, 'epochs' | 'hidden'> {
  if (isOneFactor(problem)) return { epochs: 8_000, hidden: [20, 20, 20, 20] };
  const { vols } = problem.market;
  if (suitsExtremeForm(problem)) return { epochs: 7_000, hidden: [48, 24, 24, 24] };
  if (vols.length > 4) return { epochs: 13_000, hidden: [56, 28, 28, 28] };
  // The further the assets can move, the more the network has to add to a normal smoothing.
  const isWild = Math.max(...vols) * Math.sqrt(problem.option.maturity) > 0.5;
  const hidden = [32, 28, 28, 28, 28];
  if (isRainbowOfThree(problem)) return { epochs: isWild ? 6_500 : 5_000, hidden };
  return { epochs: isWild ? 18_000 : 12_000, hidden };
}

const tuned: Recipe = {
  defaults: (problem, { ranges }) => ({
    batch: 256,
    optimizer: 'soap',
    soapRate: ranges || suitsExtremeForm(problem) ? 3e-2 : 2e-2,
    // At this accuracy, a straight descent leaves the last steps too coarse.
    decay: 'quadratic',
    // The loss is too even for its lowest value to mean much.
    keep: 'last',
    ...(ranges ? familySize(problem, fullRanges(ranges)) : tunedSize(problem)),
  }),
  estimateSteps: () => 0,
  idle: () => ['timeSteps', 'terminalWeight', 'standardize', 'lossOn', 'terminalPoints'],
  fault: ({ pdeWeight }) =>
    pdeWeight === 0
      ? 'With pdeWeight 0 the tuned recipe has no loss, so nothing can be learned.'
      : undefined,
  outputScale: 0.1,
  formName(problem, { ranges }) {
    if (ranges) return suitsRainbowFamily(problem) ? 'rainbow-family' : 'family';
    return suitsExtremeForm(problem) ? 'extreme' : 'tuned';
  },
  loss: (problem, form, plan, seed) =>
    plan.ranges
      ? new FamilyLoss(problem, plan.ranges, plan, seed)
      : tunedRecipe(problem, form, plan, seed),
  pointsAnEpoch: ({ batch }) => batch,
  inputSeconds: (numbers) => 4e-7 + 2e-8 * numbers,
  correctionPoints: 3,
  usualError: 1e-8,
};

const paper: Recipe = {
  defaults: (_, { lossOn }) => ({
    epochs: 5_000,
    hidden: [35, 35, 35, 35],
    batch: lossOn === 'steps' ? 128 : 32,
    optimizer: 'adam',
    soapRate: 1e-2,
    decay: 'linear',
    keep: 'best',
  }),
  estimateSteps: (epochs) => Math.min(1000, Math.ceil(epochs / 5)),
  idle: ({ lossOn }) => (lossOn === 'steps' ? [] : ['terminalPoints']),
  outputScale: 1,
  formName: (_, { standardize }) => (standardize ? 'standardized' : 'raw'),
  loss: (problem, form, plan, seed) =>
    (plan.lossOn === 'steps' ? paperStepsLoss : paperRecipe)(problem, form, plan, seed),
  pointsAnEpoch: (plan) =>
    plan.batch * (plan.lossOn === 'steps' ? 2 + terminalPointsAStep(plan) : plan.timeSteps),
  inputSeconds: (numbers) => 5e-8 + 2e-9 * numbers,
  correctionPoints: 6,
  usualError: 1e-4,
};

export const RECIPES: Record<TrainingPlan['recipe'], Recipe> = { tuned, paper };
