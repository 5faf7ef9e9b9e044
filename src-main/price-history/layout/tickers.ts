import { LIMITS } from '../../../src-shared/input/limits.ts';
import { isFieldName, means, mentions, parseHeading } from '../headings.ts';
import { isGap, isNumeric } from '../../../src-shared/input/numbers.ts';
import { cellAt, sampleOf } from '../../sheets/sheet.ts';
import type { Block } from './blocks.ts';
import type { Header } from './header.ts';

/** The rows of one ticker, in a table with a row for each date and ticker. */
export interface TickerRows {
  ticker: string;
  /** Where a column says which field the row holds. */
  field?: string;
  /** Positions in the block's rows. */
  members: number[];
}

const MOST_KEY_COLUMNS = 3;

const rankOf = (heading: string): number =>
  means(heading, 'ticker') ? 3 : mentions(heading, 'ticker') ? 2 : Number(means(heading, 'name'));

/** Numbers each different pair of a key and a cell, so that rows with the same number are alike. */
function refined(
  keys: number[],
  { rows }: Block,
  column: number,
): { keys: number[]; count: number; labels: number } {
  const labels = new Map<unknown, number>();
  const pairs = new Map<number, number>();
  const numberOf = <Key>(known: Map<Key, number>, key: Key): number =>
    known.get(key) ?? known.set(key, known.size).size - 1;
  const next = rows.map((row, r) =>
    numberOf(pairs, keys[r] + rows.length * numberOf(labels, cellAt(row, column))),
  );
  return { keys: next, count: pairs.size, labels: labels.size };
}

/**
 * The columns that tell apart the rows of one time. Where no time comes twice, only a heading such
 * as "Symbol" shows a ticker. `times` is empty for a table with no dates.
 */
export function findTickerColumns(block: Block, { headingOf }: Header, times: number[]): number[] {
  const { rows } = block;
  const sample = sampleOf(rows);
  const candidates = block.columns.filter((c) => {
    const cells = sample.map((row) => cellAt(row, c));
    if (cells.filter(isGap).length > cells.length / 2) return false;
    if (
      !cells.every((cell) => isNumeric(cell) || isGap(cell)) ||
      cells.some((cell) => /^[A-Z]{3}\d+$/.test(String(cell)))
    )
      return true;
    return cells.every((cell) => /^\d+$/.test(String(cell))) && !parseHeading(headingOf(c)).field;
  });
  // A ticker makes a better name than a database's number for it.
  const order = (c: number): number =>
    rankOf(headingOf(c)) - Number(isNumeric(cellAt(rows[0], c))) / 2;
  const ranked = candidates.toSorted((a, b) => order(b) - order(a));
  const numbers = new Map<number, number>();
  let keys = rows.map(
    (_, r) => numbers.get(times[r] ?? r) ?? numbers.set(times[r] ?? r, numbers.size).size - 1,
  );
  let repeats = rows.length - numbers.size;
  const chosen: number[] = [];
  while (repeats > rows.length / 10 && chosen.length < MOST_KEY_COLUMNS) {
    const tried = ranked
      .slice(0, 20)
      .map((column) => ({ column, ...refined(keys, block, column) }))
      .filter(
        ({ labels, count }) => labels <= rows.length / 3 && rows.length - count < 0.9 * repeats,
      );
    if (tried.length === 0) break;
    const best = tried.reduce((a, b) => (b.count > 1.05 * a.count ? b : a));
    chosen.push(best.column);
    [keys, repeats] = [best.keys, rows.length - best.count];
  }
  if (chosen.length > 0) return chosen;
  const named = ranked.find((column) => {
    const { labels } = refined(keys, block, column);
    const rank = rankOf(headingOf(column));
    const isText = !isNumeric(cellAt(rows[0], column));
    return labels === 1
      ? rank > 0
      : rank > (isText ? 0 : 2) && labels <= rows.length / 3 && (rank > 1 || times.length === 0);
  });
  return named === undefined ? [] : [named];
}

export function groupByTicker({ rows }: Block, columns: number[]): TickerRows[] {
  if (columns.length === 0) return [{ ticker: '', members: rows.map((_, r) => r) }];
  const groups = new Map<string, number[]>();
  rows.forEach((row, r) => {
    const key = columns.map((c) => cellAt(row, c)).join('\n');
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(r);
  });
  const labels = [...groups.keys()].map((key) => key.split('\n'));
  const fieldAt = columns.findIndex((_, k) => {
    const different = [...new Set(labels.map((parts) => parts[k]))];
    return different.length > 1 && different.filter(isFieldName).length > 0.7 * different.length;
  });
  return [...groups.values()].map((members, g) => ({
    ticker: labels[g]
      .filter((_, k) => k !== fieldAt)
      .join(' ')
      .slice(0, LIMITS.labelLength),
    field: fieldAt < 0 ? undefined : labels[g][fieldAt],
    members,
  }));
}
