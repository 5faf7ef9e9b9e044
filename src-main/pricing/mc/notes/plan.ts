import type { McSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { TRADING_DAYS, isWatchedDaily } from '../../../../src-shared/finance/products/note.ts';
import type { Note, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { powerOfTwoBelow } from '../../paths/chunks.ts';
import { pathSeconds } from '../../paths/path-source.ts';
import { planFrom, type McPlan } from '../plan.ts';

/** By default a note gets the paths that fit in about this long on one core, within bounds. */
const DEFAULT_SECONDS = 4;
const [LEAST_PATHS, MOST_PATHS] = [2 ** 13, 2 ** 19];

export function notePathSeconds({ market, option }: FlatProblem<Note>): number {
  const assets = market.spots.length;
  const observations = option.observations.times.length;
  const dates = Math.max(isWatchedDaily(option) ? option.maturity * TRADING_DAYS : 0, observations);
  const settling = 300 + 40 * assets + observations * (120 + 8 * assets) + 4 * dates * assets;
  return pathSeconds(assets, dates) + settling * 1e-9;
}

export function planNote(problem: FlatProblem<Note>, settings: McSettings): McPlan {
  const seconds = notePathSeconds(problem);
  const costs = {
    sampler: settings.sampler ?? 'sobol',
    defaultPaths: powerOfTwoBelow(DEFAULT_SECONDS / seconds, LEAST_PATHS, MOST_PATHS),
    pathSeconds: seconds,
    leastChunk: 1,
  };
  return planFrom(costs, { ...settings, controlVariate: false });
}
