/** A bar is one asset's open, high, low and close. It shows in the numbers, whatever the headings. */
import type { Column } from '../layout/columns.ts';
import { mean } from '../statistics.ts';
import { ENOUGH_ROWS, meanDistance, meanMove, together } from './behaviour.ts';

export interface Bar {
  high: Column;
  low: Column;
  /** The open, the close, and any other price of the day. */
  inside: Column[];
}

/** How many columns apart the fields of one bar may stand. */
const REACH = 4;

const mostly = (values: number[], test: (value: number, r: number) => boolean): boolean =>
  values.filter(test).length >= 0.95 * values.length;

/** A day's range is about two of its moves. Two assets lie further apart, or cross. */
function isRange(high: Column, low: Column): boolean {
  const last = high.values.length - 1;
  if (high.timeline !== low.timeline || high.values[last] > 2 * low.values[last]) return false;
  const [highs, lows] = together([high.values, low.values]);
  return (
    highs.length >= ENOUGH_ROWS / 2 &&
    mostly(highs, (value, r) => value >= lows[r]) &&
    meanDistance(highs, lows) < 8 * meanMove(highs)
  );
}

/** A close lands anywhere in its range. A third asset between two others keeps its place. */
function wandersInside(column: Column, high: Column, low: Column): boolean {
  if (column.timeline !== high.timeline) return false;
  const [values, highs, lows] = together([column.values, high.values, low.values]);
  if (!mostly(values, (value, r) => value <= highs[r] && value >= lows[r])) return false;
  const places = values.flatMap((value, r) =>
    highs[r] > lows[r] ? (value - lows[r]) / (highs[r] - lows[r]) : [],
  );
  const wander = mean(places.slice(1).map((place, r) => Math.abs(place - places[r])));
  return (
    places.length >= ENOUGH_ROWS / 2 && wander > (places.length < 2 * ENOUGH_ROWS ? 0.25 : 0.2)
  );
}

export function findBars(columns: Column[]): Bar[] {
  const bars: Bar[] = [];
  const taken = new Set<Column>();
  const near = (at: number): Column[] =>
    columns
      .slice(Math.max(0, at - REACH), at + REACH + 1)
      .filter((column) => !taken.has(column) && column !== columns[at]);
  columns.forEach((high, at) => {
    if (taken.has(high)) return;
    const found = near(at)
      .filter((low) => isRange(high, low))
      .map((low) => ({
        high,
        low,
        inside: near(at).filter((column) => column !== low && wandersInside(column, high, low)),
      }))
      // Three similar assets can pass for a high, a low and a close over a few rows.
      .filter(({ inside }) => inside.length >= (high.values.length < 2 * ENOUGH_ROWS ? 2 : 1))
      .sort((a, b) => b.inside.length - a.inside.length)
      .at(0);
    if (!found) return;
    const members = [found.high, found.low, ...found.inside];
    // A close that is always above the open would otherwise be taken for the high.
    if (
      near(at).some(
        (other) =>
          !members.includes(other) &&
          isRange(other, found.low) &&
          wandersInside(high, other, found.low),
      )
    )
      return;
    bars.push(found);
    for (const column of members) taken.add(column);
  });
  // Among hundreds of assets, chance alone makes a bar or two in a short history.
  const isShort = (columns.at(0)?.values.length ?? 0) < 4 * ENOUGH_ROWS;
  return isShort && columns.length > 10 * taken.size ? [] : bars;
}

/** The close is the one that the next row's open starts from. Where that is unclear, it is the last. */
export function closeAmong(inside: Column[]): Column {
  const pairs = inside.flatMap((close) =>
    inside
      .filter((open) => open !== close)
      .map((open) => {
        const [closes, opens] = together([close.values, open.values]);
        return { close, gap: meanDistance(opens.slice(1), closes) };
      }),
  );
  const [best, second] = pairs.sort((a, b) => a.gap - b.gap);
  return pairs.length > 1 && best.gap < 0.9 * second.gap
    ? best.close
    : inside[Math.min(1, inside.length - 1)];
}
