// Turns dates and tenors into years from the valuation date.
import { quoted } from '../input/input-error.ts';
import { dateFault, looksLikeDate } from '../input/dates.ts';
import { addTenor, dayOf, DAYS_A_YEAR, parseTenor, today } from './calendar.ts';
import type { CaseFields, Experiment, Time } from './experiment.ts';

/** The times at any depth of curves, dividends, vols and schedules. */
function timesWithin(part: unknown, key = ''): unknown[] {
  if (key === 'time' || key === 'times') return [part].flat();
  if (typeof part !== 'object' || part === null) return [];
  if (Array.isArray(part)) return part.flatMap((entry) => timesWithin(entry));
  return Object.entries(part).flatMap(([name, inner]) => timesWithin(inner, name));
}

function timesIn({ market, option = {} }: CaseFields): unknown[] {
  const needsCalendar = option.start ?? option.history ?? option.calendar ?? option.paymentLag;
  const { exercise, observations, averaging, issuerCall } = option;
  const listed = timesWithin([market, exercise, observations, averaging, issuerCall]);
  return [option.maturity, ...listed, needsCalendar ? '0D' : 0];
}

/** Writes today's date into an experiment that needs one, so that it gives the same digits later. */
export function withDate<Fields extends Partial<Experiment>>(fields: Fields): Fields {
  const { market, cases = [], trades = [], sweep = [] } = fields;
  const swept = [sweep]
    .flat()
    .flatMap(({ parameter, values }) =>
      parameter === 'maturity' || parameter === 'time' ? values : [],
    );
  const times = [...[fields, ...cases, ...trades].flatMap(timesIn), ...swept];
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
