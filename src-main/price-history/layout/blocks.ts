import { someOf } from '../../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { means, mentions } from '../headings.ts';
import type { Notes } from '../notes.ts';
import { isGap, isNumeric } from '../../../src-shared/input/numbers.ts';
import { cellAt, lineError, sampleOf, widthOf, type Entry, type Row } from '../../sheets/sheet.ts';
import type { DateColumn } from './date-columns.ts';

/** Columns that share one column of dates. Most sheets are one block. */
export interface Block {
  date?: DateColumn;
  /** All but the dates. */
  columns: number[];
  /** Titles and headings. */
  above: Row[];
  rows: Row[];
  /** As written, one for each row. Empty with no date column. */
  dates: Entry[];
  /** Rows of prices whose date is blank. */
  undated: number;
}

type Span = Pick<Block, 'date' | 'columns'>;

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, i) => from + i);

/** Gives each date column the columns up to the next. Of dates that stand together, the most varied counts. */
function spansOf(rows: Row[], dates: DateColumn[]): Span[] {
  const sample = sampleOf(rows);
  const width = widthOf(rows);
  const taken = new Set(dates.flatMap(({ index, parts = [] }) => [index, ...parts]));
  const between = (from: number, to: number): number[] =>
    range(from, to).filter((c) => !taken.has(c));
  const hasNumbers = (from: number, to: number): boolean =>
    between(from, to).some((c) => sample.some((row) => isNumeric(cellAt(row, c))));
  const best = dates.reduce((a, b) => (b.variety > 1.2 * a.variety ? b : a));
  const leading: DateColumn[] = [];
  for (const date of dates.filter(({ variety }) => variety > 0.9)) {
    if (leading.length === 0 || hasNumbers(leading[leading.length - 1].index, date.index))
      leading.push(date);
  }
  if (leading.length < 2) return [{ date: leading.at(0) ?? best, columns: between(0, width) }];

  const edges = leading.map(({ index }) => index);
  const datesFollow = !hasNumbers(edges[edges.length - 1], width);
  if (
    datesFollow &&
    hasNumbers(0, edges[0]) &&
    edges.every((edge, b) => edge === (b + 1) * (edges[0] + 1) - 1)
  ) {
    return leading.map((date, b) => ({ date, columns: between(edges[b - 1] ?? 0, date.index) }));
  }
  const starts = datesFollow ? leading.slice(0, -1) : leading;
  // A ticker may stand before each date, as it does before the first.
  const lead = hasNumbers(0, edges[0]) ? 0 : edges[0];
  const startOf = (b: number): number =>
    b === 0
      ? 0
      : b === starts.length
        ? width
        : hasNumbers(edges[b] - lead, edges[b])
          ? edges[b]
          : edges[b] - lead;
  return starts.map((date, b) => ({ date, columns: between(startOf(b), startOf(b + 1)) }));
}

/** A header that comes again between joined downloads goes on. With a title, or other headings, it starts a new table. */
function startsNewTable(
  rows: Row[],
  r: number,
  dates: (Entry | undefined)[],
  block: Block,
): boolean {
  const next = rows.at(r + 1);
  const labels = rows[r].cells.filter((cell) => !isGap(cell));
  const isHeader = labels.length > 1 || block.columns.some((c) => !isGap(cellAt(rows[r], c)));
  if (!next?.cells.some(isNumeric) || !isHeader || block.rows.length < 3) return false;
  const date = dates[r + 1];
  if (date === undefined) return true;
  const isRepeat =
    dates[r - 1] !== undefined &&
    block.above.some(({ cells }) => cells.join() === rows[r].cells.join());
  return !isRepeat && block.dates.includes(date);
}

