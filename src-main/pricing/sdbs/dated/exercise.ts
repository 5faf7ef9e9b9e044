import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { payoffToday } from '../../expiry.ts';

/** The payoff and its Greeks, for a holder who exercises at these spots. Time no longer matters. */
export function exercisedNow({ market, option }: FlatProblem, spots: number[]): Valuation {
  const expiring = { ...option, maturity: 0, exercise: undefined };
  const { warnings: _, ...payoff } = payoffToday({
    market: { ...market, spots },
    option: expiring,
  });
  return {
    ...payoff,
    theta: 0,
    missing: payoff.missing && { ...payoff.missing, theta: undefined },
  };
}
