// The one parser of dates. A date is whole days since 1970, so no time zone can move it.
import { quoted } from './input-error.ts';
import { plainWord } from './suggest.ts';

/** Days since 1 January 1970. */
export type Day = number;

export type Order = 'dmy' | 'mdy' | 'ymd';

/** A date as written: the day that it means under each order of its numbers in which it is valid. */
export type Readings = Partial<Record<Order, Day>>;

const DAY_MS = 86_400_000;
const LONGEST_DATE = 60;
const TIME_OF_DAY =
  /(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:[a-z]{1,4})? ?(?:[+-]\d\d:?(?:\d\d)?)?(?= \d{4}$|$)/;
const LANGUAGES = ['tr', 'id', 'sv', 'pl', 'ru', 'nl', 'pt', 'it', 'es', 'fr', 'de', 'en'];

let monthsByName: Map<string, number> | undefined;

function monthNames(): Map<string, number> {
  const names = new Map([['mrz', 3]]);
  for (const language of LANGUAGES) {
    for (const style of ['long', 'short'] as const) {
      // Beside a day, Polish and Russian decline the month's name.
      const day = ['pl', 'ru'].includes(language) ? 'numeric' : undefined;
      const formatter = new Intl.DateTimeFormat(language, { day, month: style, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        const name = plainWord(formatter.format(Date.UTC(2000, month - 1))).replace(/\P{L}/gu, '');
        names.set(name, month);
        if (['en', 'ru'].includes(language)) names.set(name.slice(0, 3), month);
      }
    }
  }
  return names;
}

function dayOf(yearText: string, month: number, day: number): Day | undefined {
  if (yearText.length !== 2 && yearText.length !== 4) return undefined;
  const written = Number(yearText);
  const year = yearText.length === 4 ? written : written + (written < 69 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    year >= 1800 && year < 2200 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / DAY_MS : undefined;
}

const certain = (day: Day | undefined): Readings => ({ dmy: day, mdy: day, ymd: day });

function withMonthName(month: number, numbers: string[], takesPeriods: boolean): Readings {
  if (numbers.length === 1 && takesPeriods) return certain(dayOf(numbers[0], month, 1));
  if (numbers.length !== 2) return {};
  const [year, day] = numbers[0].length === 4 ? numbers : numbers.toReversed();
  return certain(dayOf(year, month, Number(day)));
}

/** 2020-01, 2020M01, 2020年1月, 01/2020, 2020Q1, Q1 2020 and 2020-W05, each as the day that it starts on. */
function periodStart(text: string): Day | undefined {
  const month = /^(\d{4})(?:[- ]?m|[年년] ?|[-/])(\d\d?)[月월]?$/.exec(text);
  if (month) return dayOf(month[1], Number(month[2]), 1);
  const monthFirst = /^(\d\d?)[-/](\d{4})$/.exec(text);
  if (monthFirst) return dayOf(monthFirst[2], Number(monthFirst[1]), 1);
  const quarter = /^(\d{4})[- ]?q([1-4])$/.exec(text.replace(/^(q\d)[- ]?(\d{4})$/, '$2$1'));
  if (quarter) return dayOf(quarter[1], 3 * Number(quarter[2]) - 2, 1);
  const week = /^(\d{4})-?w([0-5]\d)$/.exec(text);
  // ISO 8601: week 1 is the one with 4 January.
  const fourth = week ? dayOf(week[1], 1, 4) : undefined;
  if (!week || fourth === undefined) return undefined;
  return fourth - weekdayOf(fourth) + 7 * (Number(week[2]) - 1);
}

/** With `takesPeriods`, a month, a quarter or a week stands for its first day. */
export function readings(entry: string | number, takesPeriods = true): Readings {
  const written = String(entry);
  const iso = /^(\d{4})-(\d\d)-(\d\d)$/.exec(written);
  if (iso) return certain(dayOf(iso[1], Number(iso[2]), Number(iso[3])));
  if (written.length > LONGEST_DATE || /^(?:\P{Nd}*|-?\d{1,7}|-?\d*[.,]\d+)$/u.test(written))
    return {};
  const text = plainWord(written)
    .replace(TIME_OF_DAY, '')
    .replace(/^(\d{8})[ t]+\d{6}z?$/, '$1');
  const period = takesPeriods ? periodStart(text) : undefined;
  if (period !== undefined) return certain(period);
  const short = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (short) return certain(dayOf(short[1], Number(short[2]), Number(short[3])));

  const numbers = text.match(/\d+/g) ?? [];
  const months = (text.match(/\p{L}{3,}/gu) ?? []).map((word) =>
    (monthsByName ??= monthNames()).get(word),
  );
  // The last, because the Spanish "mar" for Tuesday comes before the month.
  const month = months.findLast((found) => found !== undefined);
  if (month !== undefined)
    return /[;|]/.test(text) ? {} : withMonthName(month, numbers, takesPeriods);

  if (!/^(?:[a-z]+\.?,? )?\d+ ?[-/.‐–年년] ?\d+ ?[-/.‐–月월] ?\d+[.日일]?(?: ?\(\D\))?$/.test(text))
    return {};
  const [first, second, third] = numbers as string[];
  const ymd = dayOf(first, Number(second), Number(third));
  if (first.length === 4) return certain(ymd);
  // Taiwan counts its years from 1912.
  if (/^1[0-4]\d\/\d\d\/\d\d$/.test(text))
    return certain(dayOf(String(Number(first) + 1911), Number(second), Number(third)));
  // Thailand counts them from 543 BC.
  if (/^25\d\d$/.test(third))
    return certain(dayOf(String(Number(third) - 543), Number(second), Number(first)));
  return {
    dmy: dayOf(third, Number(second), Number(first)),
    mdy: dayOf(third, Number(first), Number(second)),
    ymd,
  };
}

const isValid = ({ dmy, mdy, ymd }: Readings): boolean => (dmy ?? mdy ?? ymd) !== undefined;

export function isDate(entry: string | number): boolean {
  return isValid(readings(entry));
}

export function isoDate(day: Day): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** With points between its numbers, a date has the day first wherever it is written so. */
export const hasDayFirst = (written: string): boolean => /\d\. ?\d+\./.test(written);

/** Every day that a date which stands alone may mean, as year-month-day. */
function meanings(written: string): string[] {
  const text = written.trim();
  // In a table, a year such as 9999 stands for no date. Here it is a date, for others to judge.
  const day = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / DAY_MS : NaN;
  if (!Number.isNaN(day) && isoDate(day) === text) return [text];
  const { dmy, mdy, ymd } = readings(text, false);
  const days = dmy !== undefined && hasDayFirst(text) ? [dmy] : [dmy, mdy, ymd];
  return [...new Set(days)].filter((it) => it !== undefined).map(isoDate);
}

/** 4 Jan 2027, 2027/01/04 or any other date that can mean only one day, as 2027-01-04. */
export function parseDate(text: string): string | undefined {
  const days = meanings(text);
  return days.length === 1 ? days[0] : undefined;
}

/** Whether the text was meant as a date, even if it is ambiguous or does not exist. */
export function looksLikeDate(text: string): boolean {
  return /^\d+[-/. ](?:\d+|\p{L}{3,})[-/. ]\d+$/u.test(text) || meanings(text).length > 0;
}

/** Why `parseDate` refuses the text, if it does. */
export function dateFault(text: string): string | undefined {
  const days = meanings(text);
  if (days.length === 1) return undefined;
  if (days.length > 1) return `${text} may be ${days.join(' or ')}. Write the one that you mean`;
  return looksLikeDate(text)
    ? `${text} is not a date that exists`
    : `must be a date written as "2027-01-04", not ${quoted(text)}`;
}

/** Monday is 0. */
export const weekdayOf = (day: Day): number => (((day + 3) % 7) + 7) % 7;

/** Seconds since midnight, as written: a time zone is set aside. */
export function timeOfDay(entry: string | number): number {
  const text = String(entry);
  const time =
    /(\d\d?):(\d\d)(?::(\d\d))?(?:[.,]\d+)? ?(?:([ap])\.?m)?/i.exec(text) ??
    /^\d{8}[ T]+(\d\d)(\d\d)(\d\d)/.exec(text);
  if (!time) return 0;
  const half = time.at(4)?.toLowerCase();
  const hour = half ? (Number(time[1]) % 12) + (half === 'p' ? 12 : 0) : Number(time[1]);
  return 3600 * hour + 60 * Number(time[2]) + Number(time.at(3) ?? 0);
}
