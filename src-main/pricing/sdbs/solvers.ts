import type { SdbsSettings } from '../../../src-shared/experiment/method-settings.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import type { Solver } from '../solver.ts';
import type { Chain } from './dated/chain.ts';
import { datedPlan } from './dated/plan.ts';
import { isAmerican, schedulesOf } from './dated/schedules.ts';
import { datedSdbs } from './dated/solver.ts';
import { europeanSdbs } from './family/solver.ts';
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
  errorOf(part, { settings }) {
    const { corrected } = 'model' in part ? part.model : part;
    const share = corrected ? corrected.errors[0] / Math.abs(corrected.values[0]) : 0;
    return share / Math.sqrt(settings.models ?? 1);
  },
});

const dated = withTolerance(datedSdbs as Solver<SdbsSettings, Chain, Product>, {
  usual(problem, settings) {
    const schedules = schedulesOf({ problem, settings });
    const periods = schedules.reduce((total, it) => total + it.periods, 0);
    return { epochs: datedPlan(schedules[0].subject, periods, settings).epochs, error: 1e-5 };
  },
  order: 1.3,
  margin: 2.5,
  errorOf({ corrected }, { problem, settings }) {
    const share = corrected ? corrected.stderr.price / Math.abs(corrected.price) : 0;
    // Extrapolation doubles one error and adds another.
    return share * Math.sqrt((isAmerican(problem) ? 5 : 1) / (settings.models ?? 1));
  },
});

/** The network's solvers: for European options and their families, and for contracts with dates. */
export const SDBS_SOLVERS: Solver<SdbsSettings, unknown, Product>[] = [european, dated];