function datedBlock(rows: Row[], date: DateColumn, columns: number[], notes: Notes): Block {
  const hasPrice = (row: Row): boolean => columns.some((c) => isNumeric(cellAt(row, c)));
  const dates = rows.map(date.dateOf);
  const first = rows.findIndex((row, r) => dates[r] !== undefined && hasPrice(row));
  if (first < 0) throw new InputError('file', 'has dates, but no column of prices beside them');
  const last = dates.findLastIndex((written) => written !== undefined);
  const isLabelled = (row: Row, r: number): boolean =>
    dates[r] === undefined && [date.index, ...columns].some((c) => !isGap(cellAt(row, c)));
  const top = rows.slice(0, first).findLastIndex(isLabelled) + 1;
  const block: Block = { date, columns, above: [], rows: [], dates: [], undated: 0 };
  const ignored: string[] = [];
  for (const [r, row] of rows.entries()) {
    const [found, written] = [dates[r], cellAt(row, date.index)];
    const isBadDate =
      found === undefined &&
      /\d/.test(String(written)) &&
      !String(written).startsWith('# ') &&
      hasPrice(row);
    if (r < top && !(isBadDate && r === top - 1 && /^[\d\W]+$/.test(String(written)))) {
      if (found === undefined) block.above.push(row);
    } else if (found !== undefined) {
      block.rows.push(row);
      block.dates.push(found);
    } else if (!isLabelled(row, r)) continue;
    else if (!hasPrice(row) && startsNewTable(rows, r, dates, block)) {
      notes.warn(
        `Another table starts on line ${row.line}, and was not read. To read it, set --header to ${row.line}.`,
      );
      break;
    } else if (!hasPrice(row) || (r > last && !isBadDate) || String(written).startsWith('# '))
      ignored.push(String(row.line));
    else if (isGap(written)) block.undated++;
    else throw lineError(row.line, `${quoted(written)} is not a date. Write it as year-month-day`);
  }
  if (ignored.length > 0) notes.warn(`Lines with no date were ignored: ${someOf(ignored)}.`);
  return block;
}

function undatedBlock(rows: Row[], hasHeader: boolean, isAsked: boolean): Block {
  const count = (row: Row): number => row.cells.filter(isNumeric).length;
  const usual = count(rows[Math.floor(rows.length / 2)]);
  // CAC40 would pass for forty units of a currency, and pandas heads its columns 0, 1, 2.
  const isHeader = (row: Row, r: number): boolean =>
    (r === 0 && hasHeader) ||
    row.cells.some(
      (cell, c) =>
        /^\p{L}/u.test(String(cell)) &&
        !isGap(cell) &&
        r + 1 < rows.length &&
        /^\d/.test(String(cellAt(rows[r + 1], c))),
    ) ||
    /^(?:,0|0,1)(?:,\d)*$/.test(row.cells.join());
  const first = rows.findIndex(
    (row, r) => count(row) > 0 && 2 * count(row) >= usual && !isHeader(row, r),
  );
  if (first < 0) {
    throw new InputError(
      'file',
      'has no prices. It needs a column of dates, such as 2024-01-31, and a column of prices for each asset',
    );
  }
  const [above, body] = [rows.slice(0, first), rows.slice(first).filter((row) => count(row) > 0)];
  const unread =
    above
      .at(-1)
      ?.cells.findIndex((text, c) => means(text, 'date') && !isNumeric(cellAt(body[0], c))) ?? -1;
  if (unread >= 0 && !isAsked) {
    const fault = `${quoted(cellAt(body[0], unread))} is not a date`;
    throw lineError(
      body[0].line,
      `${fault}. Write it as year-month-day, or set --date-column to none`,
    );
  }
  return { columns: range(0, widthOf(body)), above, rows: body, dates: [], undated: 0 };
}

/** R writes no heading over its row names. Any other row that is too long has lost its quotes. */
function checkWidths(block: Block, notes: Notes): void {
  const header = block.above.findLast(({ cells }) => cells.length === widthOf(block.above));
  if (!header) return;
  const width = header.cells.length;
  const long = block.rows.find(
    ({ cells }) => cells.length > width && cells.slice(width).some(isNumeric),
  );
  if (!long) return;
  const isNamed = block.date
    ? block.date.index > 0 === mentions(header.cells[0], 'date') && block.date.index < 2
    : block.rows.every(({ cells }, r) => Number(cells[0]) === r + 1);
  if (isNamed && block.rows.every(({ cells }) => cells.length === width + 1)) {
    block.above[block.above.indexOf(header)] = { ...header, cells: ['', ...header.cells] };
    notes.warn('The header is one field short, so it was taken to start at the second column.');
    return;
  }
  throw lineError(
    long.line,
    `has ${long.cells.length} fields, but the header has ${width}. Name every column, ` +
      'put quotes around a number that contains the delimiter, or set --delimiter',
  );
}

/** Finds the rows of prices among titles, footers and further tables. */
export function findBlocks(
  rows: Row[],
  dates: DateColumn[],
  given: { header?: number; dateColumn?: string },
  notes: Notes,
): Block[] {
  const blocks =
    dates.length === 0
      ? [undatedBlock(rows, given.header !== undefined, given.dateColumn !== undefined)]
      : spansOf(rows, dates).map(({ date, columns }) => datedBlock(rows, date!, columns, notes));
  checkWidths(blocks[0], notes);
  return blocks;
}
