import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import {
  hasDayFirst,
  isoDate,
  readings,
  type Day,
  type Order,
  type Readings,
} from '../../src-shared/input/dates.ts';
import { lineError, type Entry } from './sheet.ts';

export interface WrittenDate {
  line: number;
  date: Entry;
}

const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

function extent(days: Day[]): number {
  return days.reduce((a, b) => Math.max(a, b)) - days.reduce((a, b) => Math.min(a, b));
}

function longestStep(days: Day[]): number {
  const sorted = [...new Set(days)].sort((a, b) => a - b);
  return sorted.reduce((most, day, i) => Math.max(most, day - (sorted[i - 1] ?? day)), 0);
}

/** Over a year of first days of the month would otherwise be twelve days of each January. */
const isMonthly = (days: Day[], other: Day[]): boolean =>
  new Set(days).size > 13 && longestStep(days) <= 35 && longestStep(other) > 300;

/**
 * Reads dates that all have one order of day and month. `given` must fit them, unless it
 * `mayYield`, as it does where it was meant for another of several files.
 */
export function readDates(
  dates: WrittenDate[],
  { given, mayYield }: { given?: Order; mayYield: boolean },
  notes: { warn: (message: string) => void; guess?: (option: 'dateOrder', value: string) => void },
): Day[] {
  // A file with a row for each ticker has every date many times.
  const known = new Map<Entry, Readings>();
  const all = dates.map(
    ({ date }) => known.get(date) ?? known.set(date, readings(date)).get(date)!,
  );
  const firstInvalid = (tried: Order): number => all.findIndex((one) => one[tried] === undefined);
  const under = (tried: Order): Day[] | undefined =>
    firstInvalid(tried) < 0 ? all.map((one) => one[tried]!) : undefined;
  const at = (i: number): string => `${quoted(dates[i].date)} on line ${dates[i].line}`;
  const taken = (order: Order): Day[] => {
    notes.guess?.('dateOrder', ORDER_NAMES[order]);
    return under(order)!;
  };

  if (all.every(({ dmy, mdy, ymd }) => dmy === mdy && mdy === ymd)) return under('ymd')!;
  if (given && under(given)) return taken(given);
  if (given && !mayYield) {
    throw new InputError(
      'dateOrder',
      `${at(firstInvalid(given))} is not a date in the order ${given}`,
    );
  }
  const [dayFirst, monthFirst, yearFirst] = [under('dmy'), under('mdy'), under('ymd')];
  // 24/01/02, 24/01/03 are a day apart with the year first, and a year apart otherwise.
  if (
    yearFirst &&
    [dayFirst, monthFirst].every((days) => !days || extent(days) > 2 * extent(yearFirst) + 1)
  ) {
    notes.warn(`Dates such as ${quoted(dates[0].date)} were read with the year first.`);
    return taken('ymd');
  }
  if (dayFirst && monthFirst) {
    const differing = dayFirst.findIndex((day, i) => day !== monthFirst[i]);
    if (differing < 0 || hasDayFirst(String(dates[differing].date))) return taken('dmy');
    if (isMonthly(dayFirst, monthFirst)) return taken('dmy');
    if (isMonthly(monthFirst, dayFirst)) return taken('mdy');
    throw new InputError(
      'dateOrder',
      `the dates are ambiguous: ${at(differing)} may be ${isoDate(dayFirst[differing])} (day first) or ` +
        `${isoDate(monthFirst[differing])} (month first). Set --date-order to dmy or mdy`,
    );
  }
  if (dayFirst ?? monthFirst) return taken(dayFirst ? 'dmy' : 'mdy');
  const [early, late] = [firstInvalid('dmy'), firstInvalid('mdy')].sort((a, b) => a - b);
  throw lineError(
    dates[late].line,
    `the date ${quoted(dates[late].date)} does not have day and month in the same order as ${at(early)}`,
  );
}
