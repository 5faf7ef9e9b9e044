// One reading of a file of quotes: its cells as numbers and times, and what must be said of it.
import { DELIMITERS } from '../../src-shared/api/price-history-choices.ts';
import { someOf } from '../../src-shared/api/price-history.ts';
import type { DroppedQuote, QuoteOptions, Surroundings } from '../../src-shared/api/quotes.ts';
import { today } from '../../src-shared/experiment/calendar.ts';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { readTime } from '../../src-shared/experiment/times.ts';
import { dateFault, isoDate, parseDate, readings } from '../../src-shared/input/dates.ts';
import type { Order } from '../../src-shared/input/dates.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { isGap, isNumeric, readNumber } from '../../src-shared/input/numbers.ts';
import { range } from '../math/vectors.ts';
import { findMarks, type ColumnMark } from '../sheets/column-numbers.ts';
import { readDates } from '../sheets/date-order.ts';
import { readSheets, sheetNamed } from '../sheets/read.ts';
import { cellAt, checkCell, lineError, sampleOf, widthOf } from '../sheets/sheet.ts';
import type { Entry, Row, Sheet } from '../sheets/sheet.ts';
import { roleOf } from './headings.ts';
import { dateWithin, dayOfNumber, isWrittenDate, isWrittenTime } from './written-times.ts';
import { monthlyExpiry, tenorIn, tenorOfCount, withoutNumberFormat } from './written-times.ts';

export interface QuoteFile {
  /** Some exchanges give the expiry only there. */
  name: string;
  bytes: Uint8Array;
}

export interface Cell {
  row: Row;
  column: number;
}

export const entryOf = ({ row, column }: Cell): Entry => cellAt(row, column);

export const isValue = (entry: Entry): boolean => isNumeric(entry) || isWrittenTime(entry);

const UNITS = { years: 'Y', months: 'M', days: 'D' } as const;

export class Reading {
  readonly dropped: DroppedQuote[] = [];
  readonly rows: Row[];
  readonly name: string;
  readonly options: QuoteOptions;
  readonly market: Surroundings;
  /** The day of the quotes. `settleDate` sets it. */
  date = today();
  /** The order of day and month that the file's source is known to use. */
  usualOrder?: Order;
  /** No rate has thousands, so a 3,125 that nothing else settles is about three. */
  hasNoThousands = false;
  private isDateKnown = false;
  private readonly sheet: Sheet;
  private readonly said: Set<string>;
  private readonly yearsTo = new Map<Time, number>();
  private marks?: ColumnMark[];

  constructor(sheet: Sheet, name: string, options: QuoteOptions, market: Surroundings) {
    [this.sheet, this.rows, this.name, this.market] = [sheet, sheet.rows, name, market];
    const fault = options.date !== undefined && dateFault(options.date);
    if (fault) throw new InputError('date', fault);
    this.options = { ...options, date: options.date && parseDate(options.date) };
    this.said = new Set(sheet.warnings);
  }

  get warnings(): string[] {
    return [...this.said];
  }

  get hasDecimalComma(): boolean {
    return this.columnMarks().some(({ mark }) => mark === ',');
  }

  warn(message: string): void {
    this.said.add(message);
  }

  /** Undefined for a gap, and NaN for text. */
  number({ row, column }: Cell): number | undefined {
    const entry = cellAt(row, column);
    const { mark, error, warning } = this.columnMarks().at(column) ?? { mark: '.' };
    const isOwnMark = this.hasNoThousands && (error ?? warning) !== undefined;
    if (error && !isOwnMark) throw error;
    if (warning && !isOwnMark) this.warn(warning);
    const taken = isOwnMark && String(entry).includes(',') ? ',' : mark;
    // A heading such as 90.0% may stand above a column of decimal commas.
    const value = readNumber(entry, taken) ?? readNumber(entry, taken === '.' ? ',' : '.');
    if (value !== undefined) return value;
    checkCell(row, column);
    return isGap(entry) ? undefined : NaN;
  }

  /** As `number`, where text is a fault. */
  numberOrGap(cell: Cell, what: string): number | undefined {
    const value = this.number(cell);
    if (!Number.isNaN(value)) return value;
    throw lineError(cell.row.line, `${quoted(entryOf(cell))} is not ${what}`);
  }

  /** Each as year-month-day, or undefined where it is no date. */
  dates(cells: { line: number; date: Entry }[]): (string | undefined)[] {
    const written = cells.map(({ line, date }) => ({ line, date: withoutNumberFormat(date) }));
    const distinct = [...new Map(written.map((one) => [one.date, one])).values()];
    const dates = distinct.filter(({ date }) => isWrittenDate(date));
    const { dateOrder } = this.options;
    const order = { given: dateOrder ?? this.orderShown(), mayYield: !dateOrder };
    const days = readDates(dates, order, this);
    const known = new Map(distinct.map(({ date }) => [date, dayOfNumber(date)]));
    dates.forEach(({ date }, k) => known.set(date, days[k]));
    const texts = new Map([...known].map(([date, day]) => [date, day && isoDate(day)]));
    return written.map(({ date }) => texts.get(date) || undefined);
  }

  /** Dates, tenors and years. `heading` may give the unit of bare numbers. */
  times(cells: Cell[], heading: Entry): (Time | undefined)[] {
    const dates = this.dates(cells.map((cell) => ({ line: cell.row.line, date: entryOf(cell) })));
    const written = cells.map((cell, k) => {
      const time = dates[k] ?? tenorIn(entryOf(cell));
      const monthly = time === undefined ? monthlyExpiry(entryOf(cell)) : undefined;
      if (monthly) this.warn('An expiry that names only its month was put on the third Friday.');
      return time ?? monthly;
    });
    const counts = cells.map(
      (cell, k) => (written[k] === undefined ? this.number(cell) : NaN) ?? NaN,
    );
    const bare = [...new Set(counts.filter((count) => !Number.isNaN(count)))];
    const unit = bare.length > 0 ? UNITS[this.timeUnit(bare, String(heading))] : 'Y';
    return counts.map((count, k) => {
      if (Number.isNaN(count)) return written[k];
      return unit === 'Y' ? count : tenorOfCount(count, unit);
    });
  }

