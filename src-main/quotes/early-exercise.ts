// What the right to exercise early adds to a listed option, which must come off before parity holds.
import type { Right } from '../../src-shared/finance/problem.ts';

export interface ExpiryMarket {
  spot: number;
  forward: number;
  discount: number;
  years: number;
}

const STEPS = 48;

function premiumOnTree(
  market: ExpiryMarket,
  strike: number,
  right: Right,
  vol: number,
  steps: number,
): number {
  const { spot, forward, discount, years } = market;
  const sign = right === 'call' ? 1 : -1;
  const jump = vol * Math.sqrt(years / steps);
  // Even odds, with moves that keep the forward (Jarrow and Rudd 1983).
  const down = ((forward / spot) ** (1 / steps) * Math.exp(-jump)) / Math.cosh(jump);
  const [apart, half] = [Math.exp(2 * jump), discount ** (1 / steps) / 2];
  const [american, european] = [new Float64Array(steps + 2), new Float64Array(steps + 2)];
  for (let step = steps; step >= 0; step--) {
    for (let j = 0, level = spot * down ** step; j <= step; j++, level *= apart) {
      american[j] = Math.max(half * (american[j] + american[j + 1]), sign * (level - strike));
      european[j] = step === steps ? american[j] : half * (european[j] + european[j + 1]);
    }
  }
  return american[0] - european[0];
}

/** At one vol and a steady yield. Two trees are averaged, as their errors alternate. */
export function exercisePremium(
  market: ExpiryMarket,
  strike: number,
  right: Right,
  vol: number,
): number {
  const on = (steps: number): number => premiumOnTree(market, strike, right, vol, steps);
  return (on(STEPS) + on(STEPS + 1)) / 2;
}
