/** How many rows make a year, from the days that are really used. */
import { someOf } from '../../src-shared/api/price-history.ts';
import { isoDate, weekdayOf, type Day } from '../../src-shared/input/dates.ts';
import type { Notes } from './notes.ts';
import { mean, median } from './statistics.ts';

interface Frequency {
  name: string;
  periods: number;
}

const YEAR_DAYS = 365.25;
const DAILY: Frequency = { name: 'daily', periods: 252 };
/** By the least and the most calendar days between two rows. */
const FREQUENCIES = [
  { name: 'weekly', days: [5, 9], periods: 52 },
  { name: 'monthly', days: [26, 35], periods: 12 },
  { name: 'quarterly', days: [85, 97], periods: 4 },
  { name: 'yearly', days: [355, 375], periods: 1 },
];
/** No exchange's holidays last longer. */
const LONGEST_HOLIDAY = 14;
/** With fewer returns, one holiday would pass for another frequency. */
const ENOUGH_STEPS = 20;

const stepsOf = (days: Day[]): number[] => days.slice(1).map((day, i) => day - days[i]);
export const usualStep = (days: Day[]): number => median(stepsOf(days));

function dailyFrequency(days: Day[]): Frequency {
  const counts = [0, 0, 0, 0, 0, 0, 0];
  for (const day of days) counts[weekdayOf(day)]++;
  const traded = counts.filter((count) => count >= Math.max(...counts) / 2).length;
  const hasWholeWeekend = counts[5] > 0 && counts[6] > 0;
  if (traded === 7 || (days.length < 7 && hasWholeWeekend))
    return { name: 'daily, seven days a week', periods: 365 };
  return traded === 6 && days.length > 14
    ? { name: 'daily, six days a week', periods: 313 }
    : DAILY;
}

/** Whether each step between two days is of the usual length, and no gap of weeks or months. */
export function usualSteps(days: Day[], notes: Notes): boolean[] {
  const steps = stepsOf(days);
  const longest = Math.max(LONGEST_HOLIDAY, 3.5 * median(steps));
  const usual = steps.map((step) => step <= longest);
  if (usual.filter(Boolean).length < 2) return steps.map(() => true);
  const gaps = steps.flatMap((_, i) =>
    usual[i] ? [] : `from ${isoDate(days[i])} to ${isoDate(days[i + 1])}`,
  );
  if (gaps.length > 0) {
    notes.warn(
      `No day has every price ${someOf(gaps, 3)}. The return across such a gap was left out.`,
    );
  }
  return usual;
}

/** The usual frequency that the days have. If they come much more or less often, it is their own rate. */
export function frequencyOf(days: Day[], usual: boolean[], notes: Notes): Frequency {
  const steps = stepsOf(days).filter((_, i) => usual[i]);
  const step = median(steps);
  const isShort = steps.length < ENOUGH_STEPS;
  const nominal =
    step <= 4
      ? dailyFrequency(days)
      : FREQUENCIES.find(({ days: [least, most] }) => step >= least && step <= most);
  const rate = Number((YEAR_DAYS / mean(steps)).toPrecision(3));
  const ratio = nominal ? rate / nominal.periods : 0;
  if (!nominal || (isShort ? ratio < 0.4 : ratio < 0.8 || ratio > 1.25)) {
    return { name: `${Number(mean(steps).toPrecision(3))} days apart on average`, periods: rate };
  }
  if (!isShort && ratio < 0.9) {
    notes.warn(
      `The rows are ${nominal.name}, but only about ${rate} a year are complete, so the vols may be a little high. --periods sets the scale.`,
    );
  }
  return nominal;
}

export function periodsPerYear(
  days: Day[] | undefined,
  usual: boolean[],
  given: number | undefined,
  notes: Notes,
): number {
  const { name, periods } =
    given !== undefined
      ? { name: 'as given', periods: given }
      : days
        ? frequencyOf(days, usual, notes)
        : DAILY;
  notes.guess('periods', `${periods}, ${name}`);
  if (given === undefined && name !== DAILY.name)
    notes.warn(
      `The rows are ${name}, so vols are scaled by √${periods}. --periods sets another scale.`,
    );
  return periods;
}
