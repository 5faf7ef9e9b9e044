// A table of one value for each time: a column of them, or a row for each day under tenors.
import { someOf } from '../../src-shared/api/price-history.ts';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { isNumeric } from '../../src-shared/input/numbers.ts';
import { folded } from '../../src-shared/input/suggest.ts';
import { range } from '../math/vectors.ts';
import { cellAt, checkCell, HEADING_LINES, lineError, sampleOf, widthOf } from '../sheets/sheet.ts';
import type { Entry, Row } from '../sheets/sheet.ts';
import { roleOf } from './headings.ts';
import { entryOf, isValue, type Cell, type Reading } from './reading.ts';
import { readTitles } from './titles.ts';
import { dayOfNumber, isWrittenDate, isWrittenTime, tenorIn } from './written-times.ts';

export interface Pillar {
  time: Time;
  years: number;
  cell: Cell;
  value: number;
}

export interface Pillars {
  /** Rising. Some may be today, or past. */
  pillars: Pillar[];
  /** Of the values. */
  heading: string;
  /** Of the titles and of the times. */
  around: string;
  /** Whether the file has a row for each day, as the US Treasury's has. */
  isDaily: boolean;
  /** The values of every date, which tell their unit better than one day's. */
  all: Cell[];
}

type Found = Omit<Pillars, 'pillars'> & { times: (Time | undefined)[]; cells: Cell[] };

const isNumber = (entry: Entry): boolean => isNumeric(entry) && !isWrittenTime(entry);
const isDay = (entry: Entry): boolean => isWrittenDate(entry) || dayOfNumber(entry) !== undefined;

function byColumnOption<Item>(
  reading: Reading,
  items: Item[],
  nameOf: (item: Item) => Entry,
): Item | undefined {
  const { column } = reading.options;
  if (column === undefined) return undefined;
  const found = items.find((item) => folded(String(nameOf(item))) === folded(column));
  if (found !== undefined) return found;
  throw new InputError(
    'column',
    `${quoted(column)} is not among ${someOf(items.map((item) => quoted(nameOf(item))))}`,
  );
}

/** Tenors across the top. Bills have two columns a tenor, of which the discount rate is read. */
function inRows(reading: Reading, index: number): Found | undefined {
  const [header, ...rest] = reading.rows.slice(index);
  const timed = range(header.cells.length).filter((c) => isValue(cellAt(header, c)));
  const columns = timed.filter(
    (c) =>
      !/coupon equiv/i.test(String(cellAt(header, c))) ||
      timed.every((k) => /coupon/i.test(String(cellAt(header, k)))),
  );
  const body = rest.filter((row) => columns.some((c) => isNumber(cellAt(row, c))));
  if (body.length === 0) return undefined;
  const dates = range(widthOf(body)).find((c) => !timed.includes(c) && isDay(cellAt(body[0], c)));
  if (columns.some((c) => /\d (?:Mo|Yr|WEEKS)\b/i.test(String(cellAt(header, c)))))
    reading.usualOrder = 'mdy';
  const titles = readTitles(reading, reading.rows.slice(0, index));
  const rows = dates === undefined ? body : reading.rowsOfOneDay(body, dates);
  const row = byColumnOption(reading, rows, ({ cells }) => cells[0]) ?? rows[0];
  if (rows.length > 1 && !reading.options.column) {
    reading.warn(
      `Of ${rows.length} rows of values, line ${row.line} was read. --column names another by its first cell.`,
    );
  }
  const cellsOf = (own: Row): Cell[] => columns.map((column) => ({ row: own, column }));
  return {
    times: reading.times(cellsOf(header), ''),
    cells: cellsOf(row),
    heading: `${columns[0] > 0 ? row.cells[0] : ''} ${cellAt(header, columns[0])}`,
    around: titles.text,
    isDaily: dates !== undefined,
    all: (dates === undefined ? [row] : sampleOf(body)).flatMap(cellsOf),
  };
}

