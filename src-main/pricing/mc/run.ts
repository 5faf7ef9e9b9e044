// What every `mc` solver shares: a fixed number of paths, or a tolerance.
import type { McSettings } from '../../../src-shared/experiment/method-settings.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { sampleCount, samplePart, type GroupSums } from '../paths/group-sums.ts';
import type { Moments } from '../paths/moments.ts';
import type { RunContext } from '../solver.ts';
import type { McPlan } from './plan.ts';
import { samplerFor, type McSimulation } from './samplers.ts';
import {
  likelySamples,
  sampleToTolerance,
  withTolerance,
  type PriceEstimate,
} from './tolerance.ts';

export function samplingSeconds(plan: McPlan, { tolerance }: McSettings): number {
  const samples = tolerance ? likelySamples(plan, tolerance) : plan.groups * plan.groupSamples;
  return samples * plan.sampleSeconds;
}

export function simulate(
  simulation: McSimulation,
  { tolerance }: McSettings,
  part: number,
  context: RunContext,
  estimate?: PriceEstimate,
): Promise<GroupSums> {
  const sampling = { simulation, samplerFor, worker: 'pricing/mc/worker' };
  return tolerance
    ? sampleToTolerance(sampling, tolerance, context, estimate)
    : samplePart(sampling, part, context);
}

export function pathCount(plan: McPlan, groups: Moments[]): number {
  return sampleCount(groups) * (plan.antithetic ? 2 : 1);
}

/** Adds the settings that were in force. */
export function withSettings(
  valuation: Valuation,
  plan: McPlan,
  groups: Moments[],
  { tolerance }: McSettings,
  bias?: number,
): Valuation {
  const { sampler, antithetic, controlVariate } = plan;
  const settings = { paths: pathCount(plan, groups), sampler, antithetic, controlVariate };
  const complete = { ...valuation, settings };
  return tolerance ? withTolerance(complete, tolerance, plan.paths, bias) : complete;
}
