import { someOf } from '../../src-shared/api/price-history.ts';
import { quoted } from '../../src-shared/input/input-error.ts';
import { isoDate } from '../../src-shared/input/dates.ts';
import type { Series } from './series.ts';
import { pearson } from './statistics.ts';

const FEW_ROWS = 30;
/** A 2-for-1 split is a log return of -0.69. That is suspect at any vol. */
const SUSPECT_RETURN = 0.6;
/** The larger a log return, the fewer deviations make it suspect. A 5-for-4 split is -0.22. */
const JUMPS = [
  { size: 0.02, deviations: 8 },
  { size: 0.2, deviations: 5 },
];
const STILL_ROWS = 10;
/** Of a return with the next. A traded price is near 0, and a 5-day average near 0.8. */
const SMOOTH = 0.6;
const AS_ONE = 0.9999;

/** The root mean square without the largest few returns, so that a jump does not hide itself. */
function usualSize(returns: Float64Array): number {
  const dropped = Math.max(returns.length < 20 ? 1 : 2, Math.ceil(returns.length / 200));
  // The largest squares so far, in rising order. The others go into the sum.
  const largest = new Float64Array(dropped);
  let sum = 0;
  for (let i = 0; i < returns.length; i++) {
    const square = returns[i] * returns[i];
    sum += Math.min(square, largest[0]);
    if (square <= largest[0]) continue;
    let at = 0;
    for (; at + 1 < dropped && largest[at + 1] < square; at++) largest[at] = largest[at + 1];
    largest[at] = square;
  }
  return Math.sqrt(sum / (returns.length - dropped));
}

/** The positions of the suspect returns, the largest first. */
function jumpsIn(returns: Float64Array): number[] {
  const deviation = returns.length < 8 ? Infinity : usualSize(returns);
  const least = Math.min(
    SUSPECT_RETURN,
    ...JUMPS.map(({ size, deviations }) => Math.max(size, deviations * deviation)),
  );
  const jumps: number[] = [];
  for (let i = 0; i < returns.length; i++) if (Math.abs(returns[i]) > least) jumps.push(i);
  return jumps.sort((a, b) => Math.abs(returns[b]) - Math.abs(returns[a]));
}

/**
 * What may make the estimates wrong. `ends[i]` is the row at which return i ends. A file of returns
 * has one for every row.
 */
export function doubtsOf(
  all: Series[],
  returns: Float64Array[],
  ends: number[],
  isDated: boolean,
): string[] {
  const rows = all[0].days.length;
  const isPrices = ends[0] > 0;
  const perAsset = all.flatMap(({ name, days, values, lines }, asset) => {
    const own = returns[asset];
    const at = (r: number): string =>
      isDated ? `on ${isoDate(days[r])} (line ${lines[r]})` : `on line ${lines[r]}`;
    const lastMove = own.findLastIndex((value) => value !== 0);
    if (lastMove < 0) return `${quoted(name)} never moves, so its vol and correlations are 0.`;
    const doubts: string[] = [];
    const jumps = jumpsIn(own)
      .map((i) => ends[i])
      .map((r) => `${isPrices ? `from ${values[r - 1]} to` : 'by'} ${values[r]} ${at(r)}`);
    if (jumps.length > 0)
      doubts.push(
        `${quoted(name)} jumps ${someOf(jumps, 3)}. Check for a split or a typing error.`,
      );
    if (own.length - 1 - lastMove >= STILL_ROWS) {
      doubts.push(
        `${quoted(name)} last moves ${at(ends[lastMove])}. If it ends there, its spot is old and its vol too low.`,
      );
    }
    const recent = [...values.subarray(-500)];
    if (
      isPrices &&
      rows >= FEW_ROWS &&
      recent.every((value) => Math.abs(value - 1) < 0.5) &&
      pearson(recent.slice(1), recent.slice(0, -1)) < 0.3
    ) {
      doubts.push(
        `${quoted(name)} stays about 1, and may hold gross returns, not prices. If so, take 1 from each.`,
      );
    }
    const moves = [...own.subarray(-500)];
    if (rows >= FEW_ROWS && pearson(moves.slice(1), moves.slice(0, -1)) > SMOOTH) {
      doubts.push(
        `${quoted(name)} moves smoothly, as an average does. If it is one, its vol is too low.`,
      );
    }
    return doubts;
  });
  return rows < FEW_ROWS
    ? [...perAsset, `With only ${rows} rows, the vols and correlations are rough.`]
    : perAsset;
}

/** A column that is another times a constant, such as a rebased copy, is no further asset. */
export function doubtsOfCopies(all: Series[], correlation: number[][]): string[] {
  if (all[0].days.length < FEW_ROWS) return [];
  const pairs = all.flatMap(({ name }, i) => {
    const first = correlation[i].findIndex((value) => value > AS_ONE);
    return first < i ? `${quoted(name)} with ${quoted(all[first].name)}` : [];
  });
  return pairs.length === 0
    ? []
    : [
        `Some assets move as one, and may be copies: ${someOf(pairs)}. --columns can leave one out.`,
      ];
}
