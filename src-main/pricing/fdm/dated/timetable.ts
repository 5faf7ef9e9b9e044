// The time steps of a contract with dates. None crosses a date, or a time at which a vol jumps.
import { SAME_TIME } from '../../../../src-shared/finance/curves.ts';
import { range, sum } from '../../../math/vectors.ts';
import { hasSkew } from '../../../models/model.ts';
import type { GridProblem } from './grid-problem.ts';

/** A time in which nothing happens to the contract, and the equation stays the same. */
export interface Period {
  from: number;
  to: number;
  /** In years, the earliest first. */
  steps: number[];
  /** How many of the model's breaks lie before it. */
  piece: number;
  /** The contract's date that falls on its end, if one does. */
  date?: number;
}

/** The periods with this many times the coarse grid's steps, given the fine grid's total. */
export type Timetable = (multiple: number, timeSteps: number) => Period[];

/** The share of a time that has passed after a share of its steps, and the inverse of that. */
type Grading = [passed: (place: number) => number, placeOf: (passed: number) => number];

const EVEN: Grading = [(place) => place, (passed) => passed];
/** Steps even in the root of the time left damp a kink while it is sharp. */
const SHORT_AT_END: Grading = [
  (place) => 1 - (1 - place) ** 2,
  (passed) => 1 - Math.sqrt(1 - passed),
];
/** An exercise boundary moves fastest at the end, and today's is read at the start. */
const SHORT_AT_BOTH: Grading = [
  (place) => place * place * (3 - 2 * place),
  (passed) => 0.5 - Math.sin(Math.asin(1 - 2 * passed) / 3),
];

/** A spell of high vol, such as a day of results, gets up to this many times the steps of its length. */
const MOST_HASTE = 50;
/** The first expiry's local vol has the sharpest smile, and today's gamma feels it. */
const FIRST_SKEW_STEPS = 4;

/** The time up to a date, in about `coarse` × `multiple` steps. With `areSingle`, each is a period. */
function periodsUntil(
  { model, like }: GridProblem,
  { from, to, date }: Pick<Period, 'from' | 'to' | 'date'>,
  [coarse, multiple]: number[],
  [passed, placeOf]: Grading,
  areSingle: boolean,
): Period[] {
  const first = model.breaks.filter((time) => time <= from + SAME_TIME).length;
  if (to - from <= SAME_TIME) return [{ from, to, steps: [], piece: first, date }];
  const ends = [from, ...model.breaks.slice(first).filter((time) => time < to - SAME_TIME), to];
  const periods = ends.slice(1).flatMap((end, k): Period[] => {
    const start = ends[k];
    const [low, high] = [start, end].map((time) => placeOf((time - from) / (to - from)));
    const hastes = model.assets.map(
      ({ diffusion }, i) => (diffusion.vol((start + end) / 2, 0) / like.market.vols[i]) ** 2 || 1,
    );
    const haste = Math.min(Math.max(...hastes, 1), MOST_HASTE);
    const least = start === 0 && hasSkew(model) ? FIRST_SKEW_STEPS : 1;
    const count = multiple * Math.max(Math.round(coarse * (high - low) * haste), least);
    const timeAt = (j: number): number =>
      from + (to - from) * passed(low + ((high - low) * j) / count);
    const times = [start, ...range(count).slice(1).map(timeAt), end];
    const steps = range(count).map((j) => times[j + 1] - times[j]);
    const piece = first + k;
    return areSingle
      ? steps.map((step, j) => ({ from: times[j], to: times[j + 1], steps: [step], piece }))
      : [{ from: start, to: end, steps, piece }];
  });
  periods[periods.length - 1].date = date;
  return periods;
}

/** A period's claim on the steps: more where it is long beside the time that has passed. */
const claims = (times: number[]): number[] =>
  times.map((time, k) => Math.sqrt(1 - (times[k - 1] ?? 0) / time));

/** The total that gives the time before the first date this many steps. */
export const stepsFor = (times: number[], inFirst: number): number => inFirst * sum(claims(times));

export function datedTimetable(problem: GridProblem, times: number[]): Timetable {
  const shares = claims(times);
  const total = sum(shares);
  // Under a skew, risk needs the values after every step.
  const areSingle = hasSkew(problem.model);
  return (multiple, timeSteps) =>
    times.flatMap((to, date) => {
      const coarse = Math.max(Math.round((timeSteps * shares[date]) / (2 * total)), 1);
      const span = { from: times[date - 1] ?? 0, to, date };
      const grading = coarse > 2 ? SHORT_AT_END : EVEN;
      return periodsUntil(problem, span, [coarse, multiple], grading, areSingle);
    });
}

/** The spans that end on an American option's ex-dates and its maturity, each with its claim on the steps. */
export function americanSpans({
  model,
  option,
}: GridProblem): (Omit<Period, 'steps' | 'piece'> & { claim: number })[] {
  const { maturity } = option;
  const ends = [...model.exDates.map((time) => Math.min(time, maturity)), maturity];
  return ends.map((to, date) => {
    const from = ends[date - 1] ?? 0;
    return { from, to, date, claim: ((to - from) / maturity) ** (2 / 3) };
  });
}

export function americanTimetable(problem: GridProblem): Timetable {
  const spans = americanSpans(problem);
  const total = sum(spans.map(({ claim }) => claim));
  return (multiple, timeSteps) =>
    spans.flatMap((span) => {
      const coarse = Math.ceil((timeSteps * span.claim) / (2 * total));
      return periodsUntil(problem, span, [coarse, multiple], SHORT_AT_BOTH, true);
    });
}
