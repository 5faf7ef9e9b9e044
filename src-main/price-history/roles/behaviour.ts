/** What a column is by its numbers alone. */
import { mean, median, pearson } from '../statistics.ts';

/** The latest rows are enough to tell how a column behaves. */
const SAMPLE = 500;
/** With fewer rows, chance explains any pattern. */
export const ENOUGH_ROWS = 10;

export interface Behaviour {
  /** The latest numbers, oldest first. */
  sample: number[];
  /** The median size of a log change from one number to the next. */
  move: number;
  /** The correlation of a log change with the next: near 0 for a price, -0.5 for noise about a level. */
  persistence: number;
  /** The share of the numbers below zero. */
  negative: number;
  zero: number;
  isWhole: boolean;
}

const share = (values: number[], test: (value: number) => boolean): number =>
  values.filter(test).length / values.length;
const stepsOf = (values: number[]): number[] =>
  values.slice(1).map((value, i) => value - values[i]);
const withNext = (values: number[]): number => pearson(values.slice(1), values.slice(0, -1));

export function behaviourOf(values: Float64Array): Behaviour {
  const sample: number[] = [];
  for (let r = values.length - 1; r >= 0 && sample.length < SAMPLE; r--) {
    if (!Number.isNaN(values[r])) sample.push(values[r]);
  }
  sample.reverse();
  const changes = stepsOf(sample.filter((value) => value > 0).map(Math.log));
  return {
    sample,
    move: median(changes.map(Math.abs)),
    persistence: withNext(changes),
    negative: share(sample, (value) => value < 0),
    zero: share(sample, (value) => value === 0),
    isWhole: sample.every(Number.isInteger),
  };
}

/** Under a heading such as "No.", rows may have been taken out. Elsewhere every step must be the same. */
export function isCounter({ sample, isWhole }: Behaviour, isHeadedSo: boolean): boolean {
  const steps = stepsOf(sample);
  const oneWay = steps.length >= 2 && steps.every((step) => step * steps[0] > 0);
  const ones = share(steps, (step) => Math.abs(step) === 1);
  if (
    isWhole &&
    isHeadedSo &&
    (ones > 0.7 || (oneWay && (ones >= 0.5 || steps.length >= ENOUGH_ROWS || sample[0] <= 1)))
  )
    return true;
  if (isWhole && steps.length >= ENOUGH_ROWS / 2 && oneWay && ones === 1) return true;
  if (steps.length < ENOUGH_ROWS) return false;
  const isEven = steps.every((step) => Math.abs(step / steps[0] - 1) < 1e-6);
  return (
    (oneWay && isEven) ||
    (isWhole && share(steps, (step) => step === 1) > 0.75) ||
    (isWhole && share(steps, (step) => step === -1) > 0.9)
  );
}

/** Both signs come often, and a row does not foretell the next. */
export const isReturn = ({ sample, negative }: Behaviour): boolean =>
  negative >= 0.1 &&
  negative <= 0.9 &&
  (sample.length < 2 * ENOUGH_ROWS ? negative >= 0.25 : withNext(sample) < 0.6);

/** Large or whole numbers that leap about a level, further than any price moves. */
export function isVolume(
  { sample, move, persistence, isWhole }: Behaviour,
  daysApart: number,
  hasHeading: boolean,
): boolean {
  const level = median(sample);
  if (sample.length < ENOUGH_ROWS) return isWhole && level >= 1e4 && move > 0.15 && daysApart <= 4;
  // The price of electricity leaps too, but it would have a heading.
  if (!isWhole && level < 1000) return !hasHeading && move > 0.15 && persistence < -0.3;
  const leaps = move > 0.04 * Math.sqrt(daysApart) || (isWhole && level >= 1e5 && move > 0.06);
  return leaps && (persistence < -0.25 || (move > 0.12 && (daysApart <= 4 || persistence < -0.1)));
}

/** Mostly zeros, like dividends, or a few small whole numbers, like a weekday. */
export function isFlag({ sample, zero, isWhole }: Behaviour): boolean {
  if (zero === 1 || (zero > 0.5 && sample.slice(-3).includes(0) && sample.slice(0, 3).includes(0)))
    return true;
  return (
    isWhole &&
    sample.length >= ENOUGH_ROWS &&
    new Set(sample).size > 1 &&
    sample.every((value) => Math.abs(value) <= 12)
  );
}

export const isLikePrice = ({ move, negative, zero, sample }: Behaviour): boolean =>
  negative === 0 && zero < 0.5 && move < 0.12 && new Set(sample).size > 1;

/** A moving average keeps its direction from row to row. */
export const isSmoothed = ({ sample, persistence }: Behaviour): boolean =>
  sample.length >= 2 * ENOUGH_ROWS && persistence > 0.5;

/** The latest rows in which each column has a price, as [column][row]. The columns share their rows. */
export function together(columns: Float64Array[]): number[][] {
  const rows: number[] = [];
  for (let r = columns[0].length - 1; r >= 0 && rows.length < SAMPLE; r--) {
    if (columns.every((values) => values[r] > 0)) rows.push(r);
  }
  rows.reverse();
  return columns.map((values) => rows.map((r) => values[r]));
}

export const meanDistance = (a: number[], b: number[]): number =>
  mean(a.map((value, r) => Math.abs(Math.log(value / b[r]))));
export const meanMove = (values: number[]): number => meanDistance(values.slice(1), values);

/** Whether two columns are prices of one thing: within a few moves of each other, or moving as one. */
export function areOneAsset(first: Float64Array, second: Float64Array): boolean {
  const [a, b] = together([first, second]);
  if (a.length < 2) return false;
  const changes = [a, b].map((values) => stepsOf(values.map(Math.log)));
  return (
    meanDistance(a, b) <= 2 * meanMove(a) ||
    (a.length >= ENOUGH_ROWS && pearson(changes[0], changes[1]) > 0.98)
  );
}
