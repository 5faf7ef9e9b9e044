import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { fullRanges, type Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import type { Architecture } from '../../../network/engines/engine.ts';
import { tooManyWeights } from '../cost.ts';
import type { Subject } from './model/stand-in.ts';
import { formsFor, periodSize } from './period-networks.ts';
import { difficultyOf } from './training/step-shares.ts';

/** Settings with every default filled in. `epochs` counts the steps of all periods together. */
export type DatedPlan = Required<
  Pick<
    SdbsSettings,
    | 'epochs'
    | 'batch'
    | 'models'
    | 'hidden'
    | 'activation'
    | 'pdeWeight'
    | 'terminalWeight'
    | 'optimizer'
    | 'learningRate'
    | 'correctionSamples'
    | 'engine'
  >
> & { ranges?: Ranges; timeSteps?: number };

/** The first that can be stored is taken. */
const NARROWER = [
  [24, 20, 20],
  [16, 16, 16],
  [12, 12, 12],
  [8, 8, 8],
];

const rounded = (value: number, step: number): number =>
  step * Math.max(1, Math.round(value / step));

/** For ten periods. For the same work, many steps of a narrow network leave the least variance. */
function usualSize({ market, option }: FlatProblem): {
  steps: number;
  paths: number;
  hidden: number[];
} {
  const assets = market.spots.length;
  const hidden = NARROWER[0];
  if (isNote(option)) return { steps: 46_000, paths: 75_000, hidden };
  const fewer = Math.min(1, 10 / assets);
  switch (difficultyOf(option)) {
    case 'even':
      return { steps: 16_000, paths: 50_000 * fewer, hidden };
    case 'late':
      return { steps: 40_000 * fewer ** 0.4, paths: 65_000 * fewer ** 0.7, hidden };
    case 'early':
      return { steps: 42_000 * fewer ** 0.4, paths: 75_000 * fewer ** 0.7, hidden: [28, 24, 24] };
  }
}

/** The same under a model, where a point and a path cost more. A European option has one period to learn. */
function modelSize(problem: FlatProblem): ReturnType<typeof usualSize> {
  const { market, option } = problem;
  const { steps, paths, hidden } = usualSize(problem);
  if (isNote(option)) return { steps: 32_000, paths: 100_000, hidden };
  if (option.exercise) return { steps: Math.min(steps, 0.4 * steps + 12_000), paths, hidden };
  const assets = Math.max(market.spots.length, 4);
  return { steps: 14_000 * (4 / assets) ** 0.5, paths: 200_000 / assets, hidden };
}

/**
 * A family has many markets to learn, and its own prices are what it is for. Their error is mostly
 * the residual's mean, which a lower rate and a heavier residual both reduce.
 */
const familySize = ({ option }: FlatProblem): Partial<DatedPlan> & { steps: number } => ({
  steps: isNote(option) ? 150_000 : 80_000,
  batch: 128,
  hidden: [40, 32, 32],
  pdeWeight: 3,
  learningRate: 6e-3,
});

export function datedPlan(subject: Subject, periods: number, settings: SdbsSettings): DatedPlan {
  const { problem, model } = subject;
  const optimizer = settings.optimizer ?? 'soap';
  const models = settings.models ?? 1;
  const ranges = settings.ranges && fullRanges(settings.ranges);
  // The kernel shares points among its threads 64 at a time, which pays only on many assets.
  const batch = problem.market.spots.length > 10 ? 128 : 64;
  const plain = {
    ...(model ? modelSize : usualSize)(problem),
    batch,
    pdeWeight: 1,
    learningRate: 2e-2,
  };
  const usual = { ...plain, ...(ranges && familySize(problem)) };
  const forms = formsFor({ ...subject, ranges });
  const fits = (hidden: number[]): boolean =>
    !tooManyWeights(models * periods * periodSize(forms, [forms.inputCount, ...hidden, 1]));
  const steps = usual.steps * Math.min(Math.max(periods / 10, 0.5), 20) ** 0.45;
  const epochs = settings.epochs ?? rounded(steps, 1000);
  // A shorter training gets fewer paths, so that the paths never take most of the time.
  const length = settings.tolerance ? epochs / steps : Math.min(1, epochs / steps);
  // The tie form leaves so small a gap between the bounds that their noise is most of the interval.
  const more = subject.form === 'dated-tie' ? 1.6 : 1;
  const paths = more * usual.paths * length * Math.min(10 / periods, 1.5) ** 0.7;
  return {
    epochs: Math.max(epochs, periods),
    batch: settings.batch ?? usual.batch,
    models,
    hidden: settings.hidden ?? [usual.hidden, ...NARROWER].find(fits) ?? usual.hidden,
    activation: settings.activation ?? 'tanh',
    pdeWeight: settings.pdeWeight ?? usual.pdeWeight,
    terminalWeight: settings.terminalWeight ?? 1,
    optimizer,
    learningRate: settings.learningRate ?? (optimizer === 'adam' ? 2e-3 : usual.learningRate),
    correctionSamples: settings.correctionSamples ?? rounded(paths, 2048),
    engine: settings.engine ?? 'auto',
    ...(ranges && { ranges }),
    ...(model && settings.timeSteps && { timeSteps: settings.timeSteps }),
  };
}

export function architectureOf(subject: Subject, plan: DatedPlan): Architecture {
  return {
    sizes: [formsFor({ ...subject, ranges: plan.ranges }).inputCount, ...plan.hidden, 1],
    activation: plan.activation,
  };
}
