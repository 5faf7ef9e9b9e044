// What the engine's paths cost, told without fitting the model. Times are seconds of one core.
import { isSurface, modelKindOf } from '../../../src-shared/finance/market.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { dot } from '../../math/vectors.ts';
import type { Refusal } from '../solver.ts';
import { REPLICATES } from './chunks.ts';
import { pathLoops, PLAIN_LOOPS } from './loops.ts';
import { passPaths, type Depth } from './path-sums.ts';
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

interface Work {
  paths: number;
  timeSteps?: number;
  /** What deciding whether to stop costs a path. */
  choices?: number;
  depth?: Depth;
  /** How many times slower than the kernel's the loops are. */
  slowdown?: number;
}

function samplingSeconds(
  problem: Problem,
  { paths, timeSteps, choices = 0, depth = 'greeks', slowdown = 1 }: Work,
): number {
  const { market, option } = problem;
  const n = market.spots.length;
  const { dates, steps } = sizesOf(problem, timeSteps);
  const isSkewed = modelKindOf(market) === 'local-vol';
  // In nanoseconds a path.
  const [draw, walk] = [slowdown * steps * n * (1 + n / 25), slowdown * (steps + dates) * n * 0.7];
  let [pay, slopes] = [10 + 2 * n + choices * 1e9, 20 + dates * 3 * n];
  if (isNote(option)) {
    // A daily watch ends no path.
    pay += dates * (dates > option.observations.times.length ? 2 : 1) * (5 + 1.5 * n);
    slopes = 100 + dates * (8 + 5 * n);
  } else pay += dates * (option.averaging ? (option.type === 'geometric' ? 8 : 1) * n : 2 + 2 * n);
  const find = pay + slopes;
  const costs = [
    draw + walk + pay,
    find + (depth === 'greeks' ? 0 : steps * n * (isSkewed ? 6 : 3)),
    isNote(option) ? 8 * n * (n + 12) : 2 * walk + 2 * n * find,
    depth === 'pairs' ? steps * n * n : 0,
    isSkewed ? walk / 2 + 2 * find : 0,
  ];
  return (
    1e-9 * REPLICATES * dot(costs, passPaths(Math.ceil(paths / REPLICATES), n, isNote(option)))
  );
}

/** A path of a long run, with its share of Δ and Γ. Plans rest on it, so it is the same on every machine. */
export function modelPathSeconds(problem: Problem, timeSteps?: number, choices = 0): number {
  return samplingSeconds(problem, { paths: 2 ** 24, timeSteps, choices }) / 2 ** 24;
}

/** A whole run on this machine, with its tables and the way back to the quotes. */
export function modelSeconds(problem: Problem, work: Work): number {
  const { market } = problem;
  const surfaces = modelKindOf(market) === 'local-vol' ? market.vols.filter(isSurface).length : 0;
  const slowdown = pathLoops() === PLAIN_LOOPS ? 40 : 1;
  return (
    0.005 +
    surfaces * (work.depth === 'greeks' ? 0.01 : 0.07) +
    samplingSeconds(problem, { ...work, slowdown })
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
