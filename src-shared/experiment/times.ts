// Turns dates, tenors and schedules into years from the valuation date.
import { SAME_TIME } from '../finance/curves.ts';
import { quoted } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import { dateFault, looksLikeDate } from '../input/dates.ts';
import { addTenor, dayOf, DAYS_A_YEAR, parseTenor, today, type Tenor } from './calendar.ts';
import type { CaseFields, Experiment, ScheduleFields, Time } from './experiment.ts';
import type { Report } from './report.ts';

/** Squares and ratios of a shorter life would leave the range of a float. */
const SHORTEST = 1 / LIMITS.amount;

export interface Maturity {
  years: number;
  /** Whether it was written as a date or a tenor, and so falls on a day of the calendar. */
  isDay: boolean;
  /** The valuation date. */
  from?: string;
}

/** The times at any depth of a market's curves, dividends and vols. */
function marketTimes(part: unknown, key = ''): unknown[] {
  if (key === 'time' || key === 'times') return [part].flat();
  if (typeof part !== 'object' || part === null) return [];
  if (Array.isArray(part)) return part.flatMap((entry) => marketTimes(entry));
  return Object.entries(part).flatMap(([name, inner]) => marketTimes(inner, name));
}

function timesIn({ market, option = {} }: CaseFields): unknown[] {
  const schedules = [option.exercise, option.observations].filter((it) => typeof it === 'object');
  return [option.maturity, ...schedules.flatMap(({ times = [] }) => times), ...marketTimes(market)];
}

/** Writes today's date into an experiment that needs one, so that it gives the same digits later. */
export function withDate<Fields extends Partial<Experiment>>(fields: Fields): Fields {
  const { market, cases = [], sweep = [] } = fields;
  const swept = [sweep]
    .flat()
    .flatMap(({ parameter, values }) =>
      parameter === 'maturity' || parameter === 'time' ? values : [],
    );
  const times = [...[fields, ...cases].flatMap(timesIn), ...swept];
  if (market?.date !== undefined || !times.some((time) => typeof time === 'string')) return fields;
  return { ...fields, market: { date: today(), ...market } };
}

/** Years from the valuation date, or what is wrong with the time. */
export function readTime(time: Time, from: string = today()): number | string {
  if (typeof time === 'number') return time;
  const start = dayOf(from);
  const tenor = parseTenor(time);
  if (tenor) return (addTenor(start, tenor) - start) / DAYS_A_YEAR;
  if (looksLikeDate(time)) return dateFault(time) ?? (dayOf(time) - start) / DAYS_A_YEAR;
  return `must be a number of years, a date such as "2027-01-04", or a tenor such as "90D", "2W", "6M" or "1Y", not ${quoted(time)}`;
}

function maturityFault(years: number, written: Time, from?: string): string | undefined {
  if (years > LIMITS.maturity) {
    return typeof written === 'number'
      ? `is in years, and must be at most ${LIMITS.maturity}`
      : `${written} is more than ${LIMITS.maturity} years away`;
  }
  if (years < 0) {
    return `${written} is in the past${from ? `: the valuation date is ${from}` : ''}`;
  }
  return years > 0 && years < SHORTEST ? `must be 0, or at least ${SHORTEST}` : undefined;
}

export function readMaturity(
  written: Time | undefined,
  from: string | undefined,
  report: Report,
): Maturity | undefined {
  if (written === undefined) {
    report('maturity', 'is required: a number of years, a date or a tenor');
    return undefined;
  }
  const years = readTime(written, from);
  const fault = typeof years === 'string' ? years : maturityFault(years, written, from);
  if (fault !== undefined) report('maturity', fault);
  if (fault !== undefined || typeof years === 'string') return undefined;
  return { years, isDay: typeof written === 'string', from };
}

/** The time that lies a number of steps before maturity. */
function stepsBack(step: number | Tenor, maturity: Maturity): (steps: number) => number {
  const { years, isDay, from } = maturity;
  if (typeof step !== 'number' && isDay && from) {
    const [start, end] = [dayOf(from), dayOf(from) + Math.round(years * DAYS_A_YEAR)];
    return (steps) => (addTenor(end, step, -steps) - start) / DAYS_A_YEAR;
  }
  // A maturity in years has no calendar, so a month is a twelfth of a year.
  const length = typeof step === 'number' ? step : step.months / 12 + step.days / DAYS_A_YEAR;
  // A step such as 0.3333 would leave a stub of hours, where today was meant.
  const stub = Math.min(0.5 / DAYS_A_YEAR, 0.01 * length);
  return (steps) => (years - steps * length < stub ? 0 : years - steps * length);
}

/** One date more than `most` shows that the limit is passed. */
function countBack(every: Time, maturity: Maturity, most: number): number[] | string {
  const step = typeof every === 'number' ? every : parseTenor(every);
  const size = typeof step === 'object' ? step.days + step.months : step;
  if (step === undefined || !size || size < 0) {
    return `must be a step above 0, in years or as a tenor such as "3M", not ${quoted(every)}`;
  }
  const timeAt = stepsBack(step, maturity);
  const times = [maturity.years];
  while (times.length <= most && timeAt(times.length) > 0) times.push(timeAt(times.length));
  return times.reverse();
}

/** All the dates listed, past ones too, and the maturity. */
function listed(
  written: Time[],
  maturity: Maturity,
  fault: (message: string, index: number) => void,
): number[] | undefined {
  const times: number[] = [];
  for (const [k, time] of written.entries()) {
    const years = readTime(time, maturity.from);
    if (typeof years === 'string') fault(years, k);
    else if (years > maturity.years + SAME_TIME) fault(`${time} is after the maturity`, k);
    else if (k > 0 && years <= times[k - 1] + SAME_TIME) {
      fault(`dates must be in order, and ${time} does not come after ${written[k - 1]}`, k);
    } else times.push(years);
    if (times.length === k) return undefined;
  }
  return [...times.filter((time) => time < maturity.years - SAME_TIME), maturity.years];
}

/** The dates still to come, which end at maturity, and how many listed ones are past. */
export function readSchedule(
  key: 'exercise' | 'observations',
  { times: written, every }: ScheduleFields,
  maturity: Maturity,
  most: number,
  report: Report,
): { times: number[]; past: number } | undefined {
  let all: number[] | undefined;
  if (written && every === undefined) {
    all = listed(written, maturity, (message, k) => report(key, message, `.times[${k}]`));
  } else if (!written && every !== undefined) {
    const counted = countBack(every, maturity, most);
    if (typeof counted === 'string') report(key, counted, '.every');
    else all = counted;
  } else {
    report(key, 'needs one of "times", a list of dates, and "every", a step such as "3M"');
  }
  if (!all) return undefined;
  const times = [...all.slice(0, -1).filter((time) => time > SAME_TIME), maturity.years];
  if (times.length <= most) return { times, past: all.length - times.length };
  report(key, `has more dates than the limit of ${most}`, written ? '.times' : '.every');
  return undefined;
}
