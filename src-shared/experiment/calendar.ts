// Dates as whole days since 1970, so that no time zone or change of clocks can move them.
import { UTCDate } from '@date-fns/utc';
import { addMonths } from 'date-fns/addMonths';
import { isLastDayOfMonth } from 'date-fns/isLastDayOfMonth';
import { isSameMonth } from 'date-fns/isSameMonth';
import { isWeekend } from 'date-fns/isWeekend';
import { lastDayOfMonth } from 'date-fns/lastDayOfMonth';
import { isoDate, parseDate, type Day } from '../input/dates.ts';

const DAY_MS = 86_400_000;
/** ACT/365 fixed. */
export const DAYS_A_YEAR = 365;

const TENOR = /^(\d{1,5}) ?([DWMY])$/i;

export interface Tenor {
  days: number;
  months: number;
}

export function dayOf(date: string): number {
  return Date.parse(parseDate(date) ?? '') / DAY_MS;
}

/** By the clock of this machine, in its own time zone. */
export function today(): string {
  const now = new Date();
  return isoDate(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate()) / DAY_MS);
}

export function parseTenor(text: string): Tenor | undefined {
  const [, digits, unit] = TENOR.exec(text) ?? [];
  if (!unit) return undefined;
  const count = (sizes: Record<string, number>): number =>
    Number(digits) * (sizes[unit.toUpperCase()] ?? 0);
  return { days: count({ D: 1, W: 7 }), months: count({ M: 1, Y: 12 }) };
}

const asDate = (day: Day): UTCDate => new UTCDate(day * DAY_MS);

/**
 * `steps` tenors on from a day. A month that is too short ends the step on its last day. With
 * `endOfMonth`, steps of months from a last day land on last days.
 */
export function addTenor(day: Day, { days, months }: Tenor, steps = 1, endOfMonth = false): Day {
  const landed = addMonths(asDate(day), steps * months);
  const isAtEnd = endOfMonth && months > 0 && isLastDayOfMonth(asDate(day));
  return (isAtEnd ? lastDayOfMonth(landed) : landed).getTime() / DAY_MS + steps * days;
}

export const ROLLS = ['following', 'modified-following', 'preceding'] as const;

export interface Calendar {
  roll?: (typeof ROLLS)[number];
  holidays: Set<Day>;
  endOfMonth?: boolean;
}

export function isBusinessDay(day: Day, { holidays }: Calendar): boolean {
  return !isWeekend(asDate(day)) && !holidays.has(day);
}

function businessDayFrom(day: Day, direction: 1 | -1, calendar: Calendar): Day {
  while (!isBusinessDay(day, calendar)) day += direction;
  return day;
}

/** Moves a day off weekends and holidays, as in the ISDA definitions of 2006, section 4.12. */
export function rolled(day: Day, calendar: Calendar): Day {
  if (!calendar.roll || !Number.isFinite(day)) return day;
  const next = businessDayFrom(day, 1, calendar);
  const staysInMonth = isSameMonth(asDate(next), asDate(day));
  const goesBack =
    calendar.roll === 'preceding' || (calendar.roll === 'modified-following' && !staysInMonth);
  return goesBack ? businessDayFrom(day, -1, calendar) : next;
}

export function addBusinessDays(day: Day, count: number, calendar: Calendar): Day {
  for (let added = 0; added < count; added++) day = businessDayFrom(day + 1, 1, calendar);
  return day;
}

/** The date nearest to a time in years. */
export function dateAfter(date: string, years: number): string {
  return isoDate(dayOf(date) + Math.round(years * DAYS_A_YEAR));
}
