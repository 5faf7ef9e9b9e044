// Curves, dividends and vols as written, made into those of a Market. Each reads its own answer back
// unchanged, so a stored problem can be checked as a file is.
import { accrual, SAME_TIME } from '../finance/curves.ts';
import { formatPercent } from '../finance/digits.ts';
import type { Curve, Dividends, Surface, TermVols, Vols } from '../finance/market.ts';
import { InputError } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import type { CurveFields, DividendFields, SurfaceFields, Time, VolFields } from './experiment.ts';
import { readTime } from './times.ts';

/** Where a part of the market was written, and the day that its times count from. */
export interface Place {
  field: string;
  date?: string;
}

function fail({ field }: Place, suffix: string, message: string): never {
  throw new InputError(field + suffix, message);
}

function yearsTo(time: Time, place: Place, suffix: string): number {
  const years = readTime(time, place.date);
  if (typeof years === 'string') fail(place, suffix, years);
  if (years > LIMITS.maturity) fail(place, suffix, `is more than ${LIMITS.maturity} years away`);
  return years;
}

/** Rising. Only a curve may start today, as tables of discounts often do. */
function readTimes(written: Time[] | undefined, place: Place, mayStartToday = false): number[] {
  if (!written) fail(place, '.times', 'is required');
  const times = written.map((time, k) => yearsTo(time, place, `.times[${k}]`));
  const first = mayStartToday && times.length > 1 && times[0] === 0 ? 1 : 0;
  const k = times.findIndex((time, i) => i >= first && time <= (times[i - 1] ?? 0) + SAME_TIME);
  if (k < 0) return times;
  const before =
    k > 0 ? written[k - 1] : `the valuation date${place.date ? `, ${place.date}` : ''}`;
  fail(place, `.times[${k}]`, `${written[k]} does not come after ${before}`);
}

function checkCount(list: unknown[], count: number, of: string, place: Place, key: string): void {
  if (list.length !== count) {
    fail(place, key, `needs one entry for each of the ${count} ${of}, but has ${list.length}`);
  }
}

/** The one key of these that is set. */
function chosenKey<Key extends string>(
  fields: Partial<Record<Key, unknown>>,
  keys: Key[],
  place: Place,
): Key {
  const given = keys.filter((key) => fields[key] !== undefined);
  if (given.length === 1) return given[0];
  fail(place, '', `needs exactly one of ${keys.map((key) => `"${key}"`).join(', ')}`);
}

type RateOf = (value: number, time: number) => number;
const CURVE_KINDS: Record<string, RateOf> = {
  rates: (rate) => rate,
  discounts: (discount, time) => -Math.log(discount) / time,
};

export function readCurve(fields: CurveFields, place: Place, kinds = CURVE_KINDS): Curve {
  if (typeof fields === 'number') return fields;
  const lists = fields as Record<string, number[]>;
  const key = chosenKey(lists, Object.keys(kinds), place);
  const times = readTimes(fields.times, place, true);
  checkCount(lists[key], times.length, 'times', place, `.${key}`);
  const rates = times.flatMap((time, k) => {
    if (time === 0) return [];
    const rate = kinds[key](lists[key][k], time) + 0;
    if (Math.abs(rate) < LIMITS.rate) return rate;
    fail(
      place,
      `.${key}[${k}]`,
      `${lists[key][k]} stands for ${formatPercent(rate)} a year, and the limit is 100%`,
    );
  });
  return { times: times.filter((time) => time > 0), rates };
}

/** `rate` is the curve of the asset's own currency. */
export function readDividends(
  fields: DividendFields,
  place: Place,
  spot: number,
  rate: Curve,
): Dividends {
  if (typeof fields === 'number') return fields;
  const { yield: payout = 0, cash = [], ...curve } = fields;
  if (Object.keys(curve).length > 0) {
    if (fields.yield !== undefined || fields.cash) {
      fail(
        place,
        '',
        'is either a curve with "times", or "yield" and "cash". A curve may go in "yield"',
      );
    }
    const forwards: RateOf = (forward, time) =>
      (accrual(rate, time) - Math.log(forward / spot)) / time;
    return readCurve(curve, place, { ...CURVE_KINDS, forwards });
  }
  const toCome = cash
    .map(({ time, amount }, k) => ({ time: yearsTo(time, place, `.cash[${k}].time`), amount }))
    .filter(({ time, amount }) => time > SAME_TIME && amount > 0)
    .sort((one, other) => one.time - other.time);
  const yields = readCurve(payout, { ...place, field: `${place.field}.yield` });
  return toCome.length > 0 ? { yield: yields, cash: toCome } : yields;
}

