import type { Model } from '../../models/model.ts';
import type { Sampler } from './chunks.ts';
import { pathLoops } from './loops.ts';
import { Motions } from './motions.ts';
import { timeStepsOf, type TimeSteps } from './time-steps.ts';
import { stretchesOf, Walk, type Stretch } from './walk.ts';

/** A block's levels, [date][asset][path]. */
export type Levels = Float32Array;

export interface PathOptions {
  sampler?: Sampler;
  /** About how many a skew gets over the whole life. */
  timeSteps?: number;
  /** Of each table under a skew. 512 leave about 1e-6 of the spot in a price, and 128 about 2e-5. */
  cells?: number;
  /** No block is larger, down to 16 paths. */
  mostPaths?: number;
}

/**
 * Risk-neutral paths of any model at rising `times` after today, a block at a time. Paths of one
 * replicate are not independent, so take a standard error from the means of the replicates.
 *
 *     const source = new ModelPaths(modelOf(market, 1), [0.5, 1]);
 *     const levels = source.levels(seed, replicate, 3 * source.paths); // the fourth block
 *     levels[(date * assets + asset) * source.paths + path];
 */
export class ModelPaths {
  readonly model: Model;
  /** In a block. */
  readonly paths: number;
  readonly steps: TimeSteps;
  readonly motions: Motions;
  readonly walk: Walk;
  private readonly stretchAt: (time: number) => Stretch;

  constructor(model: Model, times: number[], options: PathOptions = {}) {
    const { sampler = 'sobol', timeSteps, cells = 512, mostPaths } = options;
    this.model = model;
    this.steps = timeStepsOf(model, times, timeSteps);
    this.motions = new Motions(model.correlation, this.steps, sampler, mostPaths);
    this.paths = this.motions.job.paths;
    this.stretchAt = stretchesOf(model, times[times.length - 1], cells);
    this.walk = this.walkOf();
  }

  /** A walk on the same motions, whose steps end at these places among the times. */
  walkOf(ends?: number[]): Walk {
    return new Walk(this.model, this.stretchAt, this.motions.job, { ...this.steps, ends });
  }

  /** The block whose first path is number `first` of a replicate. The next call overwrites it. */
  levels(seed: number, replicate: number, first: number): Levels {
    this.motions.draw(seed, replicate, first);
    pathLoops().walkPaths(this.walk.job);
    return this.walk.job.levels;
  }
}
