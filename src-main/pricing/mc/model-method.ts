import type { McSettings } from '../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, modelKindOf, type Market } from '../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../src-shared/finance/measures.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import { isNote, OPTIONS } from '../../../src-shared/finance/products.ts';
import { powerOfTwoBelow, REPLICATES } from '../paths/chunks.ts';
import { joinParts, type GroupSums } from '../paths/group-sums.ts';
import { modelPathSeconds, modelSeconds, tooManySteps } from '../paths/model-cost.ts';
import { summariseModel } from '../paths/model-summary.ts';
import { likelySteps } from '../paths/time-steps.ts';
import type { Solver } from '../solver.ts';
import { depthOf, pathSetupOf, withPathReport, type PathOrder } from './model-report.ts';
import { planFrom, type McPlan } from './plan.ts';
import { pathCount, samplingSeconds, simulate, withSettings } from './run.ts';
import type { PriceEstimate } from './tolerance.ts';

/** By default a contract gets the paths that fit in about this long on one core. */
const DEFAULT_SECONDS = 1;
/** One with dearer paths gets up to this long, to come near this many. */
const [LONGEST_SECONDS, ENOUGH_PATHS] = [6, 2 ** 19];
const [LEAST_PATHS, MOST_PATHS] = [2 ** 14, 2 ** 22];
/** The usual steps leave about this share of the price, at worst. */
const STEP_ERROR = { note: 2e-5, option: 3e-4 };

function defaultPathsFor(pathSeconds: number): number {
  const affordable = Math.max(
    DEFAULT_SECONDS / pathSeconds,
    Math.min(LONGEST_SECONDS / pathSeconds, ENOUGH_PATHS),
  );
  const whole = powerOfTwoBelow(affordable, LEAST_PATHS, MOST_PATHS);
  return affordable >= 1.5 * whole && whole < MOST_PATHS ? 1.5 * whole : whole;
}

/** A tolerance that the usual steps might miss gets up to four times as many. */
function withSteps(order: PathOrder<McSettings>): PathOrder<McSettings> {
  const {
    problem: { market, option },
    settings,
  } = order;
  const { tolerance = 1, timeSteps } = settings;
  const finer = Math.min(
    Math.sqrt((2 * STEP_ERROR[isNote(option) ? 'note' : 'option']) / tolerance),
    4,
  );
  if (timeSteps || finer <= 1) return order;
  return {
    ...order,
    settings: {
      ...settings,
      timeSteps: Math.ceil(finer * likelySteps(market, 0, option.maturity)),
    },
  };
}

function planOf(order: PathOrder<McSettings>): McPlan {
  const { problem, settings } = withSteps(order);
  const { market, option } = problem;
  const pathSeconds = modelPathSeconds(problem, settings.timeSteps);
  const hasControl =
    option.type === 'basket' &&
    !!option.averaging &&
    modelKindOf(market) !== 'local-vol' &&
    option.weights.every((it) => it >= 0);
  const costs = {
    sampler: settings.sampler ?? 'sobol',
    defaultPaths: defaultPathsFor(pathSeconds),
    pathSeconds,
    // Smaller chunks would spend their time on sums.
    leastChunk: powerOfTwoBelow(0.05 / pathSeconds, 256, 2 ** 14),
    replicates: REPLICATES,
  };
  return planFrom(costs, {
    ...settings,
    controlVariate: hasControl && (settings.controlVariate ?? true),
  });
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
  refuse: (order) => tooManySteps(order.problem, withSteps(order).settings),
  partCount: (order) => planOf(order).parts,

  coreSeconds(order) {
    const [plan, { settings }] = [planOf(order), withSteps(order)];
    const samples = samplingSeconds(plan, settings) / plan.sampleSeconds;
    const paths = samples * (plan.antithetic ? 2 : 1);
    return modelSeconds(order.problem, {
      paths,
      timeSteps: settings.timeSteps,
      depth: depthOf(order),
    });
  },

  runPart(order, part, context) {
    const [plan, setup] = [planOf(order), pathSetupOf(withSteps(order))];
    const estimate: PriceEstimate = (groups) => {
      const { valuation, bias } = summariseModel({ ...setup, depth: 'greeks' }, groups);
      return { price: valuation.price, error: valuation.stderr.price, bias };
    };
    const simulation = { ...setup, plan, sampler: plan.sampler, seed: context.seed };
    return simulate({ ...simulation, kind: 'model' }, order.settings, part, context, estimate);
  },

  combine(order, parts) {
    const [plan, groups] = [planOf(order), joinParts(parts)];
    const { valuation, tally, bias } = summariseModel(pathSetupOf(order), groups);
    if (order.settings.controlVariate && !plan.controlVariate) {
      (valuation.warnings ??= []).push(
        'This contract has no control variate on this market, so none was used.',
      );
    }
    const settled = withSettings(valuation, plan, groups, order.settings, bias);
    return {
      valuation: withPathReport(withSteps(order), settled, {
        tally,
        paths: pathCount(plan, groups),
      }),
    };
  },
};
