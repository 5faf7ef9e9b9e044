import { principalAxes } from '../../math/covariance.ts';
import { Random } from '../../math/random.ts';
import { directionsOf, SOBOL_DIMENSIONS } from '../../math/sobol.ts';
import { dot, range, sum } from '../../math/vectors.ts';
import { bridgeSteps, type BridgeStep } from './bridge.ts';
import { powerOfTwoBelow, type Sampler } from './chunks.ts';
import { pathLoops, SOURCE_WORDS, type DrawJob } from './loops.ts';
import type { TimeSteps } from './time-steps.ts';

/** Past this many, a Sobol coordinate is no better than a pseudo-random one. */
const MOST_SOBOL = Math.min(128, SOBOL_DIMENSIONS);
/** A block's motions should stay in the processor's cache, but a short row is slower still. */
const BLOCK_FLOATS = { usual: 2 ** 16, most: 2 ** 20 };
const SHORTEST_ROW = 128;

/** The contract's dates first, and then the steps between each two. */
function bridgeOf({ times, dates }: TimeSteps): { steps: BridgeStep[]; onDates: number } {
  const among = (places: number[]): BridgeStep[] =>
    bridgeSteps(places.slice(1).map((place) => times[place] - times[places[0]])).map((step) => ({
      ...step,
      date: places[step.date],
      left: places[step.left],
      right: places[step.right],
    }));
  const knots = [0, ...dates];
  const between = dates.flatMap((end, k) =>
    among(range(end - knots[k] + 1).map((step) => knots[k] + step)).slice(1),
  );
  return { steps: [...among(knots), ...between], onDates: dates.length };
}

/** The assets' correlated Brownian motions, a block of paths at a time. */
export class Motions {
  readonly job: DrawJob;
  /** For each normal: its Sobol dimension, or more than there are. */
  private readonly ranks: number[] = [];
  private keyed = '';

  constructor(correlation: number[][], timeSteps: TimeSteps, sampler: Sampler, mostPaths = 256) {
    const { steps, onDates } = bridgeOf(timeSteps);
    const assets = correlation.length;
    const floats = steps.length * assets;
    const fitting = Math.min(
      Math.max(BLOCK_FLOATS.usual / floats, SHORTEST_ROW),
      BLOCK_FLOATS.most / floats,
    );
    const paths = powerOfTwoBelow(Math.min(fitting, mostPaths), 16, 256);
    // By place and not by size, so that a move of the market leaves each normal where it is.
    const effects = steps.flatMap(({ deviation }, s) =>
      range(assets).map(
        (f) => (deviation * (s < onDates ? 1 : 0.3)) / (f === 0 ? 1 : 1.5 + f / 100),
      ),
    );
    const order = range(effects.length).sort((a, b) => effects[b] - effects[a] || a - b);
    const sources = new Int32Array(effects.length * SOURCE_WORDS);
    order.forEach((place, rank) => {
      this.ranks[place] = rank;
      if (sampler === 'sobol' && rank < MOST_SOBOL) {
        sources[place * SOURCE_WORDS] = 1;
        sources.set(directionsOf(rank), place * SOURCE_WORDS + 3);
      }
    });
    this.job = {
      ...{ assets, factors: assets, steps: steps.length, paths, sources },
      links: Int32Array.from(steps.flatMap(({ date, left, right }) => [date, left, right])),
      weights: Float32Array.from(
        steps.flatMap((it) => [it.leftWeight, it.rightWeight, it.deviation]),
      ),
      loadings: Float32Array.from(rootOf(correlation).flat()),
      normals: new Float32Array(assets * paths),
      motions: new Float32Array((steps.length + 1) * assets * paths),
    };
  }

  /** A path depends on its seed, its replicate and its number alone. */
  draw(seed: number, replicate: number, first: number): void {
    const { job, ranks } = this;
    if (this.keyed !== `${seed} ${replicate}`) {
      this.keyed = `${seed} ${replicate}`;
      const random = new Random(seed, replicate);
      const keys = Int32Array.from({ length: 2 * ranks.length }, () => random.bits());
      ranks.forEach((rank, place) =>
        job.sources.set(keys.subarray(2 * rank, 2 * rank + 2), place * SOURCE_WORDS + 1),
      );
    }
    pathLoops().drawMotions(job, first);
  }

  /** Turns the block into its antithetic twin. */
  mirror(): void {
    const { motions } = this.job;
    for (let at = 0; at < motions.length; at++) motions[at] = -motions[at];
  }
}

/**
 * A root of the correlation, [asset][factor], whose first factor is the common move. It is the
 * symmetric root turned by a fixed reflection, so it moves smoothly with the correlation.
 */
export function rootOf(correlation: number[][]): number[][] {
  const axes = principalAxes(correlation);
  const all = range(correlation.length);
  const symmetric = all.map((i) =>
    all.map((j) => sum(axes.map(({ value, vector }) => Math.sqrt(value) * vector[i] * vector[j]))),
  );
  const mirror = all.map((i) => 1 / Math.sqrt(all.length) + (i === 0 ? 1 : 0));
  const twice = 2 / dot(mirror, mirror);
  return symmetric.map((row) => {
    const along = twice * dot(row, mirror);
    return row.map((entry, j) => along * mirror[j] - entry);
  });
}
