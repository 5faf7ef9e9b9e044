// What the engine's paths cost, told without fitting the model. Times are seconds of one core.
import { isSurface, modelKindOf } from '../../../src-shared/finance/market.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import type { Refusal } from '../solver.ts';
import { REPLICATES } from './chunks.ts';
import { SHARES } from './model-sampler.ts';
import type { Depth } from './path-sums.ts';
import { datesOf } from './payments.ts';
import { likelySteps } from './time-steps.ts';

const MOST_FLOATS = 2 ** 22;

interface Sizes {
  dates: number;
  steps: number;
}

function sizesOf(problem: Problem, timeSteps?: number): Sizes {
  const dates = datesOf(problem).times.length;
  return { dates, steps: likelySteps(problem.market, dates, problem.option.maturity, timeSteps) };
}

/** A path, with its share of the Greeks' passes. `choices` is what deciding whether to stop costs it. */
export function modelPathSeconds(problem: Problem, timeSteps?: number, choices = 0): number {
  const { market, option } = problem;
  const n = market.spots.length;
  const { dates, steps } = sizesOf(problem, timeSteps);
  const [draw, walk] = [steps * n * (1 + n / 25), (steps + dates) * n * 0.7];
  const isAveraged = !isNote(option) && !!option.averaging;
  const perDate = isNote(option)
    ? (dates > option.observations.times.length ? 2 : 1) * (5 + 1.5 * n)
    : option.type === 'geometric'
      ? 8 * n
      : isAveraged
        ? n
        : 2 + 2 * n;
  const pay = 10 + 2 * n + dates * perDate + choices * 1e9;
  const find = pay + (isNote(option) ? 100 + dates * (8 + 5 * n) : 20 + dates * 3 * n);
  const gammas = isNote(option) ? (8 * n * (n + 12)) / 8 : (2 * walk + 2 * n * find) / (8 + 8 * n);
  return (
    (draw + walk + pay + find / SHARES.slopes + gammas + (walk / 2 + 2 * find) / SHARES.coarse) *
    1e-9
  );
}

/** All but the paths of the price and its Greeks: the tables, the adjoint and the way back to the quotes. */
export function modelOtherSeconds(
  problem: Problem,
  depth: Depth,
  paths: number,
  timeSteps?: number,
): number {
  const { market } = problem;
  const n = market.spots.length;
  const surfaces = modelKindOf(market) === 'local-vol' ? market.vols.filter(isSurface).length : 0;
  const tables = 0.005 + 0.01 * surfaces;
  if (depth === 'greeks') return tables;
  const perMove = (surfaces > 0 ? 6 : 3) + (depth === 'pairs' ? Math.min(n, 4) : 0);
  return (
    tables +
    0.06 * surfaces +
    (paths / SHARES.slopes) * sizesOf(problem, timeSteps).steps * n * perMove * 1e-9
  );
}

export function tooManySteps(
  problem: Problem,
  { paths = 0, timeSteps }: { paths?: number; timeSteps?: number },
): Refusal | undefined {
  const most = REPLICATES * 2 ** 31;
  if (paths > most) return { setting: 'paths', message: `must be at most ${most} on this market` };
  const floats = 16 * problem.market.spots.length * sizesOf(problem, timeSteps).steps;
  const message = 'the assets times the time steps are too many for one path';
  return floats > MOST_FLOATS ? { setting: 'timeSteps', message } : undefined;
}
