import { underlying } from '../../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../../src-shared/finance/problem.ts';
import { covariance } from '../../../../math/covariance.ts';
import { apply, dot, sum } from '../../../../math/vectors.ts';

/** How far each log-spot moves by maturity. A still asset borrows a scale from the others. */
export function logSpotScales({ market, option }: FlatProblem): number[] {
  const least = Math.max(0.1 * Math.max(...market.vols), 1e-3);
  return market.vols.map((vol) => Math.max(vol, least) * Math.sqrt(option.maturity));
}

/** The underlying's slope in each log-spot today. A rainbow counts its assets alike. */
export function cashDeltas({ market: { spots }, option }: FlatProblem<Option>): number[] {
  switch (option.type) {
    case 'exchange':
    case 'basket':
      return option.weights.map((weight, i) => weight * spots[i]);
    case 'geometric':
      return option.weights.map((weight) => weight * underlying(option, spots));
    case 'best-of':
    case 'worst-of':
      return spots.map(() => underlying(option, spots) / spots.length);
  }
}

/** The gross size of the position, in money. It is never zero. */
export function notional(problem: FlatProblem<Option>): number {
  return sum(cashDeltas(problem).map(Math.abs)) || 1;
}

/** A typical move of the underlying by maturity, in money. It is never zero. */
export function typicalMove(problem: FlatProblem<Option>): number {
  const slopes = cashDeltas(problem);
  const variance = dot(slopes, apply(covariance(problem.market), slopes));
  return Math.sqrt(Math.max(variance * problem.option.maturity, (1e-3 * notional(problem)) ** 2));
}

/** Added to every variance rate, so that a riskless market divides by no zero. */
export function leastVarianceRate(problem: FlatProblem<Option>): number {
  return (1e-12 * notional(problem)) ** 2 / problem.option.maturity;
}
