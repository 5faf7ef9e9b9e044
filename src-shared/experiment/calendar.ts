// Dates as whole days since 1970, so that no time zone or change of clocks can move them.
import { isoDate, parseDate } from '../input/dates.ts';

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

/** `steps` tenors on from a day. A month that is too short ends the step on its last day. */
export function addTenor(day: number, { days, months }: Tenor, steps = 1): number {
  const date = new Date(day * DAY_MS);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + steps * months];
  const landed = Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
  return landed / DAY_MS + steps * days;
}

/** The date nearest to a time in years. */
export function dateAfter(date: string, years: number): string {
  return isoDate(dayOf(date) + Math.round(years * DAYS_A_YEAR));
}
