import { markShownBy, readNumber, type DecimalMark } from '../../src-shared/input/numbers.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { cellAt, type Entry, type Row, type Sheet } from './sheet.ts';

/** A column's decimal mark. The doubts matter only if the column is used. */
export interface ColumnMark {
  mark: DecimalMark;
  /** Set if the mark cannot be told. `mark` is then a placeholder. */
  error?: InputError;
  warning?: string;
}

interface Evidence {
  mark?: DecimalMark;
  /** The first number such as 1,234 that fits either mark. */
  either?: { line: number; entry: Entry };
}

/** One number such as 12.5 or 1.234,5 settles the mark. */
function evidenceIn(rows: Row[], column: number): Evidence {
  let either: Evidence['either'];
  for (const row of rows) {
    const entry = cellAt(row, column);
    if (typeof entry === 'number' || !/[.,]/.test(entry)) continue;
    const mark = markShownBy(entry);
    if (mark === undefined) continue;
    if (mark !== 'either') return { mark };
    either ??= { line: row.line, entry };
  }
  return { either };
}

/** Next to 998, the number 1.002 is a thousand and two. */
function markByNeighbours(rows: Row[], column: number): DecimalMark | undefined {
  for (let r = 1; r < rows.length; r++) {
    const pair = [cellAt(rows[r - 1], column), cellAt(rows[r], column)].map(String).sort();
    const grouped = /^1([.,])[01]\d\d$/.exec(pair[0]);
    if (grouped && /^[89]\d\d$/.test(pair[1])) return grouped[1] === '.' ? ',' : '.';
  }
  return undefined;
}

function unsettled(
  { line, entry }: NonNullable<Evidence['either']>,
  { delimiter, quotesNumbers }: Sheet,
  row: Row | undefined,
): ColumnMark {
  // Points group thousands only where the comma is the decimal mark. Such a file parts its columns
  // with semicolons, or quotes its numbers, and tends to write 31.01.2024.
  const hasDottedDate = row?.cells.some((cell) => /^\d\d?\.\d\d?\.\d{2,4}$/.test(String(cell)));
  if (String(entry).includes('.') && delimiter !== ';' && !(quotesNumbers && hasDottedDate)) {
    const warning = `The point in ${quoted(entry)} was read as a decimal point. If it parts thousands, set --decimal to a comma.`;
    return delimiter === ',' && !quotesNumbers ? { mark: '.' } : { mark: '.', warning };
  }
  const message =
    `the numbers are ambiguous: ${quoted(entry)} on line ${line} may have a decimal mark ` +
    'or a thousands separator. Set --decimal to "." or ","';
  return { mark: '.', error: new InputError('decimal', message) };
}

/**
 * The decimal mark of each of `columns`, over the rows below the header. A column that does not
 * show its own takes `given`, or else the one that the other columns show.
 */
export function findMarks(
  sheet: Sheet,
  rows: Row[],
  columns: number[],
  given?: DecimalMark,
): ColumnMark[] {
  const evidence = columns.map((column) => evidenceIn(rows, column));
  const shown = [...new Set(evidence.flatMap(({ mark }) => mark ?? []))];
  const shared = shown.length === 1 ? shown[0] : undefined;
  return evidence.map(({ mark: own, either }, c) => {
    const mark = own ?? given ?? (either && markByNeighbours(rows, columns[c])) ?? shared;
    if (mark !== undefined || !either) return { mark: mark ?? '.' };
    return unsettled(either, sheet, rows.at(0));
  });
}

/**
 * As [column][row], with NaN where a cell is a gap or text, which `isGap` tells apart. It goes row
 * by row, as the cells lie in memory.
 */
export function tableNumbers(rows: Row[], columns: number[], marks: DecimalMark[]): Float64Array[] {
  const values = columns.map(() => new Float64Array(rows.length));
  rows.forEach((row, r) => {
    for (let c = 0; c < columns.length; c++)
      values[c][r] = readNumber(cellAt(row, columns[c]), marks[c]) ?? NaN;
  });
  return values;
}

export const columnNumbers = (rows: Row[], column: number, mark: DecimalMark): Float64Array =>
  tableNumbers(rows, [column], [mark])[0];