function readTermVols(times: number[], written: SurfaceFields['vols'], place: Place): TermVols {
  const vols = written.map((vol, k) =>
    typeof vol === 'number'
      ? vol
      : fail(place, `.vols[${k}]`, 'is a row, so "strikes" or "moneyness" is required'),
  );
  const variances = vols.map((vol, k) => vol * vol * times[k]);
  const k = variances.findIndex((variance, i) => variance < variances[i - 1] * (1 - 1e-12));
  if (k < 0) return { times, vols };
  const least = formatPercent(Math.sqrt(variances[k - 1] / times[k]));
  fail(
    place,
    `.vols[${k}]`,
    `makes the total variance fall, which is an arbitrage. It must be at least ${least}`,
  );
}

function readStrikes(fields: SurfaceFields, place: Place, spot: number): number[][] {
  const key = chosenKey(fields, ['strikes', 'moneyness'], place);
  const written = fields[key]!;
  const isOneList = written.every((entry) => typeof entry === 'number');
  if (!isOneList && !written.every((entry) => typeof entry === 'object')) {
    fail(place, `.${key}`, 'must be one list of numbers, or a list for each time');
  }
  if (!isOneList) checkCount(written, fields.times.length, 'times', place, `.${key}`);
  const rows = (isOneList ? fields.times.map(() => written) : written) as number[][];
  const unit = key === 'moneyness' ? spot : 1;
  const all = rows.flat();
  if (all.length > LIMITS.surfaceQuotes) {
    fail(place, '.vols', `has ${all.length} entries, and the limit is ${LIMITS.surfaceQuotes}`);
  }
  if (!all.some((strike) => Math.abs(Math.log((strike * unit) / spot)) < Math.log(4))) {
    const advice =
      key === 'moneyness' ? 'Write 0.9 or "90%"' : 'For shares of the spot, use "moneyness"';
    fail(place, `.${key}`, `has no entry near the spot of ${spot}. ${advice}`);
  }
  return rows.map((row, k) => {
    if (new Set(row).size === row.length) return row.map((strike) => strike * unit);
    fail(place, `.${key}${isOneList ? '' : `[${k}]`}`, 'has the same entry twice');
  });
}

function readSurface(times: number[], fields: SurfaceFields, place: Place, spot: number): Surface {
  const strikes = readStrikes(fields, place, spot);
  const rowsOf = (key: string, rows: SurfaceFields['vols']): (number | null)[][] => {
    checkCount(rows, times.length, 'times', place, `.${key}`);
    return rows.map((row, k) => {
      if (typeof row === 'number')
        fail(place, `.${key}[${k}]`, 'must be a row, with an entry for each strike');
      checkCount(row, strikes[k].length, 'strikes', place, `.${key}[${k}]`);
      return row;
    });
  };
  const vols = rowsOf('vols', fields.vols);
  vols.forEach((row, k) => {
    if (row.includes(0))
      fail(place, `.vols[${k}][${row.indexOf(0)}]`, 'must be above 0. Write null for no quote');
  });
  if (!vols.flat().some(Boolean)) fail(place, '.vols', 'holds no quote');
  return {
    times,
    strikes,
    vols,
    ...(fields.spreads && { spreads: rowsOf('spreads', fields.spreads) }),
  };
}

export function readVols(fields: VolFields, place: Place, spot: number): Vols {
  if (typeof fields === 'number') return fields;
  const times = readTimes(fields.times, place);
  if (fields.strikes ?? fields.moneyness) return readSurface(times, fields, place, spot);
  if (fields.spreads) fail(place, '.spreads', 'applies only to a surface');
  checkCount(fields.vols, times.length, 'times', place, '.vols');
  return readTermVols(times, fields.vols, place);
}
