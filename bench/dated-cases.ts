// Contracts with dates for the benchmarks. The drawn ones played no part in choosing the defaults.
import { Random } from '../src-main/math/random.ts';
import { range } from '../src-main/math/vectors.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { FlatProblem } from '../src-shared/finance/problem.ts';
import { drawnProblem, type Kind } from './family-cases.ts';

export const evenly = (maturity: number, dates: number): { times: number[] } => ({
  times: range(dates).map((k) => (k + 1 < dates ? (maturity * (k + 1)) / dates : maturity)),
});

/** The max-call of Becker, Cheridito and Jentzen, "Deep optimal stopping" (JMLR 20, 2019). */
export function maxCall(assets: number, isSymmetric = true): FlatProblem {
  const vol = (i: number): number =>
    assets <= 5 ? 0.08 + (0.32 * i) / (assets - 1) : 0.1 + (i + 1) / (2 * assets);
  return parseFlatProblem({
    market: {
      rate: 0.05,
      spots: range(assets).map(() => 100),
      vols: range(assets).map((i) => (isSymmetric ? 0.2 : vol(i))),
      dividends: range(assets).map(() => 0.1),
      correlation: 0,
    },
    option: { type: 'best-of', strike: 100, maturity: 3, exercise: evenly(3, 9) },
  });
}

/** A drawn option that is worth exercising early: a call's assets yield more, and a put earns more. */
export function drawnBermudan(
  kind: Kind,
  right: 'call' | 'put',
  assets: number,
  dates: number | 'american',
  seed: number,
): FlatProblem {
  const { market, option } = drawnProblem(kind, assets, seed);
  const carry =
    right === 'call'
      ? { dividends: market.dividends.map((dividend) => dividend + 0.04) }
      : { rate: market.rate + 0.03 };
  const exercise = dates === 'american' ? dates : evenly(option.maturity, dates);
  return parseFlatProblem({
    market: { ...market, ...carry },
    option: { ...option, ...(kind !== 'exchange' && { right }), exercise },
  });
}

/** A drawn step-down note with memory, twelve quarterly dates and a knock-in at maturity. */
export function drawnNote(assets: number, seed: number): FlatProblem {
  const random = new Random(seed, 12);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const step = between(0, 0.015);
  return parseFlatProblem({
    market: drawnProblem('worst-of', assets, seed).market,
    option: {
      type: 'autocallable',
      fixings: 'spots',
      maturity: 3,
      observations: evenly(3, 12),
      coupon: between(0.015, 0.03),
      couponBarrier: between(0.65, 0.8),
      memory: true,
      autocall: range(12).map((k) => (k === 0 ? null : 1 - step * (k - 1))),
      knockIn: between(0.55, 0.65),
    },
  });
}
