// An option on two lognormal legs is, in units of its long leg, a put on their ratio with a strike
// of 1 (Margrabe 1978; Bjerksund and Stensland 1993). The strike is a leg with no vol.
import { covariance } from '../../math/covariance.ts';
import { apply, dot, range, sum } from '../../math/vectors.ts';
import { rightSign, type Contract } from '../contract.ts';
import type { LogDerivatives } from '../../models/model-risk.ts';

/** The right to take 1 + sign·eˣ, where x is the log of a lognormal ratio. */
export interface RatioOption {
  /** −1 is a put. 1 is for two long legs, and 0 for a single one. */
  sign: number;
  /** x today. */
  start: number;
  /** The long leg's yield, which discounts, and the other leg's. */
  rate: number;
  dividend: number;
  /** Of x, a year. */
  variance: number;
  maturity: number;
}

/** A value, and its first and second derivatives in x. */
export type Derivatives = [number, number, number];

export interface RatioValue {
  today: Derivatives;
  /** Of the discounted means of the same three, over the option's life. */
  integrals: Derivatives;
  isExercisedToday?: boolean;
}

/** An amount that moves as Π Sᵢ^powers[i]. */
interface Leg {
  amount: number;
  powers: number[];
}

export interface Reduction {
  option: RatioOption;
  /** From units of the long leg and derivatives in x, to money and derivatives in the log-spots. */
  inSpots(derivatives: Derivatives): LogDerivatives;
}

/** The terms whose sum the holder takes. A best-of or worst-of on several assets has none. */
function legsOf(contract: Contract): Leg[] | undefined {
  const { option, market } = contract;
  const { spots } = market;
  const only = (asset: number): number[] => spots.map((_, i) => (i === asset ? 1 : 0));
  const withStrike = (legs: Leg[]): Leg[] =>
    [...legs, { amount: -option.strike, powers: spots.map(() => 0) }]
      .map((leg) => ({ ...leg, amount: rightSign(contract) * leg.amount }))
      .filter(({ amount }) => amount !== 0);
  switch (option.type) {
    case 'basket':
      return withStrike(
        spots.map((spot, i) => ({ amount: option.weights[i] * spot, powers: only(i) })),
      );
    case 'geometric': {
      const amount = Math.exp(dot(option.weights, spots.map(Math.log)));
      return withStrike([{ amount, powers: option.weights }]);
    }
    case 'best-of':
    case 'worst-of':
      return spots.length === 1 ? withStrike([{ amount: spots[0], powers: [1] }]) : undefined;
  }
}

/** The rate less the leg's expected growth. */
function yieldOf({ market }: Contract, { powers }: Leg): number {
  const { rate, dividends, vols } = market;
  const variance = dot(powers, apply(covariance(market), powers));
  const convexity = variance - sum(powers.map((power, i) => power * vols[i] * vols[i]));
  return rate * (1 - sum(powers)) + dot(powers, dividends) - convexity / 2;
}

/** Whether the payoff is convex and its discounted legs can only drift the holder's way (Merton 1973). */
export function isNeverExercisedEarly(contract: Contract): boolean {
  const legs = legsOf(contract);
  if (legs) return legs.every((leg) => leg.amount * yieldOf(contract, leg) <= 0);
  const { market, option } = contract;
  const sign = rightSign(contract);
  const isConvex = sign > 0 === (option.type === 'best-of');
  const assetsWait = market.dividends.every((dividend) => sign * dividend <= 0);
  return isConvex && assetsWait && sign * option.strike * market.rate >= 0;
}

/** Undefined when the payoff has more than two legs. */
export function reduceToRatio(contract: Contract): Reduction | undefined {
  const legs = legsOf(contract)?.sort((a, b) => b.amount - a.amount);
  if (!legs || legs.length > 2) return undefined;
  const { market, option } = contract;
  const assets = range(market.spots.length);
  const nothing = { amount: 0, powers: assets.map(() => 0) };
  const [long, other = { ...long, amount: 0 }] = legs[0]?.amount > 0 ? legs : [nothing];
  const own = long.powers;
  const ratio = assets.map((i) => other.powers[i] - own[i]);
  const variance = dot(ratio, apply(covariance(market), ratio));
  const largest = dot(ratio.map(Math.abs), market.vols) ** 2;
  return {
    option: {
      sign: Math.sign(other.amount),
      start: other.amount === 0 ? 0 : Math.log(Math.abs(other.amount) / long.amount),
      rate: yieldOf(contract, long),
      dividend: yieldOf(contract, other),
      // Less is rounding, left by legs that move as one.
      variance: variance > 1e-15 * largest ? variance : 0,
      maturity: option.maturity,
    },
    inSpots: ([value, slope, curvature]) => ({
      value: long.amount * value,
      first: assets.map((i) => long.amount * (own[i] * value + ratio[i] * slope)),
      second: assets.map((i) =>
        assets.map(
          (j) =>
            long.amount *
            (own[i] * own[j] * value +
              (own[i] * ratio[j] + own[j] * ratio[i]) * slope +
              ratio[i] * ratio[j] * curvature),
        ),
      ),
    }),
  };
}

/** The value of exercising after `time` years, whatever the ratio is then. */
export function exercisedAt(option: RatioOption, time: number): RatioValue {
  const { sign, start, rate, dividend } = option;
  const slope = sign * Math.exp(start - dividend * time);
  const value = Math.exp(-rate * time) + slope;
  return {
    today: [value, slope, slope],
    integrals: [time * value, time * slope, time * slope],
    isExercisedToday: time === 0,
  };
}
