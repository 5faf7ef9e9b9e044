import { LIMITS } from '../../../src-shared/input/limits.ts';
import { sum } from '../../math/vectors.ts';
import type { Model } from '../../models/model.ts';
import { CALLS } from './outcomes.ts';
import type { PathDates } from './payments.ts';

/** The paths of each pass. The price takes all, and the dearer passes take the first of them. */
export const PASSES = { price: 0, slopes: 1, bends: 2, coarse: 3 } as const;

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
  /** These are empty without risk. They are as in `Adjoint` and `ModelRisk`. */
  mixed: Float64Array;
  paid: Float64Array;
  byLogScale: Float64Array[];
  byEscrow: Float64Array[];
  byVol: Float64Array[];
}

export function blankSums({ assets }: Model, { times }: PathDates, withRisk: boolean): PathSums {
  const n = assets.length;
  const tallies = CALLS + Math.min(times.length, LIMITS.observations);
  const [dates, parameters] = withRisk
    ? [times, assets.map(({ diffusion }) => diffusion.parameterCount)]
    : [[], []];
  const all = new Float64Array(
    6 + tallies + 2 * n * (n + 1) + dates.length * (2 * n + 1) + sum(parameters),
  );
  let end = 0;
  const take = (length: number): Float64Array => all.subarray(end, (end += length));
  return {
    all,
    price: take(1),
    counts: take(4),
    tally: take(tallies),
    first: take(n),
    second: take(n * n),
    stepGaps: take(1 + n),
    mixed: take(n * n),
    paid: take(dates.length),
    byLogScale: dates.map(() => take(n)),
    byEscrow: dates.map(() => take(n)),
    byVol: parameters.map(take),
  };
}
