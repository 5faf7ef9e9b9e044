import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { isDate } from '../../../src-shared/input/dates.ts';
import { means, mentions } from '../headings.ts';
import { isGap, isNumeric } from '../../../src-shared/input/numbers.ts';
import {
  cellAt,
  sampleOf,
  SAMPLE_ROWS,
  widthOf,
  type Entry,
  type Row,
} from '../../sheets/sheet.ts';

export interface DateColumn {
  index: number;
  /** The row's date in a form that `readings` takes, if it has one. */
  dateOf: (row: Row) => Entry | undefined;
  /** The share of the sampled dates that differ. */
  variety: number;
  /** The columns that hold the month and the day, where `index` holds the year. */
  parts?: number[];
}

type Coding = (digits: string) => string | undefined;

/** Excel's serial number of 1 January 1970. */
const EXCEL_EPOCH = 25_569;
const isoTime = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(0, 19);
const ifValid = (date: string): string | undefined => (isDate(date) ? date : undefined);

const yearMonth: Coding = (text) =>
  /^\d{6}$/.test(text) ? ifValid(`${text.slice(0, 4)}-${text.slice(4)}`) : undefined;
const yearPointMonth: Coding = (text) =>
  /^\d{4}\.\d\d?$/.test(text) ? yearMonth(text.replace('.', '').padEnd(6, '0')) : undefined;
/** As R writes a time series: 1991.5 is the middle of 1991. */
const decimalYear: Coding = (text) =>
  /^(?:1[89]|2[01])\d\d(?:\.\d+)?$/.test(text)
    ? isoTime(Math.round((Number(text) - 1970) * 365.25) * 86_400)
    : undefined;
const shortDay: Coding = (text) =>
  /^\d{6}$/.test(text) ? ifValid(`${text < '69' ? 20 : 19}${text}`) : undefined;
const year: Coding = (text) => (/^\d{4}$/.test(text) ? ifValid(`${text}-12-31`) : undefined);
const excelSerial: Coding = (text) =>
  /^\d{5}(?:[.,]\d+)?$/.test(text)
    ? isoTime(Math.round((Number(text.replace(',', '.')) - EXCEL_EPOCH) * 86_400))
    : undefined;
/** In seconds, or in thousandths, millionths or billionths of one. */
const unixTime: Coding = (text) => {
  const seconds = /^(\d{9,10})(?:\d{3}){0,3}(?:\.0+)?$/.exec(text)?.[1];
  return seconds && Number(seconds) < 4e9 ? isoTime(Number(seconds)) : undefined;
};

/** Whether the dates run one way, by a few usual steps. A price or a volume does not. */
function isSteady(dates: string[]): boolean {
  const times = dates.map((date) => Date.parse(date) / 86_400_000);
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const moving = steps.filter((step) => step !== 0);
  const isRound = (step: number): boolean =>
    Math.abs(step) < 370 && Math.round(step * 86_400) % 60 === 0;
  const usual = moving.filter((step) => isRound(step) && step * moving[0] > 0);
  return moving.length >= 2 && usual.length >= 0.8 * moving.length;
}

/** Dates that are written as bare numbers. Most could be prices, and count only under a heading. */
function findCoding(cells: Entry[], isChosen: boolean): Coding | undefined {
  const start = cells.findIndex(isNumeric);
  if (start < 0) return undefined;
  const above = cells.slice(Math.max(0, start - 3), start);
  const isHeaded =
    isChosen ||
    above.some((text) => mentions(text, 'date') || means(text, 'year') || means(text, 'month'));
  const end = cells.findIndex((cell, r) => r > start + 2 && !isNumeric(cell));
  const run = cells
    .slice(start, end < 0 ? undefined : end)
    .filter(isNumeric)
    .map(String);
  const codings = isHeaded
    ? [yearMonth, shortDay, excelSerial, unixTime, year, yearPointMonth, decimalYear]
    : [yearMonth, unixTime];
  // "200 day average" and "Time value" mention a date too.
  const isPlain = isChosen || above.some((text) => means(text, 'date'));
  return codings.find(
    (coding) => run.every(coding) && (isPlain || isSteady(run.map((text) => coding(text)!))),
  );
}

