// A Bermudan with m even dates falls short of the American by nearly c / m. So two of them give the
// American by Richardson's extrapolation, as in Geske and Johnson (1984).
import { joinGreeks, mapGreeks } from '../../../../src-shared/finance/measures.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { Greeks, Valuation } from '../../../../src-shared/finance/results.ts';
import { exercisedNow } from './exercise.ts';

/** The finer comes first. Its networks are the ones stored. */
export const AMERICAN_DATES = [48, 24] as const;
/** The extrapolation's own error, as a share of its step. */
const LEFT_OVER = 0.03;

const NEAR_BOUNDARY =
  'The spots are near the exercise boundary, where the Greeks from extrapolation are rough.';

export function extrapolated(problem: FlatProblem, fine: Valuation, coarse: Valuation): Valuation {
  const beyond = (all: Greeks[]): Greeks => joinGreeks(all, ([near, far]) => 2 * near - far);
  const own = beyond([fine, coarse]);
  const corrected = fine.corrected &&
    coarse.corrected && {
      ...beyond([fine.corrected, coarse.corrected]),
      stderr: joinGreeks(
        [fine.corrected.stderr, coarse.corrected.stderr, fine.corrected, coarse.corrected],
        ([nearError, farError, near, far]) =>
          Math.hypot(2 * nearError, farError, LEFT_OVER * (near - far)),
      ),
    };
  const now = exercisedNow(problem, problem.market.spots);
  const lower = fine.bounds?.lower ?? null;
  // More dates can only add to the value, so the finer Bermudan's lower bound holds. Its upper does not.
  const bounds =
    lower === null
      ? undefined
      : {
          lower: Math.max(lower, now.price),
          lowerStderr: lower > now.price ? (fine.bounds?.lowerStderr ?? null) : 0,
          upper: null,
          upperStderr: null,
        };
  const best = (corrected ?? own).price;
  const step = Math.abs(best - (fine.corrected ?? fine).price);
  // Where waiting is wrong, a Bermudan loses by the wait for its first date, and extrapolation only undoes that.
  const isWaitingWrong =
    (fine.corrected ?? fine).price < now.price &&
    best <= now.price + LEFT_OVER * step + 3 * (corrected?.stderr.price ?? 0);
  if (now.price > 0 && (isWaitingWrong || best <= now.price)) {
    const stderr = { ...mapGreeks(now, () => 0), price: corrected?.stderr.price ?? 0 };
    return {
      ...now,
      ...(corrected && { corrected: { ...mapGreeks(now, (value) => value), stderr }, bounds }),
    };
  }
  const isNear = now.price > 0 && best - now.price < step;
  return {
    ...own,
    ...(corrected && { corrected, bounds }),
    ...(isNear && { warnings: [NEAR_BOUNDARY] }),
  };
}
