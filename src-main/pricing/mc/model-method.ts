import type { McSettings } from '../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, modelKindOf, type Market } from '../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../src-shared/finance/measures.ts';
import { withStrike } from '../../../src-shared/finance/payoff.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import { isNote, OPTIONS } from '../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { flatLike, hasSkew, modelOf } from '../../models/model.ts';
import { powerOfTwoBelow } from '../paths/chunks.ts';
import { joinParts, type GroupSums } from '../paths/group-sums.ts';
import { MODEL_RISK_COST, modelPathSeconds, tooManySteps } from '../paths/model-cost.ts';
import type { ModelSimulation } from '../paths/model-sampler.ts';
import { summariseModel } from '../paths/model-summary.ts';
import { EXERCISED } from '../paths/option-payments.ts';
import { datesOf } from '../paths/payments.ts';
import { REPLICATES } from '../paths/replicates.ts';
import { timeStepsOf } from '../paths/time-steps.ts';
import { samplingWarnings } from '../paths/warnings.ts';
import type { Order, Solver } from '../solver.ts';
import { outlookFrom } from './notes/outlook.ts';
import { fewPathsWarning } from './notes/warnings.ts';
import { planFrom, type McPlan } from './plan.ts';
import { pathCount, samplingSeconds, simulate, withSettings } from './run.ts';

/** By default a contract gets the paths that fit in about this long on one core, within bounds. */
const DEFAULT_SECONDS = 3;
const [LEAST_PATHS, MOST_PATHS] = [2 ** 14, 2 ** 22];
/** Smaller chunks would spend their time on sums. */
const LEAST_CHUNK = 4096;

type ModelOrder = Order<McSettings, Product, Market>;

function planOf({ problem, settings }: ModelOrder): McPlan {
  const { market, option } = problem;
  const pathSeconds = modelPathSeconds(problem, settings.timeSteps);
  const defaultPaths = powerOfTwoBelow(DEFAULT_SECONDS / pathSeconds, LEAST_PATHS, MOST_PATHS);
  const hasControl =
    option.type === 'basket' &&
    !!option.averaging &&
    modelKindOf(market) !== 'local-vol' &&
    option.weights.every((it) => it >= 0);
  const leastChunk = pathSeconds < 1e-5 ? LEAST_CHUNK : 256;
  return planFrom(
    {
      sampler: settings.sampler ?? 'sobol',
      defaultPaths,
      pathSeconds,
      leastChunk,
      replicates: REPLICATES,
    },
    { ...settings, controlVariate: hasControl && (settings.controlVariate ?? true) },
  );
}

export function pathSetupOf({
  problem,
  settings,
  measures,
}: Order<{ timeSteps?: number }, Product, Market>): Pick<
  ModelSimulation,
  'problem' | 'localVols' | 'timeSteps' | 'depth'
> {
  const { localVols } = modelOf(problem.market, problem.option.maturity);
  const depth = measures.includes('correlationRisk')
    ? 'pairs'
    : measures.some((it) => it !== 'crossGamma')
      ? 'risk'
      : 'greeks';
  return { problem, localVols, timeSteps: settings.timeSteps, depth };
}

/** Adds a note's outlook, an option's warnings, and the time steps that were taken. */
export function withPathReport(
  { problem, settings }: Order<{ timeSteps?: number }, Product, Market>,
  valuation: Valuation,
  { tally, paths }: { tally: number[]; paths: number },
): Valuation {
  const { market, option } = problem;
  const model = modelOf(market, option.maturity);
  const timeSteps =
    timeStepsOf(model, datesOf(problem, model).times, settings.timeSteps).times.length - 1;
  const found = isNote(option)
    ? fewPathsWarning(paths)
    : samplingWarnings(
        { market: flatLike(market, option.maturity), option: withStrike(option) },
        paths,
        Math.round(paths * tally[EXERCISED]),
      );
  const warnings = [...found, ...(valuation.warnings ?? [])];
  return {
    ...valuation,
    ...(isNote(option) && { outlook: outlookFrom(option, valuation.price, tally) }),
    ...(warnings.length > 0 && { warnings }),
    settings: { ...valuation.settings, ...(hasSkew(model) && { timeSteps }) },
  };
}

/** Any contract in which nobody has a choice, under any model. */
export const modelMonteCarlo: Solver<McSettings, GroupSums, Product, Market> = {
  threaded: true,
  handles: {
    models: MODEL_KINDS,
    products: [...OPTIONS, 'autocallable'],
    events: ['observation', 'daily knock-in', 'averaging', 'payment lag'],
    measures: RISK_MEASURES,
  },
  refuse: ({ problem, settings }) => tooManySteps(problem, settings),
  partCount: (order) => planOf(order).parts,
  coreSeconds: (order) =>
    0.05 +
    samplingSeconds(planOf(order), order.settings) *
      (order.measures.length > 0 ? 1 + MODEL_RISK_COST : 1),

  runPart(order, part, context) {
    const plan = planOf(order);
    const simulation = { ...pathSetupOf(order), plan, sampler: plan.sampler, seed: context.seed };
    return simulate({ ...simulation, kind: 'model' }, order.settings, part, context);
  },

  combine(order, parts) {
    const [plan, groups] = [planOf(order), joinParts(parts)];
    const { valuation, tally } = summariseModel(pathSetupOf(order), groups);
    if (order.settings.controlVariate && !plan.controlVariate) {
      valuation.warnings = [
        'This contract has no control variate on this market, so none was used.',
      ];
    }
    const settled = withSettings(valuation, plan, groups, order.settings);
    return { valuation: withPathReport(order, settled, { tally, paths: pathCount(plan, groups) }) };
  },
};
