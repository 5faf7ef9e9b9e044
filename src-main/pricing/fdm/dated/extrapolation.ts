import {
  entryAt,
  joinGreeks,
  mapGreeks,
  QUANTITIES,
  spotFactor,
} from '../../../../src-shared/finance/measures.ts';
import type { Note, Problem } from '../../../../src-shared/finance/problem.ts';
import type { Greeks, NoteOutlook } from '../../../../src-shared/finance/results.ts';
import { dot, sum } from '../../../math/vectors.ts';
import { greeksFromX, quoteRiskOf } from '../../../models/model-risk.ts';
import { greeksFromLogs } from '../../lifetime-risk.ts';
import { largestCash } from '../grid-warnings.ts';
import { DatedGrid } from './dated-grid.ts';
import type { GridProblem } from './grid-problem.ts';
import type { GridAnswer } from './recursion.ts';
import type { DatedResolution } from './resolution.ts';
import { RiskSums } from './risk-sums.ts';
import type { Period } from './timetable.ts';

export type GridSolver = (
  grid: DatedGrid,
  periods: Period[],
  risk?: RiskSums,
) => Generator<number, GridAnswer>;

export function* solveOnEach(
  problem: GridProblem,
  grids: DatedResolution[],
  withRisk: boolean,
  solve: GridSolver,
): Generator<number, (GridAnswer & { greeks: Greeks })[]> {
  const { market, option } = problem;
  const answers = [];
  let toQuotes: ReturnType<typeof quoteRiskOf> | undefined;
  for (const { layout, periods } of grids) {
    const grid = new DatedGrid(problem, layout);
    // The map holds the times of the payments, and an American option's are its grid's steps.
    if (!toQuotes || ('exercise' in option && option.exercise === 'american')) {
      toQuotes = quoteRiskOf(market, option.maturity);
    }
    const risk = withRisk ? new RiskSums(grid, toQuotes) : undefined;
    const answer = yield* solve(grid, periods, risk);
    const greeks = problem.isPlain
      ? greeksFromLogs(problem.like, answer.today)
      : greeksFromX(problem.model, answer.today);
    answers.push({ ...answer, greeks: risk?.addedTo(greeks) ?? greeks });
  }
  return answers;
}

/** Richardson's step for an error of the second order. */
const limit = ([fine, coarse]: number[]): number => fine + (fine - coarse) / 3;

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
  { market: { spots } }: Problem,
  grids: Greeks[],
  caution: number,
): Greeks {
  const sizes = joinGreeks(
    grids,
    ([fine, coarse, between]) =>
      (caution * (Math.abs(fine - between) + Math.abs(between - coarse))) / 3,
  );
  const largest = new Map(QUANTITIES.map((name) => [name, largestCash(sizes, name, spots)]));
  return mapGreeks(sizes, (size, entry) => {
    if (size === 0 && entryAt(grids[0], entry) === 0) return 0;
    return Math.max(size, largest.get(entry.quantity)! / (2 * spotFactor(entry, spots)));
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
    // The price is linear in the coupon, unless the issuer's call depends on it.
    parCoupon:
      annuity > LEAST_ANNUITY && !note.issuerCall ? note.coupon + (1 - price) / annuity : null,
  };
}
