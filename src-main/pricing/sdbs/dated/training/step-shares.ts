import type { Product } from '../../../../../src-shared/finance/problem.ts';
import { range, sum } from '../../../../math/vectors.ts';

/** Where the price is hardest to learn. */
export type Difficulty = 'even' | 'late' | 'early';

/**
 * A convex rainbow is exercised away from the ties between its assets, and is hardest where they
 * sharpen, near maturity. A concave one is exercised on the ties, where its paths start.
 */
export function difficultyOf(product: Product): Difficulty {
  switch (product.type) {
    case 'exchange':
    case 'basket':
    case 'geometric':
    case 'autocallable':
      return 'even';
    case 'best-of':
    case 'worst-of':
      return (product.right === 'call') === (product.type === 'best-of') ? 'late' : 'early';
  }
}

/** A share that runs from the first period to the last, and what the first and the last two get more. */
const SHARES: Record<Difficulty, { from: number; to: number; first: number; lastTwo: number[] }> = {
  even: { from: 1, to: 1, first: 1, lastTwo: [0.7, 1] },
  late: { from: 0.5, to: 1.4, first: 0.5, lastTwo: [0.5, 1.2] },
  early: { from: 1.5, to: 0.6, first: 1.5, lastTwo: [0.5, 0.4] },
};

/** The last two periods start from little, and the first gives today's Greeks. Each gets a step at least. */
export function stepsByPeriod(
  product: Product,
  epochs: number,
  periods: number,
  moreFirst = 0,
): number[] {
  const { from, to, first, lastTwo } = SHARES[difficultyOf(product)];
  const extra = Math.max(1, (periods / 9) ** 0.7);
  const shares = range(periods).map((k) => {
    const more = (k === 0 ? first + moreFirst : 0) + (lastTwo[k - periods + 2] ?? 0);
    return from + ((to - from) * k) / periods + extra * more;
  });
  const total = sum(shares);
  let [given, covered] = [0, 0];
  return shares.map((share) => {
    const steps = Math.round((Math.max(epochs - periods, 0) * (covered += share)) / total) - given;
    given += steps;
    return 1 + steps;
  });
}
