// Turns a contract's maturity and schedules into years from the valuation date.
import { SAME_TIME } from '../finance/curves.ts';
import { dateFault, isoDate, type Day } from '../input/dates.ts';
import { quoted } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import {
  addBusinessDays,
  addTenor,
  dayOf,
  DAYS_A_YEAR,
  parseTenor,
  rolled,
  today,
  type Calendar,
  type Tenor,
} from './calendar.ts';
import type { OptionFields, ScheduleFields, Time } from './experiment.ts';
import type { Report } from './report.ts';
import { readTime } from './times.ts';

/** Squares and ratios of a shorter life would leave the range of a float. */
const SHORTEST = 1 / LIMITS.amount;

export const WEEK = 7.5 / DAYS_A_YEAR;

/** What a contract's dates are counted from. */
export interface Timeline {
  /** The maturity. It is below 0 only for a contract with a history. */
  years: number;
  /** The maturity before it was rolled, if it was written as a date or a tenor. */
  lastDay?: Day;
  today: Day;
  start?: Day;
  calendar: Calendar;
}

export const yearsTo = ({ today }: Timeline, day: Day): number => (day - today) / DAYS_A_YEAR;

export const dayAt = ({ today }: Timeline, years: number): Day =>
  today + Math.round(years * DAYS_A_YEAR);

/** The day of a date, or of a tenor from the start. Otherwise, what is wrong with it. */
function dayWritten(time: string, { today, start = today, calendar }: Timeline): Day | string {
  const tenor = parseTenor(time);
  if (tenor) return addTenor(start, tenor, 1, calendar.endOfMonth);
  const years = readTime(time, isoDate(today));
  return typeof years === 'string' ? years : dayOf(time);
}

/** A number of years is no day of the calendar, and so is never rolled. */
function yearsWritten(time: Time, timeline: Timeline): number | string {
  if (typeof time === 'number') return time;
  const day = dayWritten(time, timeline);
  return typeof day === 'string' ? day : yearsTo(timeline, rolled(day, timeline.calendar));
}

function maturityFault(years: number, fields: OptionFields, date?: string): string | undefined {
  const written = fields.maturity;
  if (years > LIMITS.maturity) {
    return typeof written === 'number'
      ? `is in years, and must be at most ${LIMITS.maturity}`
      : `${written} is more than ${LIMITS.maturity} years away`;
  }
  if (years < 0 && !fields.history) {
    return `${written} is in the past${date ? `: the valuation date is ${date}` : ''}`;
  }
  return years > 0 && years < SHORTEST ? `must be 0, or at least ${SHORTEST}` : undefined;
}

/** `date` is the valuation date. */
export function readTimeline(
  fields: OptionFields,
  date: string | undefined,
  report: Report,
): Timeline | undefined {
  const fail = (...fault: Parameters<Report>): undefined => void report(...fault);
  const { maturity, start, calendar: { holidays = [], ...rules } = {} } = fields;
  if (maturity === undefined) {
    return fail('maturity', 'is required: a number of years, a date or a tenor');
  }
  const badStart = start !== undefined && dateFault(start);
  if (badStart) return fail('start', badStart);
  const bad = holidays.findIndex(dateFault);
  if (bad >= 0) return fail('calendar', dateFault(holidays[bad])!, `.holidays[${bad}]`);

  const timeline: Timeline = {
    years: NaN,
    today: dayOf(date ?? today()),
    ...(start !== undefined && { start: dayOf(start) }),
    calendar: { ...rules, holidays: new Set(holidays.map(dayOf)) },
  };
  const years = yearsWritten(maturity, timeline);
  if (typeof years === 'string') return fail('maturity', years);
  const fault = maturityFault(years, fields, date);
  if (fault) return fail('maturity', fault);
  const age = yearsTo(timeline, timeline.start ?? timeline.today);
  if (age > 0) return fail('start', `${start} is after the valuation date, ${date}`);
  if (start !== undefined && years <= age) return fail('maturity', `must come after the start`);
  const lastDay = typeof maturity === 'string' ? Number(dayWritten(maturity, timeline)) : undefined;
  return { ...timeline, years, lastDay };
}

/** The time that lies a number of steps after the start, or with no start before the maturity. */
function stepping(step: number | Tenor, timeline: Timeline): (steps: number) => number {
  const { years, start, lastDay, calendar } = timeline;
  const [anchor, sign] = start === undefined ? [lastDay, -1] : [start, 1];
  if (typeof step !== 'number' && anchor !== undefined) {
    return (steps) =>
      yearsTo(
        timeline,
        rolled(addTenor(anchor, step, sign * steps, calendar.endOfMonth), calendar),
      );
  }
  // A maturity in years has no calendar, so a month is a twelfth of a year.
  const length = typeof step === 'number' ? step : step.months / 12 + step.days / DAYS_A_YEAR;
  const first = start === undefined ? years : yearsTo(timeline, start);
  // A step such as 0.3333 would leave a stub of hours, where today was meant.
  const stub = Math.min(0.5 / DAYS_A_YEAR, 0.01 * length);
  return (steps) => {
    const time = first + sign * steps * length;
    return Math.abs(time) < stub ? 0 : time;
  };
}

