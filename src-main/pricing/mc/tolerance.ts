import type { Valuation } from '../../../src-shared/finance/results.ts';
import type { ChunkPlan } from '../paths/chunks.ts';
import { addChunks, groupEstimates, sampleCount, type GroupSums } from '../paths/group-sums.ts';
import type { Moments } from '../paths/moments.ts';
import type { Sampling } from '../paths/threads.ts';
import { PRICE } from '../greeks-vector.ts';
import { missedTolerance } from '../missed-tolerance.ts';
import type { RunContext } from '../solver.ts';

/** Without `paths`, a tolerance gets as many as take about this long on one core. */
export const BUDGET_SECONDS = 60;
/** The first round. A standard error from fewer samples could stop the run by luck. */
const FIRST_SAMPLES = 4096;
/** Nor does one count that rests on fewer paths in the money than this. */
const LEAST_EXERCISED = 256;
/** The error falls about as the samples to the power of minus this. */
const CONVERGENCE = { pseudo: 0.5, sobol: 0.7 };

interface RoundSums extends GroupSums {
  round: number;
  /** The samples that the last round's error called for. It serves the progress bar alone. */
  expected: number;
}

/** Each round doubles the samples, which suits Sobol points, until the budget is spent. */
function roundPlan(budget: ChunkPlan, round: number): ChunkPlan {
  const endOf = (it: number): number =>
    it < 0 ? 0 : Math.min(Math.ceil(FIRST_SAMPLES / budget.groups) * 2 ** it, budget.groupSamples);
  const groupSamples = endOf(round) - endOf(round - 1);
  const groupChunks = Math.ceil(groupSamples / budget.chunkSamples);
  return { ...budget, firstSample: endOf(round - 1), groupSamples, groupChunks, parts: 1 };
}

/** A guess at the samples that a tolerance takes, for a payoff about as wide as its mean. */
export function likelySamples(budget: ChunkPlan, tolerance: number): number {
  const guess = tolerance ** (-1 / CONVERGENCE[budget.sampler]);
  return Math.min(Math.max(guess, FIRST_SAMPLES), budget.groups * budget.groupSamples);
}

/** `bias` is the part of the error that more paths would not lessen. */
export type PriceEstimate = (groups: Moments[]) => { price: number; error: number; bias: number };

const sampledPrice: PriceEstimate = (groups) => {
  const { values, errors } = groupEstimates(groups);
  return { price: values[PRICE], error: errors[PRICE], bias: 0 };
};

/** Whether the error is beyond what is allowed for a reason that more paths cannot mend. */
const isOutOfReach = (error: number, bias: number, allowed: number): boolean =>
  bias > allowed && bias > 0.9 * error;

/** Samples until the price's standard error is within its share of the price, or the plan ends. */
export async function sampleToTolerance(
  sampling: Sampling,
  tolerance: number,
  context: RunContext,
  estimate = sampledPrice,
): Promise<GroupSums> {
  const budget = sampling.simulation.plan;
  const most = budget.groups * budget.groupSamples;
  const saved = structuredClone(context.checkpoint) as RoundSums | undefined;
  const sums = saved ?? { round: 0, expected: most, nextChunk: 0, groups: [] };
  for (let shown = 0; ; sums.round++, sums.nextChunk = 0) {
    const plan = roundPlan(budget, sums.round);
    const round = { ...sampling, simulation: { ...sampling.simulation, plan } };
    await addChunks(round, 0, sums, context.threads, (fraction) => {
      const done = plan.groups * (plan.firstSample + fraction * plan.groupSamples);
      shown = Math.max(shown, Math.min(done / sums.expected, 0.99));
      return context.progress(shown, () => structuredClone(sums));
    });
    const groups = sums.groups.map(({ moments }) => moments);
    const { price, error, bias } = estimate(groups);
    const allowed = tolerance * Math.abs(price);
    const excess = error === 0 || isOutOfReach(error, bias, allowed) ? 0 : error / allowed;
    const isTrusted = groups.reduce((sum, it) => sum + it.exercised, 0) >= LEAST_EXERCISED;
    const samples = sampleCount(groups);
    if ((isTrusted && excess <= 1) || samples >= most) return sums;
    const wanted = isTrusted ? 2 * samples * excess ** (1 / CONVERGENCE[plan.sampler]) : most;
    sums.expected = wanted < most ? wanted : most;
  }
}

/** Adds the tolerance to a result's settings, and a warning when the budget ended first. */
export function withTolerance(
  valuation: Valuation,
  tolerance: number,
  budget: number,
  bias = 0,
): Valuation {
  const reached = (valuation.stderr?.price ?? 0) / Math.abs(valuation.price);
  const settings = { ...valuation.settings, tolerance, mostPaths: budget };
  if (reached <= tolerance) return { ...valuation, settings };
  const warning = isOutOfReach(
    valuation.stderr?.price ?? 0,
    bias,
    tolerance * Math.abs(valuation.price),
  )
    ? `The tolerance of ${tolerance.toExponential()} cannot be reached with more paths. The time steps and rounding leave ${reached.toExponential(1)} of the price. Under a local vol, set more timeSteps.`
    : missedTolerance(tolerance, reached, Number(valuation.settings?.paths), 'paths');
  return { ...valuation, settings, warnings: [...(valuation.warnings ?? []), warning] };
}
