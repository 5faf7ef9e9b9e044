import type { CaseSweep } from '../../../src-shared/experiment/experiment.ts';
import { underlying } from '../../../src-shared/finance/payoff.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { performances } from '../../../src-shared/finance/unit-problem.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { dot, range } from '../../math/vectors.ts';

const MULTIPLES = [0.01, 0.2, 0.5, 0.7, 0.85, 1, 1.15, 1.4, 2, 4, 10];
const BARRIERS = [0, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.3, 1.8, 4.9];
const RATES = [-0.5, -0.15, -0.05, 0, 0.03, 0.06, 0.1, 0.2, 0.5, 0.95];
const VOLS = [0.001, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1];
/** Beyond this vol × √maturity, paths too rare to be drawn carry a call's value. */
const MOST_DEVIATION = 3;

const between = (low: number, high: number): number[] =>
  range(9).map((k) => low + ((high - low) * k) / 8);

function strikes({ market, option }: Problem): number[] {
  if (isNote(option)) return BARRIERS.map((level) => level || 0.01);
  const spots = performances(option, market.spots);
  const level = underlying(option, spots);
  if (option.type !== 'basket' || option.weights.every((weight) => weight >= 0)) {
    return MULTIPLES.map((multiple) => multiple * level);
  }
  const gross = dot(option.weights.map(Math.abs), spots);
  return MULTIPLES.slice(1).map((multiple) => level + gross * Math.log(multiple));
}

/** Where to look for each parameter: rising values, from the least to the most that is tried. */
export const TRIAL_VALUES: Record<CaseSweep, (problem: Problem, written: number) => number[]> = {
  spot: (_, written) => MULTIPLES.map((multiple) => multiple * written),
  vol({ option }) {
    const most = Math.min(MOST_DEVIATION / Math.sqrt(option.maturity), 0.98 * LIMITS.vol);
    return [...VOLS.filter((vol) => vol < most), most];
  },
  dividend: () => RATES,
  rate: () => RATES,
  correlation: ({ market }) => between(-1 / (market.spots.length - 1), 1),
  strike: strikes,
  notional: (_, written) => [1 / LIMITS.amount, written, LIMITS.amount],
  coupon: () => [0, 0.02, 0.1, 0.99],
  couponBarrier: () => BARRIERS,
  knockIn: () => BARRIERS,
  autocall: () => BARRIERS,
  time: ({ option }) => between(0, option.maturity),
  maturity: () => [0, 0.02, 0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 30],
};