export interface Dates {
  /** Rising. Those that are known to be past or today come first, and the maturity last. */
  all: number[];
  /** Whether steps back from the maturity land on today, which may be the start or a date. */
  landsToday?: boolean;
}

/** It stops soon after `most` dates, which shows that the limit is passed. */
function stepped(every: Time, timeline: Timeline, most: number): Dates | string {
  const step = typeof every === 'number' ? every : parseTenor(every);
  const size = typeof step === 'object' ? step.days + 30 * step.months : step && DAYS_A_YEAR * step;
  if (step === undefined || !size || size < 0) {
    return `must be a step above 0, in years or as a tenor such as "3M", not ${quoted(every)}`;
  }
  const timeAt = stepping(step, timeline);
  const { years, start } = timeline;
  const end = years - Math.min(WEEK, size / DAYS_A_YEAR / 2);
  const isWithin = (time: number): boolean => (start === undefined ? time > 0 : time < end);
  // Rolled dates may fall together.
  const times = new Set([years]);
  let steps = 1;
  for (; times.size <= most && steps < 9 * most && isWithin(timeAt(steps)); steps++) {
    times.add(timeAt(steps));
  }
  return { all: [...times].sort((a, b) => a - b), landsToday: timeAt(steps) === 0 };
}

function listed(
  written: Time[],
  timeline: Timeline,
  fault: (message: string, index: number) => void,
): number[] | undefined {
  const times: number[] = [];
  for (const [k, time] of written.entries()) {
    const years = yearsWritten(time, timeline);
    if (typeof years === 'string') fault(years, k);
    else if (years > timeline.years + SAME_TIME) fault(`${time} is after the maturity`, k);
    else if (k > 0 && years <= times[k - 1] + SAME_TIME) {
      const once = timeline.calendar.roll ? ', once rolled' : '';
      fault(`dates must be in order, and ${time} does not come after ${written[k - 1]}${once}`, k);
    } else times.push(years > timeline.years - SAME_TIME ? timeline.years : years);
    if (times.length === k) return undefined;
  }
  return times;
}

export const isToCome = (time: number): boolean => time > SAME_TIME;
export const isToday = (time: number): boolean => Math.abs(time) <= SAME_TIME;

/** A list of observations or exercise dates gains the maturity, if it lacks it. */
export function readSchedule(
  key: 'exercise' | 'observations' | 'averaging' | 'issuerCall',
  { times: written, every }: ScheduleFields,
  timeline: Timeline,
  most: number,
  report: Report,
): Dates | undefined {
  let dates: Dates | undefined;
  if (written && every === undefined) {
    const all = listed(written, timeline, (message, k) => report(key, message, `.times[${k}]`));
    const lacksEnd = key !== 'averaging' && all?.at(-1) !== timeline.years;
    dates = all && { all: lacksEnd ? [...all, timeline.years] : all };
  } else if (!written && every !== undefined) {
    const counted = stepped(every, timeline, 2 * most);
    if (typeof counted === 'string') report(key, counted, '.every');
    else dates = counted;
  } else {
    report(key, 'needs one of "times", a list of dates, and "every", a step such as "3M"');
  }
  if (!dates || (dates.all.length <= 2 * most && dates.all.filter(isToCome).length <= most)) {
    return dates;
  }
  report(key, `has more dates than the limit of ${most}`, written ? '.times' : '.every');
  return undefined;
}

/** When what is decided at `time` is paid. */
export function paymentTime(timeline: Timeline, time: number, lag = 0): number {
  const day = dayAt(timeline, time);
  return time + (addBusinessDays(day, lag, timeline.calendar) - day) / DAYS_A_YEAR;
}

/** Set when steps of months leave a month's last day, and the user has not said that they should. */
export function monthEndWarning({ every }: ScheduleFields, timeline: Timeline): string | undefined {
  const anchor = timeline.start ?? timeline.lastDay;
  const tenor = parseTenor(String(every));
  if (anchor === undefined || !tenor || timeline.calendar.endOfMonth !== undefined)
    return undefined;
  const sign = timeline.start === undefined ? -1 : 1;
  for (let steps = sign; Math.abs(steps) <= 48; steps += sign) {
    const [plain, last] = [false, true].map((atEnd) => addTenor(anchor, tenor, steps, atEnd));
    if (last <= timeline.today && sign < 0) break;
    if (yearsTo(timeline, plain) > timeline.years - WEEK) break;
    if (plain === last) continue;
    return `Steps from ${isoDate(anchor)}, a month's last day, land on ${isoDate(plain)} and not on ${isoDate(last)}. For last days, set calendar.endOfMonth.`;
  }
  return undefined;
}
