// What `mc` and `lsm` share on the engine's paths: how an order sets them up, and what a result says of them.
import type { Market } from '../../../src-shared/finance/market.ts';
import { withStrike } from '../../../src-shared/finance/payoff.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { flatLike, hasSkew, modelOf } from '../../models/model.ts';
import type { ModelSimulation } from '../paths/model-sampler.ts';
import { EXERCISED } from '../paths/option-payments.ts';
import type { Depth } from '../paths/path-sums.ts';
import { datesOf } from '../paths/payments.ts';
import { timeStepsOf } from '../paths/time-steps.ts';
import { samplingWarnings } from '../paths/warnings.ts';
import type { Order } from '../solver.ts';
import { outlookFrom } from './notes/outlook.ts';
import { fewPathsWarning } from './notes/warnings.ts';

export type PathOrder<Settings> = Order<Settings, Product, Market>;

export function depthOf({ measures }: PathOrder<unknown>): Depth {
  if (measures.includes('correlationRisk')) return 'pairs';
  return measures.some((it) => it !== 'crossGamma') ? 'risk' : 'greeks';
}

export function pathSetupOf(
  order: PathOrder<{ timeSteps?: number }>,
): Pick<ModelSimulation, 'problem' | 'localVols' | 'timeSteps' | 'depth'> {
  const { problem, settings } = order;
  const { localVols } = modelOf(problem.market, problem.option.maturity);
  return { problem, localVols, timeSteps: settings.timeSteps, depth: depthOf(order) };
}

/** Adds a note's outlook, an option's warnings, and the time steps that were taken. */
export function withPathReport(
  { problem, settings }: PathOrder<{ timeSteps?: number }>,
  valuation: Valuation,
  { tally, paths }: { tally: number[]; paths: number },
): Valuation {
  const { market, option } = problem;
  const model = modelOf(market, option.maturity);
  const timeSteps = timeStepsOf(model, datesOf(problem).times, settings.timeSteps).times.length - 1;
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
