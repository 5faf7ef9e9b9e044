// The phrases from which contracts and markets are described.
import { dateAfter, DAYS_A_YEAR } from '../experiment/calendar.ts';
import { formatAmount, formatPercent } from './digits.ts';
import type { Market } from './market.ts';
import type { Schedule } from './problem.ts';

/** A longer list is given by its size or its range. */
export const LONGEST_LIST = 5;

export function assetName({ names }: Pick<Market, 'names'>, asset: number): string {
  return names?.[asset] || `S${asset + 1}`;
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
export const areEqual = (values: number[]): boolean => values.every((value) => value === values[0]);
export const level = (fraction: number): string => formatPercent(fraction, 6);

export function listed(items: string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function numbers(
  values: number[],
  format: (value: number) => string = formatAmount,
): string {
  if (areEqual(values)) return format(values[0]) + (values.length > 1 ? ' each' : '');
  if (values.length <= LONGEST_LIST) return listed(values.map((value) => format(value)));
  return `from ${format(Math.min(...values))} to ${format(Math.max(...values))}`;
}

/** "SPX, SX5E and NKY", or "12 assets". */
export function underlyingNames({ names, spots }: Pick<Market, 'names' | 'spots'>): string {
  if (names && spots.length <= LONGEST_LIST)
    return listed(spots.map((_, i) => assetName({ names }, i)));
  return spots.length === 1 ? '1 asset' : `${spots.length} assets`;
}

/** The tenor that a desk would say. Calendar months differ in length, hence the slack. */
export function tenorOf(years: number): string {
  const days = years * DAYS_A_YEAR;
  const months = Math.round(12 * years);
  if (months > 0 && Math.abs(days - (months * DAYS_A_YEAR) / 12) < 3) {
    return months % 12 === 0 ? `${months / 12}Y` : `${months}M`;
  }
  const isWhole = Math.abs(days - Math.round(days)) < 1e-6;
  return isWhole && years < 1 ? `${Math.round(days)}D` : `${formatAmount(years, 3)}Y`;
}

/** A time as its date, where the market has one, and otherwise as a tenor. */
export function timeName({ date }: Pick<Market, 'date'>, years: number): string {
  return date ? dateAfter(date, years) : tenorOf(years);
}

export function maturing(market: Market, maturity: number, verb: string): string {
  if (maturity === 0) return `${verb} today`;
  const tenor = tenorOf(maturity);
  return market.date
    ? `${verb} on ${timeName(market, maturity)} (${tenor})`
    : `${verb} in ${tenor}`;
}

export function datesOf(market: Market, { times }: Schedule, noun: string): string {
  if (times.length === 1) return `1 ${noun}`;
  const steps = times.slice(1).map((time, k) => tenorOf(time - times[k]));
  const rhythm = steps.every((step) => step === steps[0]) ? `every ${steps[0]}` : 'at uneven steps';
  const start = market.date ? 'on' : 'in';
  return `${times.length} ${noun}s (${rhythm}, the first ${start} ${timeName(market, times[0])})`;
}
