// A note's observations. Each pays a whole coupon, so one too many is a wrong price.
import { counted } from '../api/wording.ts';
import { formatAmount } from '../finance/digits.ts';
import { isoDate, looksLikeDate } from '../input/dates.ts';
import { LIMITS } from '../input/limits.ts';
import { DAYS_A_YEAR } from './calendar.ts';
import type { Reading } from './life.ts';
import { dayAt, isToCome, monthEndWarning, readSchedule, WEEK, yearsTo } from './schedules.ts';

const inDays = (years: number): string => counted(Math.round(years * DAYS_A_YEAR), 'day');

/** Whether the note is struck today, so that today is no observation. */
function isFresh({ fields, timeline, history, fixings }: Reading): boolean {
  if (timeline.start !== undefined) return timeline.start === timeline.today;
  const spots = history.levelsAt(0, 'the valuation date')!;
  return fields.fixings === 'spots' || !!fixings?.every((level, i) => level === spots[i]);
}

export interface NoteDates {
  all: number[];
  warnings: string[];
  /** Today may be an observation or the start, and the terms do not say which. */
  isTodayInDoubt: boolean;
  /** How many of the first dates are at or before the start, and so no observations. */
  beforeStart: number;
}

export function noteDates(reading: Reading): NoteDates | undefined {
  const { fields, timeline, report } = reading;
  const { observations, autocall, coupon = 0 } = fields;
  if (!observations) {
    report('observations', 'is required for a note: a schedule such as {"every": "3M"}');
    return undefined;
  }
  const dates = readSchedule('observations', observations, timeline, LIMITS.observations, report);
  if (!dates) return undefined;

  let { all } = dates;
  const warnings: string[] = [];
  const gaps = all.slice(1).map((time, k) => time - all[k]);
  const longest = Math.max(all[0], ...gaps);
  const isStub = (gap: number | undefined): boolean => gap! < WEEK && longest > 3 * WEEK;
  const hasLevelForEach = Array.isArray(autocall) && autocall.length === all.length;
  const isCountedBack = !observations.times && timeline.start === undefined;
  const isDated = looksLikeDate(String(fields.maturity));
  const fresh = isFresh(reading);

  if (all.length > (observations.times?.length ?? Infinity) && isStub(gaps.at(-1))) {
    if (!hasLevelForEach) {
      warnings.push(
        `The last listed observation is within a week of the maturity, and counts as the maturity.`,
      );
      all = all.toSpliced(-2, 1);
    }
  } else if (isCountedBack && fresh && gaps.length > 0 && isStub(all[0]) && !hasLevelForEach) {
    warnings.push(
      `Steps back from the maturity leave a first period of ${inDays(all[0])}. It is joined to the second.`,
    );
    all = all.slice(1);
  }
  const close = all.findIndex((time, k) => isToCome(time) && isStub(time - all[k - 1]));
  if (coupon > 0 && close > 0) {
    warnings.push(
      `Observations ${close} and ${close + 1} are ${inDays(all[close] - all[close - 1])} apart, and each pays a whole coupon.`,
    );
  }
  const isShort = fresh ? all[0] < 0.8 * (all[1] - all[0]) : !isDated && isStub(all[0]);
  if (coupon > 0 && isCountedBack && isShort) {
    warnings.push(
      `Steps back from the maturity leave a first period of ${inDays(all[0])}, which pays a whole coupon. To count forward, set "start".`,
    );
  }
  const drift =
    (isDated || timeline.start !== undefined) && monthEndWarning(observations, timeline);
  const struckAt = fresh ? 0 : yearsTo(timeline, timeline.start ?? -Infinity);
  return {
    all,
    warnings: drift ? [...warnings, drift] : warnings,
    isTodayInDoubt: isCountedBack && isDated && !fresh && !!dates.landsToday,
    beforeStart: all.slice(0, -1).filter((time) => !isToCome(time - struckAt)).length,
  };
}

/** For each observation in `all`, whether the issuer may call. */
export function issuerCalls(all: number[], { fields, timeline, report }: Reading): boolean[] {
  const { issuerCall = false } = fields;
  if (typeof issuerCall === 'boolean') return all.map(() => issuerCall);
  if (Array.isArray(issuerCall)) {
    if (issuerCall.length === all.length) return issuerCall;
    report('issuerCall', `needs true or false for each of the ${all.length} observations`);
    return [];
  }
  const calls = readSchedule('issuerCall', issuerCall, timeline, LIMITS.observations, report)?.all;
  // A tenor and a number of years may name the same observation a few days apart.
  const nearest = (calls ?? []).map((call) => {
    const gaps = all.map((time) => Math.abs(time - call));
    const least = Math.min(...gaps);
    if (least > WEEK / 2 && isToCome(call)) {
      const date = isoDate(dayAt(timeline, call));
      report(
        'issuerCall',
        `must name observations, and ${date} (${formatAmount(call, 4)} years) is none`,
      );
    }
    return least > WEEK / 2 ? -1 : gaps.indexOf(least);
  });
  return all.map((_, k) => nearest.includes(k));
}
