// How every box in the app reads what is typed in it.
import { dayOf } from '../../src-shared/experiment/calendar.ts';
import { dateFault, parseDate } from '../../src-shared/input/dates.ts';
import { readTime } from '../../src-shared/experiment/times.ts';
import { quoted } from '../../src-shared/input/input-error.ts';
import { formatPercent, parseFraction, parseNumber } from '../../src-shared/input/numbers.ts';

/**
 * - `number`: a spot or a count, such as 5,200 or 1e7.
 * - `amount`: a notional or a quantity, also 250k and 1.5m.
 * - `fraction`: a weight or a correlation, 0.6 or 60%.
 * - `vol`, `level` (of the fixings) and `rate`: 0.2, 20% or 20.
 * - `time`: years, a tenor or a date. Its value is in years.
 * - `date`: its value is in days since 1970.
 */
export type BoxKind = 'number' | 'amount' | 'fraction' | PercentKind | 'time' | 'date';
type PercentKind = keyof typeof LARGEST_FRACTION;

/** `shown` is how the box rewrites the text, to show how it was read. */
export type Reading =
  | { value: number; shown: string; fault?: undefined }
  | { value?: undefined; shown?: undefined; fault: string };

/** A desk types 18 for a vol of 18%. From this size on, a bare number can only be a percentage. */
const LARGEST_FRACTION = { vol: 5, level: 5, rate: 1 };
/** Above this, a bare rate is as likely a percentage as a fraction. */
const LARGEST_BARE_RATE = 0.15;

const EXPONENTS: Record<string, number> = { k: 3, m: 6, mm: 6, bn: 9 };
const ONE_COMMA = /^[+\-−]?[1-9]\d{0,2},\d{3}$/;
const COMMA_GROUPS_THOUSANDS = (10_000).toLocaleString().includes(',');

export function isPercentKind(kind: BoxKind | undefined): kind is PercentKind {
  return kind !== undefined && kind in LARGEST_FRACTION;
}

/** A percentage that reads back as exactly this fraction. */
export function percentText(value: number): string {
  const [digits, exponent] = value.toExponential().split('e');
  const exact = `${digits}e${Number(exponent) + 2}`;
  const shorter = [formatPercent(value), `${Number(exact)}%`];
  return shorter.find((text) => parseFraction(text) === value) ?? `${exact}%`;
}

/** A value as a box of its kind writes it. */
export function boxText(kind: BoxKind, value: number): string {
  if (isPercentKind(kind)) return percentText(value);
  const isGrouped = kind === 'amount' && Number.isInteger(value) && Math.abs(value) >= 1e4;
  return isGrouped ? value.toLocaleString('en') : String(value);
}

/**
 * A list has one unit: beside 3.1, which can only be a percentage, 0.1 is one too. With `leans`, a
 * number that is only more likely a percentage settles it as well.
 */
export function inOneUnit(kind: BoxKind | undefined, texts: string[], leans = false): string[] {
  if (!isPercentKind(kind)) return texts;
  const isPercentage = (size: number): boolean =>
    size >= LARGEST_FRACTION[kind] || (leans && kind === 'rate' && size > LARGEST_BARE_RATE);
  const bare = texts.map((text) => parseNumber(text));
  if (!bare.some((value) => isPercentage(Math.abs(value ?? 0)))) return texts;
  return texts.map((text, k) => (bare[k] === undefined ? text : `${bare[k]}%`));
}

function readPercent(kind: PercentKind, text: string, written: number): Reading {
  const isBare = !text.endsWith('%');
  const size = Math.abs(written);
  if (isBare && size >= LARGEST_FRACTION[kind]) return readNumber(kind, `${written}%`);
  if (isBare && kind === 'rate' && size > LARGEST_BARE_RATE) {
    return {
      fault: `${written} can be read in two ways. Write ${written}% or ${percentText(written)}`,
    };
  }
  return { value: written, shown: percentText(written) };
}

function readNumber(kind: BoxKind, text: string): Reading {
  if (ONE_COMMA.test(text)) {
    const [grouped, decimal] = [text.replace(',', ''), text.replace(',', '.')];
    // An amount has no three decimals, whatever the user's language.
    return COMMA_GROUPS_THOUSANDS || kind === 'amount'
      ? readNumber(kind, grouped)
      : { fault: `${text} can be read in two ways. Write ${grouped} or ${decimal}` };
  }
  const [, digits, unit] = (kind === 'amount' && /^(.+?)\s*(k|mm?|bn)$/i.exec(text)) || [];
  const value = unit
    ? parseNumber(`${parseNumber(digits)}e${EXPONENTS[unit.toLowerCase()]}`)
    : parseFraction(text);
  if (value === undefined) {
    const wanted = isPercentKind(kind) ? 'a percentage, such as 5%' : 'a number';
    return { fault: `must be ${wanted}, not ${quoted(text)}` };
  }
  if (isPercentKind(kind)) return readPercent(kind, text, value);
  if (kind !== 'fraction' && text.endsWith('%')) {
    return { fault: `must be a plain number, not the percentage ${text}` };
  }
  return { value, shown: kind === 'amount' || text.includes(',') ? boxText(kind, value) : text };
}

/** Undefined for a blank. A time counts from the date `from`, or else from today. */
export function readBox(kind: BoxKind, typed: string, from?: string): Reading | undefined {
  const text = typed.trim();
  if (text === '') return undefined;
  if (kind === 'date') {
    const fault = dateFault(text);
    return fault ? { fault } : { value: dayOf(parseDate(text)!), shown: text };
  }
  if (kind !== 'time' || parseNumber(text) !== undefined) return readNumber(kind, text);
  const years = readTime(text, from);
  return typeof years === 'string' ? { fault: years } : { value: years, shown: text };
}
