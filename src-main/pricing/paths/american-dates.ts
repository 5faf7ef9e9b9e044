// An American option is followed as a Bermudan with many dates.
import { cashToCome, SAME_TIME } from '../../../src-shared/finance/curves.ts';
import { underlying, underlyingSlopes } from '../../../src-shared/finance/payoff.ts';
import type { Option, Problem } from '../../../src-shared/finance/problem.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { covariance } from '../../math/covariance.ts';
import { apply, dot, range, sum } from '../../math/vectors.ts';
import { flatLike, justBefore, timesUntil } from '../../models/model.ts';

const LEAST_DATES = 100;
const DATES_A_YEAR = 50;

export function americanDateCount(maturity: number): number {
  return Math.min(Math.max(Math.ceil(DATES_A_YEAR * maturity), LEAST_DATES), LIMITS.exerciseDates);
}

/**
 * (vol / drift)², in years, where the drift carries the underlying away from exercise. By then it
 * has outrun the noise, and a path is not coming back.
 */
export function driftTime({ market, option }: Problem): number {
  const flat = flatLike(market, option.maturity);
  const slopes = new Float64Array(flat.spots.length);
  underlyingSlopes(option, flat.spots, underlying(option, flat.spots), slopes);
  const shares = Array.from(slopes);
  const rise = sum(shares.map((share, i) => share * (flat.rate - flat.dividends[i])));
  const drift = 'right' in option && option.right === 'put' ? rise : -rise;
  return drift > 0
    ? Math.max(dot(shares, apply(covariance(flat), shares)), 0) / drift ** 2
    : Infinity;
}

/** Whether the payoff peaks where two assets tie. Exercise is then best on a ridge, which dates step over. */
export function hasRidge(option: Option, assets: number): boolean {
  return (
    assets > 1 &&
    'right' in option &&
    option.type === (option.right === 'call' ? 'worst-of' : 'best-of')
  );
}

/** Dates that are denser near today if the drift soon wins, and both sides of each ex-date. */
export function americanTimes(problem: Problem): number[] {
  const {
    market,
    option: { maturity },
  } = problem;
  const count = americanDateCount(maturity);
  // A power of four, so that a small move of the market leaves the dates where they are.
  const growth = Math.min(4 ** Math.floor(Math.log2(maturity / driftTime(problem)) / 2), 4 ** 6);
  const share = (part: number): number =>
    growth < 1 ? part : Math.expm1(part * Math.log1p(growth)) / growth;
  const usual = range(count + 1).map((k) => maturity * share(k / count));
  const cash = market.spots.flatMap((_, i) => cashToCome(market, i).map(({ time }) => time));
  const exDates = timesUntil(cash, maturity + SAME_TIME);
  const clear = usual.filter(
    (time, k) =>
      k > 0 && k < count && exDates.every((it) => Math.abs(it - time) > (time - usual[k - 1]) / 4),
  );
  return [
    ...timesUntil([...clear, ...exDates, ...exDates.map(justBefore)], maturity - SAME_TIME),
    maturity,
  ];
}
