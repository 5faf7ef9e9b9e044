import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Corrected } from '../../../../src-shared/finance/results.ts';
import { sum } from '../../../math/vectors.ts';
import { logSpotScales, notional, typicalMove } from '../forms/released/scales.ts';
import { asGreeks, type GreekList } from './greeks.ts';

/** Corrected Greeks of one network, and their standard errors. */
export interface Correction {
  values: GreekList;
  errors: GreekList;
}

export function meanOf(lists: number[][]): number[] {
  return lists[0].map((_, k) => sum(lists.map((list) => list[k])) / lists.length);
}

/** The sample standard deviation of each entry. */
export function deviationOf(lists: number[][]): number[] {
  return meanOf(lists).map((mean, k) =>
    Math.sqrt(sum(lists.map((list) => (list[k] - mean) ** 2)) / (lists.length - 1)),
  );
}

/** The size that each Greek would have if the price moved by `money` over the usual range. */
function sizesFor(problem: FlatProblem<Option>, money: number): GreekList {
  const moves = logSpotScales(problem).map((scale, i) => scale * problem.market.spots[i]);
  const deltas = moves.map((move) => money / move);
  const gammas = moves.map((move) => money / move ** 2);
  return [money, ...deltas, ...gammas, money / problem.option.maturity];
}

export function estimateFrom(
  problem: FlatProblem<Option>,
  own: GreekList,
  replicates: GreekList[],
): Correction {
  const values = meanOf(replicates).map((miss, k) => own[k] + miss);
  // Sampling cannot see the rounding in the network's own values.
  const rounding = sizesFor(problem, 1e-14 * (notional(problem) + Math.abs(own[0])));
  const errors = deviationOf(replicates).map((deviation, k) =>
    Math.hypot(deviation / Math.sqrt(replicates.length), rounding[k]),
  );
  return { values, errors };
}

/** The mean of independent estimates. */
export function pooled(estimates: Correction[]): Corrected {
  const errors = estimates[0].errors.map(
    (_, k) => Math.hypot(...estimates.map((estimate) => estimate.errors[k])) / estimates.length,
  );
  return { ...asGreeks(meanOf(estimates.map(({ values }) => values))), stderr: asGreeks(errors) };
}

/** The relative miss, in each Greek, past which a network counts as poorly trained. */
const POOR = { price: 1e-3, delta: 1e-2, gamma: 1e-1, theta: 1e-1 } as const;
/** Within this many times those limits, the training has worked and only stopped early. */
const SHORT_TRAINING = 10;

/** Says so when the correction shows the network's own values to be far off. */
export function trainingWarnings(
  problem: FlatProblem<Option>,
  own: GreekList,
  corrected: Corrected,
): string[] {
  const network = asGreeks(own);
  // A Greek that is next to nothing is judged against this, and not against itself.
  const least = asGreeks(sizesFor(problem, 1e-4 * typicalMove(problem)));
  const largest = (values: number | null | (number | null)[]): number =>
    Math.max(...[values].flat().map((value) => Math.abs(value ?? 0)));
  const misses = (['price', 'delta', 'gamma', 'theta'] as const).flatMap((name) => {
    const truth = [corrected[name]].flat();
    const gap = largest([network[name]].flat().map((value, i) => (value ?? 0) - (truth[i] ?? 0)));
    const miss = gap / Math.max(largest(truth), largest(least[name]));
    const text = `${name} by ${Number((100 * miss).toPrecision(2))}%`;
    return miss > POOR[name] ? [{ text, isNear: miss < SHORT_TRAINING * POOR[name] }] : [];
  });
  if (misses.length === 0) return [];
  const verdict = misses.every(({ isNear }) => isNear)
    ? 'The training stopped short of full accuracy'
    : 'The network is poorly trained here';
  return [
    `${verdict}: the correction moves its ${misses.map(({ text }) => text).join(', ')}. ` +
      'Use the corrected values, or train for more epochs.',
  ];
}

export const UNCHECKED =
  'These values are unchecked: with correctionSamples at 0 the network has no error bar.';

export function noErrorBar(activation: string): string {
  return `These values are unchecked. There is no error bar for ${activation}: the correction needs a continuous gradient.`;
}
