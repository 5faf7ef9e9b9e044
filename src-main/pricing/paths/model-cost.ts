import { noteEvents } from '../../../src-shared/finance/events.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { americanDateCount } from '../lsm/dates.ts';
import type { Refusal } from '../solver.ts';
import { SHARES } from './model-sampler.ts';
import { REPLICATES } from './replicates.ts';
import { likelySteps } from './time-steps.ts';

const MOST_FLOATS = 2 ** 22;

export function dateCount({ option }: Problem): number {
  if (isNote(option)) return noteEvents(option).length;
  if (option.exercise === 'american') return americanDateCount(option.maturity);
  return (option.exercise ?? option.averaging)?.times.length ?? 1;
}

/** Seconds of one core for a path with its share of the passes. `choice` is those of one stopping decision. */
export function modelPathSeconds(problem: Problem, timeSteps?: number, choice = 0): number {
  const { market, option } = problem;
  const [n, dates] = [market.spots.length, dateCount(problem)];
  const walk = likelySteps(market, dates, option.maturity, timeSteps) * n * 1e-9;
  const follow = dates * ((isNote(option) ? 8 + 1.5 * n : 2 * n) * 1e-9 + choice / 2) + 2e-8;
  const { slopes, coarse } = SHARES;
  const bends = 8 + 8 * n;
  const walks = 1.6 + n / 50 + 2 / bends + 0.5 / coarse;
  return walk * walks + follow * (1 + 3 / slopes + (8 * n) / bends + 8 / coarse);
}

/** The adjoint's cost, as a share of the rest. */
export const MODEL_RISK_COST = 0.8;

export function tooManySteps(
  problem: Problem,
  { paths = 0, timeSteps }: { paths?: number; timeSteps?: number },
): Refusal | undefined {
  const { market, option } = problem;
  const most = REPLICATES * 2 ** 31;
  if (paths > most) return { setting: 'paths', message: `must be at most ${most} on this market` };
  const floats =
    16 * market.spots.length * likelySteps(market, dateCount(problem), option.maturity, timeSteps);
  const message = 'the assets times the time steps are too many for one path';
  return floats > MOST_FLOATS ? { setting: 'timeSteps', message } : undefined;
}
