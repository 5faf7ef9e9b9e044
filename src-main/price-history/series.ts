import type { PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { areParts, type Asset } from './assets.ts';
import { isoDate, weekdayOf, type Day } from '../../src-shared/input/dates.ts';
import { isGap, readNumber } from '../../src-shared/input/numbers.ts';
import { groupsOf } from './roles/roles.ts';
import { cellAt, checkCell, lineError } from '../sheets/sheet.ts';
import { within } from './sources.ts';

/** One asset's number on each day that it has one, oldest first. */
export interface Series {
  name: string;
  days: Day[];
  values: Float64Array;
  lines: number[];
}

export interface Window {
  from: Day;
  to: Day;
}

/** Kenneth French's data library writes these for a missing value, and others have followed. */
const MISSING = [-99.99, -999, -9999];
/** One zero may be a typing error. More are a source's way to say that there was no price. */
const ZEROS_MEAN_GAPS = 3;

function faultAt({ name, judged: { column } }: Asset, r: number): InputError {
  const row = column.timeline.rows[r];
  checkCell(row, column.index);
  const entry = cellAt(row, column.index);
  const { mark } = column.decimal;
  const price = `the price ${quoted(entry)} of ${quoted(name)}`;
  if (!Number.isNaN(column.values[r])) {
    const limit = `must be above 0 and at most ${LIMITS.amount.toExponential()}`;
    return lineError(
      row.line,
      `${price} ${limit}. Empty the cell, or skip such prices with --missing ${column.values[r]}`,
    );
  }
  if (readNumber(entry, mark === '.' ? ',' : '.') === undefined) {
    return lineError(row.line, `${price} is not a number. Leave the cell empty to skip the row`);
  }
  const [own, others] = mark === '.' ? ['comma', 'point'] : ['point', 'comma'];
  return lineError(
    row.line,
    `${price} has a decimal ${own}, but its column is read with a decimal ${others}. Mend it, or set --decimal`,
  );
}

function rowsAt({ judged: { column } }: Asset, taken: Int32Array): Omit<Series, 'name'> {
  const { days, lines } = column.timeline;
  // A column with no gap shares its timeline, which spares a large file most of the copying.
  if (taken.length === days.length) return { days, lines, values: column.values };
  const positions = [...taken];
  return {
    days: positions.map((r) => days[r]),
    lines: positions.map((r) => lines[r]),
    values: new Float64Array(positions.map((r) => column.values[r])),
  };
}

function seriesOf(asset: Asset, { from, to }: Window, options: PriceHistoryOptions): Series {
  const { name, source, isReturns } = asset;
  const { index, timeline, values, decimal } = asset.judged.column;
  const { rows, days, seconds } = timeline;
  if (decimal.error) throw decimal.error;
  if (decimal.warning) source.notes.warn(decimal.warning);
  source.notes.guess('decimal', decimal.mark === '.' ? 'point' : 'comma');
  const zeros = !isReturns && values.includes(0) ? values.filter((value) => value === 0).length : 0;
  const missing = options.missing ?? (zeros >= ZEROS_MEAN_GAPS ? [0, ...MISSING] : MISSING);
  const skipped = new Set<number>();
  const taken = new Int32Array(rows.length);
  let count = 0;
  let [previous, repeats, laterInDay] = [-1, 0, 0];
  for (let r = 0; r < rows.length; r++) {
    const value = values[r];
    if (days[r] < from || days[r] > to || (Number.isNaN(value) && isGap(cellAt(rows[r], index))))
      continue;
    if ((value <= 0 || options.missing) && missing.includes(value)) {
      skipped.add(value);
      continue;
    }
    if (!(Math.abs(value) <= LIMITS.amount && (isReturns || value >= 1 / LIMITS.amount)))
      throw faultAt(asset, r);
    if (previous >= 0 && days[previous] === days[r]) {
      if (value === values[previous]) repeats++;
      else if (seconds[previous] < seconds[r] && !isReturns) laterInDay++;
      else {
        const fault = `the date ${isoDate(days[r])} is also on line ${rows[previous].line}, with another price of ${quoted(name)}`;
        throw lineError(
          rows[r].line,
          `${fault}. Keep one of them. If they are two assets, set --ticker-column`,
        );
      }
      count--;
    }
    taken[count++] = r;
    previous = r;
  }
  const series = { name, ...rowsAt(asset, taken.subarray(0, count)) };
  for (const value of skipped) {
    source.notes.guess('missing', String(value));
    if (!options.missing)
      source.notes.warn(`${quoted(name)} has values of ${value}, which were taken as gaps.`);
  }
  if (laterInDay > 0) source.notes.warn('A day has several prices, and its last was used.');
  else if (repeats > 0) source.notes.warn('Rows that repeat another were left out.');
  if (
    timeline.isDated &&
    previous >= 0 &&
    seconds[previous] > 0 &&
    runsSundayToThursday(series.days)
  ) {
    source.notes.warn(
      `${quoted(name)} trades from Sunday to Thursday. If its times are in UTC, its dates may be a day early, which lowers its correlations.`,
    );
  }
  return series;
}

function runsSundayToThursday(days: Day[]): boolean {
  const weekdays = days.map(weekdayOf);
  return days.length > 10 && weekdays.includes(6) && weekdays.includes(3) && !weekdays.includes(4);
}

/** One asset's history from several files. */
function joined(parts: Series[]): Series {
  if (parts.length === 1) return parts[0];
  const { name } = parts[0];
  const byDay = new Map<Day, { value: number; line: number }>();
  for (const { days, values, lines } of parts) {
    days.forEach((day, i) => {
      if ((byDay.get(day)?.value ?? values[i]) !== values[i]) {
        throw new InputError(
          '',
          `Two files give ${quoted(name)} different prices on ${isoDate(day)}. Leave out one of them.`,
        );
      }
      byDay.set(day, { value: values[i], line: lines[i] });
    });
  }
  const days = [...byDay.keys()].sort((a, b) => a - b);
  return {
    name,
    days,
    values: new Float64Array(days.map((day) => byDay.get(day)!.value)),
    lines: days.map((day) => byDay.get(day)!.line),
  };
}

export function readSeries(
  assets: Asset[],
  window: Window,
  options: PriceHistoryOptions,
): Series[] {
  const read = (asset: Asset): Series => {
    try {
      return seriesOf(asset, window, options);
    } catch (error) {
      throw within(asset.source.label, error);
    }
  };
  const areJoined = new Map(
    groupsOf(assets, ({ name }) => name).map((alike) => [alike[0].name, areParts(alike)]),
  );
  return groupsOf(assets, (asset) => (areJoined.get(asset.name) ? asset.name : asset)).map(
    (parts) => joined(parts.map(read)),
  );
}
