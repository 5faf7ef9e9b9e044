import { LIMITS } from '../../../src-shared/input/limits.ts';
import { sum } from '../../math/vectors.ts';
import type { Model } from '../../models/model.ts';
import { CALLS } from './outcomes.ts';
import type { PathDates } from './payments.ts';

/** The paths of each pass. The price takes all, and the dearer passes take the first of them. */
export const PASSES = { price: 0, slopes: 1, gammas: 2, pairs: 3, coarse: 4 } as const;

/** By pass: how many of a replicate's paths join it. A short run gives its Greeks all that it has. */
export function passPaths(paths: number, assets: number, isScored: boolean): number[] {
  const shares = [1, 4, isScored ? 8 : 8 + 8 * assets, Math.max(4, assets), 32];
  const least = [0, 1024, isScored ? 256 : Math.min(256, Math.ceil(1024 / assets)), 256, 256];
  return shares.map((share, pass) =>
    Math.min(Math.max(Math.ceil(paths / share), least[pass]), paths),
  );
}

/** `risk` adds the adjoint to Δ, Γ and Θ, and `pairs` adds the correlation risk to that. */
export type Depth = 'greeks' | 'risk' | 'pairs';

/** What a run sums over its paths, as views of one vector. The price comes first. */
export interface PathSums {
  all: Float64Array;
  price: Float64Array;
  /** By pass. */
  counts: Float64Array;
  tally: Float64Array;
  /** In today's x: [asset], and [asset][asset]. */
  first: Float64Array;
  second: Float64Array;
  /** The price and then `first`, less the same with half of the time steps. */
  stepGaps: Float64Array;
  /** [i][j]: the derivative as motion j is added to motion i. */
  mixed: Float64Array;
  /** As in `ModelRisk`. */
  paid: Float64Array;
  byLogScale: Float64Array[];
  byEscrow: Float64Array[];
  byVol: Float64Array[];
}

export function blankSums({ assets }: Model, { times }: PathDates, depth: Depth): PathSums {
  const n = assets.length;
  const tallies = CALLS + Math.min(times.length, LIMITS.observations);
  const [dates, parameters] =
    depth !== 'greeks'
      ? [times, assets.map(({ diffusion }) => diffusion.parameterCount)]
      : [[], []];
  const pairs = depth === 'pairs' ? n * n : 0;
  const all = new Float64Array(
    7 + tallies + n * (n + 2) + pairs + dates.length * (2 * n + 1) + sum(parameters),
  );
  let end = 0;
  const take = (length: number): Float64Array => all.subarray(end, (end += length));
  return {
    all,
    price: take(1),
    counts: take(5),
    tally: take(tallies),
    first: take(n),
    second: take(n * n),
    stepGaps: take(1 + n),
    mixed: take(pairs),
    paid: take(dates.length),
    byLogScale: dates.map(() => take(n)),
    byEscrow: dates.map(() => take(n)),
    byVol: parameters.map(take),
  };
}