/** Times down the side. `rank` orders the headings that the values may stand under. */
function inColumns(reading: Reading, rank: (heading: string) => number): Found | undefined {
  const { rows } = reading;
  const isData = ({ cells }: Row): boolean => cells.filter(isValue).length > 1;
  const isHeader = ({ cells }: Row): boolean =>
    cells.filter((cell) => cell !== '').length > 1 && !cells.some(isValue);
  const top = rows.slice(0, HEADING_LINES);
  const first = top.findIndex((row, r) => isData(row) && !rows.slice(r + 1, r + 2).some(isHeader));
  if (first < 0) return undefined;
  const headed = top.slice(0, first).findLastIndex(isHeader);
  // The first rows under the header may lack their values.
  const start = headed < 0 ? first : headed + 1;
  const body = rows
    .slice(start)
    .filter(
      ({ cells }) =>
        cells.some(isValue) &&
        (cells.filter((cell) => cell !== '').length > 1 || isWrittenTime(cells[0])),
    );
  const headingAt = (c: number): string => (headed < 0 ? '' : String(cellAt(rows[headed], c)));
  const columns = range(widthOf(body)).filter(
    (c) =>
      c > 0 ||
      headed < 0 ||
      headingAt(0) !== '' ||
      !isNumber(body[0].cells[0]) ||
      widthOf(body) < 3,
  );
  const mostly = (c: number, test: (entry: Entry) => unknown): boolean =>
    2 * body.filter((row) => test(cellAt(row, c))).length > body.length;
  const isTimed = (c: number): boolean => ['expiry', 'time'].includes(roleOf(headingAt(c)) ?? '');
  const repeats = (c: number): boolean =>
    new Set(body.map((row) => cellAt(row, c))).size < body.length;
  const dates = columns.find(
    (c) => mostly(c, isDay) && repeats(c) && !isTimed(c) && columns.length > 2,
  );
  const others = columns.filter((c) => c !== dates);
  const timeColumn =
    others.find((c) => mostly(c, isWrittenDate) && !/pay|record|decl|start/i.test(headingAt(c))) ??
    others.find((c) => mostly(c, tenorIn)) ??
    others.find(isTimed) ??
    others[0];
  const numeric = others.filter(
    (c) => c !== timeColumn && !isTimed(c) && body.some((row) => isNumber(cellAt(row, c))),
  );
  if (numeric.length === 0) return undefined;
  if (
    !reading.options.column &&
    [/^coupon$/i, /price/i].every((word) => numeric.some((c) => word.test(headingAt(c))))
  ) {
    throw new InputError(
      'file',
      'holds the prices of bonds with coupons. Give their par yields or zero rates',
    );
  }
  const best = numeric.reduce((one, other) =>
    rank(headingAt(other)) > rank(headingAt(one)) ? other : one,
  );
  const column = byColumnOption(reading, numeric, headingAt) ?? best;
  if (numeric.length > 1 && !reading.options.column) {
    reading.warn(
      `The column ${quoted(headingAt(column) || column + 1)} was read. --column names another.`,
    );
  }
  const titles = readTitles(reading, rows.slice(0, headed < 0 ? start : headed));
  // A table of discount factors shows its own day, on which the factor is 1.
  const [{ line, cells }] = body;
  const isOwnDay =
    /disc|df|price|factor/i.test(headingAt(column)) &&
    /^1(?:00)?(?:[.,]0*)?$/.test(String(cells[column]));
  if (isOwnDay && isWrittenDate(cells[timeColumn]))
    reading.settleDate({ line, date: cells[timeColumn] });
  const swaps = body.some(({ cells }) => cells.some((cell) => /^swaps?$/i.test(String(cell))))
    ? 'swap'
    : '';
  const own = dates === undefined ? body : reading.rowsOfOneDay(body, dates);
  return {
    times: reading.times(
      own.map((row) => ({ row, column: timeColumn })),
      headingAt(timeColumn),
    ),
    cells: own.map((row) => ({ row, column })),
    heading: headingAt(column),
    around: `${titles.text} ${swaps} ${dates === undefined ? '' : headingAt(dates)} ${headingAt(timeColumn)}`,
    isDaily: false,
    all: sampleOf(body).map((row) => ({ row, column })),
  };
}

/** Undefined if the sheet holds no times with values. */
export function readPillars(
  reading: Reading,
  rank: (heading: string) => number,
): Pillars | undefined {
  const top = reading.rows.slice(0, HEADING_LINES);
  const index = top.findIndex(({ cells }) =>
    cells.some(isNumber)
      ? roleOf(cells[0]) === 'date' && cells.length > 2 && cells.slice(1).every(isNumber)
      : cells.filter(isWrittenTime).length > 1,
  );
  const found = (index < 0 ? undefined : inRows(reading, index)) ?? inColumns(reading, rank);
  if (!found) return undefined;
  const pillars = found.cells.flatMap((cell, k) => {
    const [time, value] = [found.times[k], reading.numberOrGap(cell, 'a number')];
    if (value === undefined) {
      if (time !== undefined && !found.isDaily)
        reading.warn(`Line ${cell.row.line} has no value for ${time}.`);
      return [];
    }
    if (time !== undefined) return { time, years: reading.years(time), cell, value };
    cell.row.cells.forEach((_, c) => checkCell(cell.row, c));
    throw lineError(
      cell.row.line,
      `${quoted(entryOf(cell))} has no time: a date, a tenor such as 6M, or years`,
    );
  });
  return { ...found, pillars: pillars.sort((one, other) => one.years - other.years) };
}

/** Those after the day of the quotes. No two may share a time. */
export function pillarsToCome(reading: Reading, pillars: Pillar[]): Pillar[] {
  const past = pillars.filter(({ years }) => years < 0).map(({ time }) => String(time));
  if (past.length > 0)
    reading.warn(
      `These are before ${reading.date}, and were left out: ${someOf(past)}. Check --date.`,
    );
  const toCome = pillars.filter(({ years }) => years > 0);
  if (toCome.length === 0)
    throw new InputError('file', `has no value after ${reading.date}. Check --date`);
  return toCome.filter(({ time, years, value, cell }, k) => {
    const before = toCome.at(k - 1)!;
    if (k === 0 || years > before.years) return true;
    if (value === before.value) return false;
    throw lineError(
      cell.row.line,
      `${time} has a second value. The first is on line ${before.cell.row.line}`,
    );
  });
}