  /** From the day of the quotes, once that is settled. */
  years(time: Time): number {
    const known = this.yearsTo.get(time);
    if (known !== undefined) return known;
    if (!this.isDateKnown && typeof time === 'string' && isWrittenDate(time)) {
      this.warn(`The file has no date of its own, so today, ${this.date}, was taken. Set --date.`);
    }
    const years = readTime(time, this.date);
    if (typeof years === 'string') throw new InputError('file', `has a time that ${years}`);
    this.yearsTo.set(time, years);
    return years;
  }

  /** `title` is a date that was written above the table. */
  settleDate(title?: { line: number; date: Entry }): void {
    const own = title && this.dates([title])[0];
    const date = this.options.date ?? own ?? this.market.date;
    if (own && own !== date) this.warn(`The file is dated ${own}, and was read as of ${date}.`);
    if (date !== undefined) [this.date, this.isDateKnown] = [parseDate(date) ?? date, true];
  }

  /** The rows of one day, of a table with a column of dates. It settles the date. */
  rowsOfOneDay(rows: Row[], column: number): Row[] {
    const dates = this.dates(rows.map((row) => ({ line: row.line, date: cellAt(row, column) })));
    const days = [...new Set(dates)].filter((date) => date !== undefined).sort();
    if (days.length === 0) return rows;
    const { date: asked } = this.options;
    if (asked !== undefined && !days.includes(asked)) {
      const found = someOf(days.toReversed());
      throw new InputError(
        'date',
        `the file has no quotes of ${asked}. Set --date to one of ${found}`,
      );
    }
    const valuation = parseDate(this.market.date ?? '') ?? days.at(-1)!;
    this.date = asked ?? days.findLast((day) => day <= valuation) ?? days.at(-1)!;
    this.isDateKnown = true;
    if (asked === undefined && days.length > 1) {
      this.warn(
        `The file holds ${days.length} dates, and ${this.date} was read. --date picks another.`,
      );
    }
    return rows.filter((_, r) => days.length === 1 || dates[r] === this.date);
  }

  private columnMarks(): ColumnMark[] {
    const { sheet, rows, options } = this;
    this.marks ??= findMarks(sheet, rows, range(widthOf(rows)), options.decimal);
    return this.marks;
  }

  /** One date such as 19/02/2027, anywhere in the file, shows the order of all. */
  private orderShown(): Order | undefined {
    const dates = sampleOf(this.rows).flatMap(({ cells }) =>
      cells.flatMap(
        (cell) => (/\d[-/.]\d\d?[-/.]\d/.test(String(cell)) && dateWithin(String(cell))) || [],
      ),
    );
    const all = [...new Set(dates)].map((date) => readings(date, false));
    const orders = (['dmy', 'mdy'] as const).filter((order) => all.every((one) => one[order]));
    if (orders.length < 2) return orders.at(0);
    const asked = this.options.date ?? this.market.date;
    const fitting = orders.filter((order) => all.some((one) => isoDate(one[order]!) === asked));
    return fitting.length === 1 ? fitting[0] : this.usualOrder;
  }

  private timeUnit(counts: number[], heading: string): keyof typeof UNITS {
    if (this.options.timeUnit) return this.options.timeUnit;
    if (/day|dte|\(d\)/i.test(heading)) return 'days';
    if (/month|\(m\)/i.test(heading)) return 'months';
    if (/year|yrs?\b|\(y\)/i.test(heading)) return 'years';
    const longest = counts.reduce((most, count) => Math.max(most, count));
    if (longest <= 100 && !counts.every(Number.isInteger)) return 'years';
    const shown = someOf(counts.map(String));
    const areYears = longest <= 10 || (longest <= 50 && counts.includes(5));
    const areDays = longest > 120 && counts.every(Number.isInteger) && !counts.includes(12);
    if (!areYears && !areDays) {
      const message = `the times ${shown} may be days, months or years. Set --time-unit`;
      throw new InputError('timeUnit', message);
    }
    const unit = areDays ? 'days' : 'years';
    this.warn(`The times ${shown} were read as ${unit}. --time-unit changes that.`);
    return unit;
  }
}

/** It settles the delimiter. */
function countKnown({ cells }: Row): number {
  if (cells.length < 2) return 0;
  return cells.slice(0, 100).filter((cell) => isValue(cell) || roleOf(cell)).length;
}

/** Reads the first sheet that `read` can make something of. It answers undefined for any other. */
export async function readQuotes<Found>(
  { name, bytes }: QuoteFile,
  options: QuoteOptions,
  market: Surroundings,
  read: (reading: Reading) => Found | undefined,
): Promise<Found | undefined> {
  const sheets = await readSheets(bytes, {
    encoding: options.encoding,
    delimiter: options.delimiter && DELIMITERS[options.delimiter],
    countHeadings: countKnown,
    takesMissing: true,
  });
  const candidates = options.sheet === undefined ? sheets : [sheetNamed(sheets, options.sheet)];
  const filled = candidates.filter(({ rows }) => rows.length > 0);
  for (const sheet of filled) {
    const reading = new Reading(sheet, name, options, market);
    if (filled.length > 1)
      reading.warn(`The sheet ${quoted(sheet.name)} was read. --sheet picks another.`);
    const found = read(reading);
    if (found !== undefined) return found;
  }
  return undefined;
}
