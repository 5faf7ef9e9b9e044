import type { SdbsSettings } from '../../../src-shared/experiment/method-settings.ts';
import type { Market } from '../../../src-shared/finance/market.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import type { Solver } from '../solver.ts';
import { datedPlan } from './dated/plan.ts';
import { isAmerican, schedulesOf } from './dated/schedules.ts';
import { datedSdbs } from './dated/solver.ts';
import { europeanSdbs } from './european/solver.ts';
import { RECIPES } from './recipes/recipes.ts';
import { planFor } from './settings.ts';
import { withTolerance } from './tolerance.ts';

/** So short a training lacks steps and not points: a quarter of the batch does as well. */
const SHORT_ROUND = 2_500;

const european = withTolerance(europeanSdbs, {
  usual(problem, settings) {
    const { epochs, recipe } = planFor(problem, settings);
    return { epochs, error: RECIPES[recipe].usualError };
  },
  roundDefaults(problem, settings) {
    const { recipe, epochs, correctionSamples } = planFor(problem, settings);
    const isShort = recipe === 'tuned' && epochs <= SHORT_ROUND && problem.market.spots.length <= 4;
    return isShort ? { batch: settings.batch ?? 64, correctionSamples } : {};
  },
  order: 2.2,
  // Rounds are cheap here, so the error itself, and not just its standard error, can be within.
  margin: 6,
});

const dated = withTolerance(datedSdbs, {
  usual(problem, settings) {
    const schedules = schedulesOf({ problem, settings });
    const periods = schedules.reduce((total, it) => total + it.periods, 0);
    if (settings.recipe === 'paper')
      return { epochs: schedules[0].plan.epochs, error: RECIPES.paper.usualError };
    return { epochs: datedPlan(schedules[0].subject, periods, settings).epochs, error: 1e-5 };
  },
  order: 1.3,
  margin: 2.5,
  // Extrapolation doubles one error and adds another.
  varianceFactor: (problem) => (isAmerican(problem) ? 5 : 1),
});

/** The network's solvers: for European options and their families, and for contracts with dates. */
export const SDBS_SOLVERS = [european, dated] as Solver<SdbsSettings, unknown, Product, Market>[];
