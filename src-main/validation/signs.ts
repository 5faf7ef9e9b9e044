// Rules that the true price keeps, whatever the numbers are. They need no reference.
import type { Place, Violations } from '../../src-shared/api/network-check.ts';
import { SAME_TIME } from '../../src-shared/finance/curves.ts';
import { payoff, withStrike } from '../../src-shared/finance/payoff.ts';
import type { Option } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { mean } from '../../src-shared/finance/repeats.ts';
import { performances } from '../../src-shared/finance/unit-problem.ts';
import { hasSkew, levelAt, xAt } from '../models/model.ts';
import type { NetworkValue, SamplePaths } from './sample-paths.ts';

/** A breach counts from this share of the number's mean size. */
const SLACK = 1e-3;

/** The payoff rises or falls with each asset, and so does the price. */
function deltaSign(given: Option, asset: number): number {
  const option = withStrike(given);
  const sign = option.right === 'call' ? 1 : -1;
  return 'weights' in option ? sign * Math.sign(option.weights[asset]) : sign;
}

function isConvexIn(given: Option, asset: number): boolean {
  const option = withStrike(given);
  const isCall = option.right === 'call';
  if (option.type === 'basket') return true;
  if (option.type !== 'geometric') return (option.type === 'best-of') === isCall;
  const weight = option.weights[asset];
  return isCall ? weight >= 1 || weight <= 0 : weight >= 0 && weight <= 1;
}

/**
 * What the holder can have for certain: the payoff, where it may be taken. A payoff that is convex
 * is also worth at least its discounted value on the forwards (Jensen).
 */
function exerciseValue(paths: SamplePaths, option: Option, { time, spots }: Place): number | null {
  const { assets, discount } = paths.model;
  const { exercise, maturity, paymentTimes, notional = 1 } = option;
  const worth = (levels: number[], paidAt: number): number =>
    (notional * payoff(option, performances(option, levels)) * discount(paidAt)) / discount(time);
  const floors: number[] = [];
  if (exercise === 'american') floors.push(worth(spots, time));
  else if (exercise) {
    const date = exercise.times.findIndex((one) => Math.abs(one - time) <= SAME_TIME);
    floors.push(date < 0 ? 0 : worth(spots, paymentTimes?.[date] ?? time));
  }
  const isConvex = option.type !== 'geometric' && spots.every((_, i) => isConvexIn(option, i));
  if (isConvex && assets.every(({ quantoDrift }) => quantoDrift === 0)) {
    const forwards = assets.map((asset, i) => levelAt(asset, maturity, xAt(asset, time, spots[i])));
    floors.push(worth(forwards, paymentTimes?.at(-1) ?? maturity));
  }
  return floors.length > 0 ? Math.max(...floors) : null;
}

/** `values` have their gammas. A note's Δ and Γ take either sign, near its barriers. */
export function violationsAt(
  paths: SamplePaths,
  places: Place[],
  values: NetworkValue[],
): Violations {
  const { option } = paths.problem;
  const slackOf = (read: (value: NetworkValue) => number): number =>
    SLACK * mean(values.map((value) => Math.abs(read(value))));
  const slack = slackOf(({ price }) => price);
  const count = (breaks: (value: NetworkValue, place: Place) => boolean): number =>
    values.filter((value, p) => breaks(value, places[p])).length;
  const negativePrice = count(({ price }) => price < -slack);
  if (isNote(option))
    return { negativePrice, underExercise: null, deltaSign: null, gammaSign: null };

  // Under a skew, convexity in one of several assets is not kept.
  const { assets } = paths.model;
  const convex = assets.map(
    (_, i) => isConvexIn(option, i) && (assets.length === 1 || !hasSkew(paths.model)),
  );
  const deltaSlacks = assets.map((_, i) => slackOf(({ delta }) => delta[i]));
  const gammaSlacks = assets.map((_, i) => slackOf(({ gamma }) => gamma![i]));
  return {
    negativePrice,
    underExercise:
      exerciseValue(paths, option, places[0]) === null
        ? null
        : count(
            ({ price }, place) => Math.max(price, 0) < exerciseValue(paths, option, place)! - slack,
          ),
    deltaSign: count(({ delta }) =>
      delta.some((slope, i) => deltaSign(option, i) * slope < -deltaSlacks[i]),
    ),
    gammaSign: convex.includes(true)
      ? count(({ gamma }) => gamma!.some((bend, i) => convex[i] && bend < -gammaSlacks[i]))
      : null,
  };
}