function dateColumnAt(sample: Row[], index: number, isChosen = false): DateColumn | undefined {
  const cells = sample.map((row) => cellAt(row, index));
  const fits = (dateOf: DateColumn['dateOf']): DateColumn | undefined => {
    const dates = sample.map(dateOf).filter((date) => date !== undefined);
    if (dates.length === 0) return undefined;
    const numbers = sample.filter((row, r) => isNumeric(cells[r]) && dateOf(row) === undefined);
    const isMostlyDates = isChosen || dates.length > numbers.length;
    return isMostlyDates
      ? { index, dateOf, variety: new Set(dates).size / dates.length }
      : undefined;
  };
  const known = new Map<Entry, boolean>();
  const written = (row: Row): Entry | undefined => {
    const cell = cellAt(row, index);
    return (known.get(cell) ?? known.set(cell, isDate(cell)).get(cell)) ? cell : undefined;
  };
  const coding = findCoding(cells, isChosen);
  return fits(coding ? (row) => written(row) ?? coding(String(cellAt(row, index))) : written);
}

/** Year, Month and Day, each in a column of its own. */
function splitDate(sample: Row[]): DateColumn | undefined {
  const header = sample.find(
    ({ cells }) =>
      cells.some((text) => means(text, 'year')) && cells.some((text) => means(text, 'month')),
  );
  if (!header) return undefined;
  const [index, month, day] = (['year', 'month', 'date'] as const).map((meaning) =>
    header.cells.findIndex((text) => means(text, meaning) || (meaning === 'date' && text === '日')),
  );
  const dateOf = (row: Row): Entry | undefined =>
    ifValid(`${cellAt(row, index)}-${cellAt(row, month)}-${day < 0 ? 1 : cellAt(row, day)}`);
  return sample.some(dateOf) ? { index, dateOf, variety: 1, parts: [month, day] } : undefined;
}

/** The column that the user names by its heading, or by its number from 1. */
export function columnNamed(rows: Row[], name: string, option: string): number {
  for (const { cells } of rows.slice(0, SAMPLE_ROWS)) {
    const index = cells.findIndex(
      (cell) => !isNumeric(cell) && folded(String(cell)) === folded(name),
    );
    if (index >= 0) return index;
  }
  if (/^[1-9]\d*$/.test(name) && Number(name) <= widthOf(rows)) return Number(name) - 1;
  throw new InputError(option, `no column has the heading or the number ${quoted(name)}`);
}

/** Every column of dates, from left to right. */
export function findDateColumns(rows: Row[], given?: string): DateColumn[] {
  if (given?.toLowerCase() === 'none') return [];
  const sample = sampleOf(rows);
  if (given !== undefined) {
    const chosen = dateColumnAt(sample, columnNamed(rows, given, 'dateColumn'), true);
    if (chosen) return [chosen];
    throw new InputError(
      'dateColumn',
      `the column ${quoted(given)} has no dates such as 2024-01-31`,
    );
  }
  const split = splitDate(sample);
  if (split) return [split];
  const hasValue = (row: Row, { index, dateOf }: DateColumn): boolean =>
    dateOf(row) !== undefined &&
    row.cells.some((cell, c) => c !== index && (isNumeric(cell) || (cell !== '' && isGap(cell))));
  const found = Array.from({ length: widthOf(sample) }, (_, index) =>
    dateColumnAt(sample, index),
  ).filter((column) => column !== undefined);
  // A date in a title has no price beside it.
  const counts = found.map((column) => sample.filter((row) => hasValue(row, column)).length);
  const least = Math.max(1, Math.min(3, Math.max(0, ...counts)));
  return found.filter((_, c) => counts[c] >= least);
}

/** A table with its dates along the top is turned, so that they run down the side. */
export function turnedUpright(rows: Row[]): Row[] | undefined {
  const countDates = ({ cells }: Row): number => cells.filter((cell) => isDate(cell)).length;
  const top = rows
    .slice(0, 30)
    .findIndex((row) => countDates(row) >= Math.max(3, row.cells.length / 2));
  if (top < 0 || rows.slice(top + 1, top + 30).some((row) => countDates(row) >= 3))
    return undefined;
  const body = rows.slice(top + 1).filter(({ cells }) => cells.some(isNumeric));
  if (body.length === 0) return undefined;
  const start = rows[top].cells.findIndex((cell) => isDate(cell));
  const labels = Array.from({ length: start }, (_, c) => body.map((row) => String(cellAt(row, c))));
  const telling = labels.find((column) => new Set(column).size === body.length);
  const names = telling ?? body.map((_, r) => labels.map((column) => column[r]).join(' '));
  const { line, cells } = rows[top];
  return [
    { line, cells: ['Date', ...names] },
    ...cells
      .slice(start)
      .map((date, c) => ({ line, cells: [date, ...body.map((row) => cellAt(row, start + c))] })),
  ];
}
