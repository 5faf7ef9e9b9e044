// Tenors and dates as tables of quotes write them.
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { isoDate, readings, weekdayOf, type Day } from '../../src-shared/input/dates.ts';
import type { Entry } from '../sheets/sheet.ts';

const TENOR =
  /^(\d{1,5}(?:[.,]\d+)?)[ _-]?(d|days?|w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?)\.?(?:$|[ (])/;
const IN_A_YEAR = { D: 365, W: 365 / 7, M: 12, Y: 1 };
const SHORT_TENORS = new Map(
  Object.entries({
    on: '1D',
    'o/n': '1D',
    overnight: '1D',
    tn: '2D',
    't/n': '2D',
    sn: '3D',
    's/n': '3D',
  }),
);
/** The serial number of 1 January 1970 in a spreadsheet. */
const SERIAL_EPOCH = 25_569;
const FRIDAY = 4;

/** A whole count stays a tenor, and any other becomes years. */
export function tenorOfCount(count: number, unit: keyof typeof IN_A_YEAR): Time {
  const isWhole = Number.isInteger(count) && count >= 0 && count < 1e5;
  return isWhole ? `${count}${unit}` : count / IN_A_YEAR[unit];
}

/** 6M, 1.5 Month, 1Y6M, O/N, SR_3M, "4 WEEKS BANK DISCOUNT", or FRED's DGS3MO and DGS10. */
export function tenorIn(entry: Entry): Time | undefined {
  if (typeof entry === 'number') return undefined;
  const text = entry
    .toLowerCase()
    .replace(/^[a-z]+[_ ](?=\d+[dwmy]$)/, '')
    .replace(/^dgs(\d+)(mo)?$/, (_, count: string, unit?: string) => count + (unit ?? 'y'));
  const mixed = /^(\d\d?)y ?(\d\d?)m$/.exec(text);
  if (mixed) return `${12 * Number(mixed[1]) + Number(mixed[2])}M`;
  const found = TENOR.exec(text);
  if (!found) return SHORT_TENORS.get(text);
  const unit = found[2][0].toUpperCase() as keyof typeof IN_A_YEAR;
  return tenorOfCount(Number(found[1].replace(',', '.')), unit);
}

/** A program that took 20270104 for a number may have written 20270104.0 or 20,270,104. */
export function withoutNumberFormat(entry: Entry): Entry {
  const found = /^(19|20)([,. ]?)(\d{3})\2(\d{3})(?:[.,]0+)?$/.exec(String(entry));
  return found ? found[1] + found[3] + found[4] : entry;
}

export function isWrittenDate(entry: Entry): boolean {
  const { dmy, mdy, ymd } = readings(withoutNumberFormat(entry), false);
  return (dmy ?? mdy ?? ymd) !== undefined;
}

/** A month that stands alone, such as Mar-27, as its third Friday, when listed options expire. */
export function monthlyExpiry(entry: Entry): string | undefined {
  if (!/^(?:\p{L}{3,9}[ '-]*(?:20)?\d\d|20\d\d-\d\d)$/u.test(String(entry))) return undefined;
  const first = readings(entry).ymd;
  return first === undefined
    ? undefined
    : isoDate(first + 14 + ((FRIDAY - weekdayOf(first) + 7) % 7));
}

/** Whether the cell is a time on its face, as a bare number is not. */
export const isWrittenTime = (entry: Entry): boolean =>
  tenorIn(entry) !== undefined || isWrittenDate(entry) || monthlyExpiry(entry) !== undefined;

/** A spreadsheet's serial number, or Unix time in seconds or any thousandth of them. */
export function dayOfNumber(entry: Entry): Day | undefined {
  if (!/^\d+(?:\.\d+)?(?:e\+?\d+)?$/i.test(String(entry))) return undefined;
  let count = Number(entry);
  if (count > 36_600 && count < 80_000) return Math.floor(count) - SERIAL_EPOCH;
  if (count < 5e8 || count > 5e18) return undefined;
  while (count > 5e9) count /= 1000;
  return Math.floor(count / 86_400);
}

const DATE_IN_TEXT =
  /(?<!\d)(?:\d{4}[-/._]\d\d?[-/._]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|\d\d?[- _]?\p{L}{3,9}\.?[- _]?(?:\d{4}|\d\d)|\p{L}{3,9}\.? \d\d?(?:st|nd|rd|th)?,? +\d{4}|20\d{6})(?!\d)/gu;

/** The first date within a title or a file's name, as written. */
export function dateWithin(text: string): string | undefined {
  const found = [...text.slice(0, 1000).matchAll(DATE_IN_TEXT)];
  return found.map(([date]) => date.replaceAll('_', '-')).find(isWrittenDate);
}
