/** Fewer scramblings would be more accurate, but their skewed errors would spoil the 95% interval. */
const SCRAMBLINGS = 64;
/** Of the engine's paths. With fewer, the standard error is itself too noisy for a 95% interval. */
export const REPLICATES = 32;
const MOST_SOBOL_POINTS = 2 ** 31;
/** Rough seconds of one core. A chunk is what a thread takes, and a part what a machine takes. */
export const CHUNK_SECONDS = 0.01;
export const PART_SECONDS = 5;
const MOST_PARTS = 256;

export type Sampler = 'pseudo' | 'sobol';

/**
 * How a run is cut up, which never depends on the threads or the clock. A sample is a path or an
 * antithetic pair. A group is one Sobol scrambling, or all the pseudo-random samples.
 */
export interface ChunkPlan {
  sampler: Sampler;
  groups: number;
  /** Where each group starts in its sequence. It is 0 but in the later rounds of a tolerance. */
  firstSample: number;
  groupSamples: number;
  chunkSamples: number;
  groupChunks: number;
  parts: number;
}

export interface Sizes {
  sampler: Sampler;
  samples: number;
  /** The rough cost of one sample. */
  sampleSeconds: number;
  leastChunk?: number;
  partSeconds?: number;
  /** The groups, where even pseudo-random samples are to come in several. */
  replicates?: number;
}

export function cutUp(sizes: Sizes): ChunkPlan {
  const { sampler, samples, sampleSeconds, leastChunk = 1, partSeconds = PART_SECONDS } = sizes;
  const scramblings = Math.max(SCRAMBLINGS, Math.ceil(samples / MOST_SOBOL_POINTS));
  const groups = Math.min(samples, sizes.replicates ?? (sampler === 'sobol' ? scramblings : 1));
  const groupSamples = Math.ceil(samples / groups);
  const chunkSamples = Math.max(leastChunk, powerOfTwoBelow(CHUNK_SECONDS / sampleSeconds));
  return {
    sampler,
    groups,
    firstSample: 0,
    groupSamples,
    chunkSamples,
    groupChunks: Math.ceil(groupSamples / chunkSamples),
    parts: Math.min(Math.ceil((groups * groupSamples * sampleSeconds) / partSeconds), MOST_PARTS),
  };
}

/** The largest power of two up to `size`, kept from `least` to `most`. */
export function powerOfTwoBelow(size: number, least = 1, most = Infinity): number {
  return Math.min(Math.max(2 ** Math.floor(Math.log2(size)), least), most);
}

/** The first chunk of a part. */
export function partStart({ groups, groupChunks, parts }: ChunkPlan, part: number): number {
  return Math.floor((groups * groupChunks * part) / parts);
}

export function groupOf(plan: ChunkPlan, chunk: number): number {
  return Math.floor(chunk / plan.groupChunks);
}

/** Which samples of which group a chunk holds. */
export function spanOf(
  plan: ChunkPlan,
  chunk: number,
): { group: number; start: number; count: number } {
  const offset = (chunk % plan.groupChunks) * plan.chunkSamples;
  return {
    group: groupOf(plan, chunk),
    start: plan.firstSample + offset,
    count: Math.min(plan.chunkSamples, plan.groupSamples - offset),
  };
}
