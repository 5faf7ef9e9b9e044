import {
  entryAt,
  joinGreeks,
  mapGreeks,
  spotFactor,
} from '../../../../src-shared/finance/measures.ts';
import type { Note, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { Greeks, NoteOutlook } from '../../../../src-shared/finance/results.ts';
import { dot, sum } from '../../../math/vectors.ts';
import { greeksFromLogs, withLifetimeRisk } from '../../lifetime-risk.ts';
import { largestCash } from '../grid-warnings.ts';
import type { GridAnswer } from './recursion.ts';

/** Richardson's step for an error of the second order. */
const limit = ([fine, coarse]: number[]): number => fine + (fine - coarse) / 3;

export function greeksOf(problem: FlatProblem, { today, integrals }: GridAnswer): Greeks {
  const greeks = greeksFromLogs(problem, today);
  return integrals ? withLifetimeRisk(problem, greeks, integrals) : greeks;
}

/** The error is of the second order in space, and of `timeOrder` in time. */
export function extrapolate(grids: Greeks[], timeOrder: number): Greeks {
  return joinGreeks(
    grids,
    ([fine, coarse, between]) => limit([fine, between]) + (between - coarse) / (2 ** timeOrder - 1),
  );
}

/**
 * The sizes of the corrections in space and in time, added so that they cannot cancel, and then
 * multiplied by `caution`. Each entry gets at least half the largest of its measure, since one
 * correction can vanish by chance.
 */
export function accuracyOf(
  { market: { spots } }: FlatProblem,
  grids: Greeks[],
  caution: number,
): Greeks {
  const sizes = joinGreeks(
    grids,
    ([fine, coarse, between]) =>
      (caution * (Math.abs(fine - between) + Math.abs(between - coarse))) / 3,
  );
  return mapGreeks(sizes, (size, entry) => {
    if (size === 0 && entryAt(grids[0], entry) === 0) return 0;
    return Math.max(
      size,
      largestCash(sizes, entry.quantity, spots) / (2 * spotFactor(entry, spots)),
    );
  });
}

/** An annuity below this is the grid's own error, and no coupon can be paid. */
const LEAST_ANNUITY = 1e-6;

export function outlookOf(note: Note, price: number, answers: GridAnswer[]): NoteOutlook {
  const outlooks = answers.flatMap(({ outlook }) => outlook ?? []);
  const chance = (values: number[]): number => Math.min(Math.max(limit(values), 0), 1);
  const { times } = note.observations;
  const calls = times.map((_, k) => chance(outlooks.map((one) => one.callProbability[k])));
  const callProbability = calls.map((call) => call / Math.max(sum(calls), 1));
  const annuity = limit(outlooks.map((one) => one.annuity));
  return {
    callProbability,
    lossProbability: chance(outlooks.map((one) => one.lossProbability)),
    expectedLife: dot(callProbability, times) + (1 - sum(callProbability)) * note.maturity,
    parCoupon: annuity > LEAST_ANNUITY ? note.coupon + (1 - price) / annuity : null,
  };
}
