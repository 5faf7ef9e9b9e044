import type { McSettings } from '../../../src-shared/experiment/method-settings.ts';
import { cutUp, powerOfTwoBelow, type ChunkPlan, type Sampler } from '../paths/chunks.ts';
import { BUDGET_SECONDS } from './tolerance.ts';

/** A run's settings with their defaults. With a tolerance, `paths` is the budget. */
export interface McPlan extends ChunkPlan {
  paths: number;
  antithetic: boolean;
  controlVariate: boolean;
  /** The rough cost of a sample, in seconds of one core. */
  sampleSeconds: number;
}

/** What a plan needs to know of a product. */
export interface PathCosts {
  sampler: Sampler;
  defaultPaths: number;
  pathSeconds: number;
  leastChunk: number;
  replicates?: number;
}

export function planFrom(costs: PathCosts, settings: McSettings): McPlan {
  const { sampler, defaultPaths, pathSeconds, leastChunk, replicates } = costs;
  const { antithetic = false, controlVariate = false, tolerance } = settings;
  const samplePaths = antithetic ? 2 : 1;
  const budget = powerOfTwoBelow(BUDGET_SECONDS / pathSeconds, defaultPaths);
  const wanted = Math.ceil((settings.paths ?? (tolerance ? budget : defaultPaths)) / samplePaths);
  // A standard error needs two samples, and a fitted control one more.
  const samples = Math.max(wanted, controlVariate ? 3 : 2);
  const sampleSeconds = samplePaths * pathSeconds;
  const plan = cutUp({ sampler, samples, sampleSeconds, leastChunk, replicates });
  const paths = plan.groups * plan.groupSamples * samplePaths;
  // No part could know when the others have done enough.
  const parts = tolerance ? 1 : plan.parts;
  return { ...plan, parts, paths, antithetic, controlVariate, sampleSeconds };
}

/** For a European option. Stored runs resume on these chunks and parts, so the cost must stay. */
export function planRun(assets: number, settings: McSettings): McPlan {
  const { sampler = settings.tolerance ? 'sobol' : 'pseudo' } = settings;
  const sobol = sampler === 'sobol';
  const pathSeconds = assets * ((sobol ? 30 : 16) + 0.7 * assets) * 1e-9;
  const defaultPaths = sobol ? 2 ** 20 : 1e6;
  return planFrom({ sampler, defaultPaths, pathSeconds, leastChunk: 256 }, settings);
}
