// Two ways to the second derivatives in today's x, from the paths' own first ones.
import { inverse } from 'ml-matrix';
import { isNote } from '../../../src-shared/finance/products.ts';
import { eigenPairs } from '../../math/covariance.ts';
import { dot, scale } from '../../math/vectors.ts';
import { reachOf } from '../../models/diffusion.ts';
import { xAt, type Model } from '../../models/model.ts';
import type { PathEngine } from './engine.ts';
import { pathLoops, type WalkJob } from './loops.ts';
import type { PathSlopes } from './path-slopes.ts';
import type { Span } from './payments.ts';
import type { Move } from './walk.ts';

export interface Gammas {
  /** Scores cost a path far less than bumps. */
  readonly isScored: boolean;
  /** Adds to [asset][asset]. The engine's walk and the slopes must be those of these paths. */
  add(span: Span, second: Float64Array): void;
}

/** In deviations of x. */
const BUMP = 0.2;
/** A barrier this many deviations away is met by too few paths to matter. */
const OUT_OF_REACH = 4;

export function inverseCorrelation(correlation: number[][], least = 1e-6): number[][] | undefined {
  return eigenPairs(correlation).at(-1)!.value > least
    ? inverse(correlation).to2DArray()
    : undefined;
}

/** By asset: how far its x is moved either way. */
export function bumpsOf(model: Model, times: number[]): number[] {
  const horizon = Math.max(times[0], Math.min(times[times.length - 1], 1) / 12);
  return model.assets.map(({ diffusion: { vol, hasSkew, breaks } }) => {
    const years = hasSkew ? Math.min(horizon, breaks[0] ?? Infinity) : horizon;
    return BUMP * Math.max(vol(0, 0) * Math.sqrt(years), 1e-3);
  });
}

function bumpedWalks({ model, dates, walk }: PathEngine): WalkJob[] {
  return [1, -1].map((side) => walk.startingAt(scale(bumpsOf(model, dates.times), side)));
}

/** Differences of the slopes. An asset's walk depends on no other's, so two walks bump them all. */
function byBumps(engine: PathEngine, slopes: PathSlopes): Gammas {
  const { job } = engine.walk;
  const { assets, paths } = job;
  const walks = bumpedWalks(engine);
  const mixed = engine.walk.startingAt(walks[0].starts.map(() => 0));
  const copy = (source: WalkJob, asset: number): void => {
    for (const key of ['levels', 'tangents'] as const) {
      for (let row = asset * paths; row < job.levels.length; row += assets * paths) {
        mixed[key].set(source[key].subarray(row, row + paths), row);
      }
    }
  };
  return {
    isScored: false,
    add(span, second) {
      mixed.levels.set(job.levels);
      mixed.tangents.set(job.tangents);
      for (const bumped of walks) {
        pathLoops().walkPaths(bumped);
        for (let j = 0; j < assets; j++) {
          copy(bumped, j);
          slopes.find(mixed, span, second.subarray(j * assets), 0.5 / bumped.starts[j]);
          copy(job, j);
        }
      }
    },
  };
}

/** The first date on which the side of a barrier is in doubt, or else the last. */
function scoreDateOf({ model, dates: { times, events } }: PathEngine): number {
  const found = events.findIndex((event, k) => {
    const barriers = event && 'barriers' in event ? event.barriers : [];
    return model.assets.some((asset) => {
      const [low, high] = reachOf(asset.diffusion, times[k], OUT_OF_REACH);
      return barriers.map((level) => xAt(asset, times[k], level)).some((x) => x > low && x < high);
    });
  });
  return found < 0 ? times.length - 1 : found;
}

/**
 * The slopes times a likelihood ratio (Fournié et al. 1999). A move of the start is undone by the
 * score date, through a drift in the Brownian motion. That leaves the ratio of that drift, and the
 * change in the asset's own tangent, which is the mean over time of ∂ ln tangent / ∂x.
 */
function byScores(
  engine: PathEngine,
  slopes: PathSlopes,
  precision: number[][],
): Gammas | undefined {
  const { walk, steps } = engine;
  const { assets, paths } = walk.job;
  const moves = walk.moves.slice(0, steps.dates[scoreDateOf(engine)]);
  if (moves.some(({ stretch }) => stretch.maps.some(({ noise }) => noise < 1e-3))) return undefined;
  const years = steps.times[moves.length];
  const walks = [walk.startingAt(precision.map(() => 0)), ...bumpedWalks(engine)].map((job) => ({
    ...job,
    moves: moves.length,
    trace: new Float32Array(2 * moves.length * assets * paths),
  }));
  const [ratios, bends] = [0, 1].map(() => new Float64Array(assets * paths));
  return {
    isScored: true,
    add(span, second) {
      for (const job of walks) pathLoops().walkPaths(job);
      ratios.fill(0);
      bends.fill(0);
      moves.forEach((move, m) => addScores(walks, precision, move, m, span, ratios, bends));
      const rowOf = (rows: Float64Array, i: number): Float64Array =>
        rows.subarray(i * paths + span[0], i * paths + span[1]);
      for (let i = 0; i < assets; i++) {
        const own = rowOf(slopes.today, i);
        for (let j = 0; j < assets; j++)
          second[j * assets + i] += dot(own, rowOf(ratios, j)) / years;
        second[i * assets + i] += dot(own, rowOf(bends, i)) / years;
      }
    },
  };
}

/** One move's part in each [asset][path]. The walks start from today's x, above it and below it. */
function addScores(
  walks: Required<WalkJob>[],
  precision: number[][],
  move: Move,
  m: number,
  [from, to]: Span,
  ratios: Float64Array,
  bends: Float64Array,
): void {
  const [{ trace, assets, paths, motions }, { trace: up, starts }, { trace: down }] = walks;
  for (let j = 0; j < assets; j++) {
    const at = (2 * (m * assets + j) + 1) * paths;
    const share = move.years / (2 * starts[j]);
    for (let p = from; p < to; p++)
      bends[j * paths + p] += (share * (up[at + p] - down[at + p])) / trace[at + p];
    for (let k = 0; k < assets; k++) {
      const weight = precision[j][k] / move.stretch.maps[j].noise;
      const before = (move.from * assets + k) * paths;
      const after = (move.to * assets + k) * paths;
      for (let p = from; p < to; p++)
        ratios[j * paths + p] +=
          weight * trace[at + p] * (motions[after + p] - motions[before + p]);
    }
  }
}

/** A note's slopes are too spiky to be differenced, unless its assets have no density to score. */
export function gammasOf(engine: PathEngine, slopes: PathSlopes): Gammas {
  const precision =
    isNote(engine.problem.option) && inverseCorrelation(engine.model.correlation, 0.005);
  return (precision && byScores(engine, slopes, precision)) || byBumps(engine, slopes);
}
