import type { SdbsSettings } from '../../../src-shared/method-settings.ts';
import { withStrike } from '../../../src-shared/payoff.ts';
import type { Problem } from '../../../src-shared/problem.ts';
import type { Architecture } from './engines/engine.ts';
import type { Form } from './forms/form.ts';

/** Settings with every default filled in. */
export type Plan = Required<Omit<SdbsSettings, 'method' | 'label'>>;

/** Whether the price, up to its scale, depends on time and one other number. */
function isOneFactor({ market, option }: Problem): boolean {
  const contract = withStrike(option);
  if (market.spots.length === 1 || contract.type === 'geometric') return true;
  return contract.type === 'basket' && market.spots.length === 2 && contract.strike === 0;
}

function tunedEpochs(problem: Problem): number {
  if (isOneFactor(problem)) return 5_000;
  return problem.market.spots.length <= 12 ? 12_000 : 8_000;
}

export function planFor(problem: Problem, settings: SdbsSettings): Plan {
  const recipe = settings.recipe ?? 'tuned';
  const tuned = recipe === 'tuned';
  const epochs = settings.epochs ?? (tuned ? tunedEpochs(problem) : 5_000);
  const batch = settings.batch ?? (tuned ? 1024 : 32);
  const timeSteps = settings.timeSteps ?? 200;
  const optimizer = settings.optimizer ?? (tuned ? 'soap' : 'adam');
  // The correction takes about a fifth of the training's time, within bounds.
  const points = epochs * batch * (tuned ? 1 : timeSteps);
  const samples = 2 ** Math.min(Math.max(Math.round(Math.log2(points / 12)), 13), tuned ? 20 : 18);
  return {
    recipe,
    epochs,
    batch,
    models: settings.models ?? 1,
    timeSteps,
    hidden: settings.hidden ?? [35, 35, 35, 35],
    activation: settings.activation ?? 'softplus',
    pdeWeight: settings.pdeWeight ?? 1,
    terminalWeight: settings.terminalWeight ?? timeSteps / 20,
    optimizer,
    learningRate: settings.learningRate ?? (optimizer === 'soap' ? 1e-2 : 1e-3),
    standardize: settings.standardize ?? false,
    estimateSteps: settings.estimateSteps ?? (tuned ? 0 : Math.min(1000, Math.ceil(epochs / 5))),
    correctionSamples: settings.correctionSamples ?? samples,
    engine: settings.engine ?? 'auto',
  };
}

/** The plan as a result shows it, without the settings that its recipe has no use for. */
export function settingsInForce(plan: Plan): Record<string, unknown> {
  const idle = plan.recipe === 'tuned' ? ['timeSteps', 'terminalWeight', 'standardize'] : [];
  return Object.fromEntries(Object.entries(plan).filter(([name]) => !idle.includes(name)));
}

export function formName(plan: Plan): Form['name'] {
  if (plan.recipe === 'tuned') return 'tuned';
  return plan.standardize ? 'standardized' : 'raw';
}

export function architectureOf(plan: Plan, form: Form): Architecture {
  return { sizes: [form.inputCount, ...plan.hidden, 1], activation: plan.activation };
}
