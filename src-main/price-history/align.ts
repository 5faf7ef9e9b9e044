import { someOf } from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { isoDate, type Day } from '../../src-shared/input/dates.ts';
import type { Notes } from './notes.ts';
import { usualStep } from './scale.ts';
import type { Series } from './series.ts';

/** Two returns are the fewest that have a sample deviation. */
const FEWEST_ROWS = 3;
/** A long weekend. */
const DAYS_BEHIND = 4;

const lastDay = ({ days }: Series): Day => days.at(-1) ?? -Infinity;

export function sharedDays(all: Series[]): Day[] {
  return all
    .map(({ days }) => days)
    .reduce((shared, days) => {
      if (days === shared) return shared;
      let at = 0;
      return shared.filter((day) => {
        while (days[at] < day) at++;
        return days[at] === day;
      });
    });
}

export function onDays(series: Series, days: Day[]): Series {
  if (series.days.length === days.length) return series;
  let at = -1;
  const kept = days.map((day) => (at = series.days.indexOf(day, at + 1)));
  return {
    ...series,
    days,
    values: new Float64Array(kept.map((i) => series.values[i])),
    lines: kept.map((i) => series.lines[i]),
  };
}

function tooFewRows(all: Series[], count: number, isDated: boolean): InputError {
  const need = `needs at least ${FEWEST_ROWS} days on which every asset has a price, but has ${count}`;
  if (all.length === 1 || !isDated) return new InputError('file', need);
  const spans = all
    .toSorted((a, b) => a.days.length - b.days.length)
    .map(
      ({ name, days }) =>
        `${quoted(name)} has ${days.length === 0 ? 'none' : `${days.length} from ${isoDate(days[0])} to ${isoDate(days.at(-1)!)}`}`,
    );
  return new InputError(
    'file',
    `${need}. ${someOf(spans)}. Choose assets with --columns, or days with --from and --to`,
  );
}

/**
 * Keeps the days on which every asset has a price. If that leaves too few and the assets were not
 * `chosen`, those that end early or have next to no prices are left out.
 */
export function align(
  all: Series[],
  { isDated, chosen }: { isDated: boolean; chosen: boolean },
  notes: Notes,
): Series[] {
  const end = Math.max(...all.map(lastDay));
  const endsEarly = (series: Series): boolean =>
    end - lastDay(series) > Math.max(DAYS_BEHIND, 1.5 * usualStep(series.days.slice(-50)));
  const ending = ({ name, days, lines }: Series): string =>
    days.length === 0
      ? `${quoted(name)} has no prices`
      : `${quoted(name)} ends on ${isDated ? isoDate(days.at(-1)!) : `line ${lines.at(-1)}`}`;
  let [kept, days] = [all, sharedDays(all)];
  if (days.length < FEWEST_ROWS) {
    const alive = all.filter((series) => series.days.length >= FEWEST_ROWS && !endsEarly(series));
    if (chosen || alive.length < 2 || sharedDays(alive).length < FEWEST_ROWS)
      throw tooFewRows(all, days.length, isDated);
    [kept, days] = [alive, sharedDays(alive)];
    const gone = all.filter((series) => !alive.includes(series)).map(ending);
    notes.warn(
      `Some assets share too few days with the rest, and were left out: ${someOf(gone, 20)}.`,
    );
  }

  const early = kept.filter(endsEarly).sort((a, b) => lastDay(a) - lastDay(b));
  if (early.length > 0) {
    const others = isDated
      ? `others run to ${isoDate(end)}, so every spot is from ${isoDate(days.at(-1)!)}`
      : 'others go on, so every spot is that old';
    notes.warn(
      `${someOf(early.map(ending), 20)}, while ${others}. For later spots, choose the other assets with --columns.`,
    );
  }
  const latest = kept.reduce((a, b) => (b.days[0] > a.days[0] ? b : a));
  const start = Math.min(...kept.map((series) => series.days[0]));
  if (isDated && latest.days[0] - start > Math.max(30, (end - start) / 4)) {
    notes.warn(
      `${quoted(latest.name)} starts on ${isoDate(latest.days[0])}, so the other assets' rows since ${isoDate(start)} were left out.`,
    );
  }
  return kept.map((series) => onDays(series, days));
}
