import type { SdbsSettings } from '../../../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../../../src-shared/finance/problem.ts';
import { fullRanges } from '../../../src-shared/finance/scenario-ranges.ts';
import type { Architecture } from '../../network/engines/engine.ts';
import { formFor } from './forms/choose.ts';
import type { Form } from './forms/form.ts';
import type { TrainingPlan } from './recipes/recipe.ts';
import { RECIPES } from './recipes/recipes.ts';

export type { TrainingPlan };

export function planFor(problem: FlatProblem<Option>, settings: SdbsSettings): TrainingPlan {
  const name = settings.recipe ?? 'tuned';
  const recipe = RECIPES[name];
  const usual = recipe.defaults(problem, settings);
  const ranges = settings.ranges && fullRanges(settings.ranges);
  const { epochs = usual.epochs, batch = usual.batch, optimizer = usual.optimizer } = settings;
  const { timeSteps = 200, lossOn = 'paths', terminalPoints = 4 * batch } = settings;
  // The correction takes about a fifth of the training's time, within bounds.
  const points = epochs * recipe.pointsAnEpoch({ batch, timeSteps, lossOn, terminalPoints });
  const samples = 2 ** Math.min(Math.max(Math.round(Math.log2(points / 16)), 13), ranges ? 17 : 18);
  return {
    recipe: name,
    epochs,
    batch,
    models: settings.models ?? 1,
    timeSteps,
    hidden: settings.hidden ?? usual.hidden,
    activation: settings.activation ?? 'softplus',
    pdeWeight: settings.pdeWeight ?? 1,
    terminalWeight: settings.terminalWeight ?? timeSteps / 20,
    optimizer,
    learningRate: settings.learningRate ?? (optimizer === 'adam' ? 1e-3 : usual.soapRate),
    standardize: settings.standardize ?? false,
    lossOn,
    terminalPoints,
    decay: settings.decay ?? usual.decay,
    keep: settings.keep ?? usual.keep,
    estimateSteps: settings.estimateSteps ?? recipe.estimateSteps(epochs),
    correctionSamples: settings.correctionSamples ?? samples,
    engine: settings.engine ?? 'auto',
    ...(ranges && { ranges }),
  };
}

/** The plan as a result shows it, without the settings that its recipe has no use for. */
export function settingsInForce(plan: TrainingPlan): Record<string, unknown> {
  const idle: string[] = RECIPES[plan.recipe].idle(plan);
  return Object.fromEntries(Object.entries(plan).filter(([name]) => !idle.includes(name)));
}

export function formName(problem: FlatProblem<Option>, plan: TrainingPlan): Form['name'] {
  return RECIPES[plan.recipe].formName(problem, plan);
}

export function shapeOf(problem: FlatProblem<Option>, plan: TrainingPlan): number[] {
  return architectureOf(plan, formFor(problem, formName(problem, plan))).sizes;
}

export function architectureOf(plan: TrainingPlan, form: Form): Architecture {
  return { sizes: [form.inputCount, ...plan.hidden, 1], activation: plan.activation };
}
