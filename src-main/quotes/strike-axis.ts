// What the numbers along a table's strikes stand for, and from there its quotes.
import { someOf } from '../../src-shared/api/price-history.ts';
import type { SurfaceOptions } from '../../src-shared/api/quotes.ts';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { forwardCurve, missingSpot, settleSpot } from './carry.ts';
import type { Reading } from './reading.ts';
import { kept, type VolQuote, type VolQuotes } from './vol-quotes.ts';

type Axis = NonNullable<SurfaceOptions['axis']>;

/** A table of vols as written. Each `strike` is still the number on its axis. */
export interface VolTable {
  quotes: VolQuote[];
  /** The headings and titles that may name the axis. */
  label: string;
  /** Whether the axis has percent signs, and so holds fractions. Term vols have no axis. */
  marks: 'percent' | 'plain' | 'none';
  spot?: number;
  forwards: Map<Time, number>;
}

/** A grid by moneyness serves any spot. */
const NOMINAL_SPOT = 100;

function axisNamed(label: string): Axis | undefined {
  if (/log.?(?:moneyness|strike)|\bln ?\(/i.test(label)) return 'log-moneyness';
  if (/(?:forward|fwd).?moneyness|\bk ?\/ ?f\b|% of (?:the )?(?:forward|fwd)/i.test(label))
    return 'forward-moneyness';
  return /moneyness|\bk ?\/ ?s\b|strike ?\/ ?spot|strike ?\(?%|% of (?:the )?spot/i.test(label)
    ? 'moneyness'
    : undefined;
}

function axisOf(
  reading: Reading,
  { label, marks }: VolTable,
  values: number[],
  spot?: number,
): Axis {
  const named =
    reading.options.axis ??
    (values.at(-1)! <= 500 ? axisNamed(label) : undefined) ??
    (marks === 'percent' ? 'moneyness' : undefined);
  if (named) return named;
  const [low, high] = [values[0], values.at(-1)!];
  const spans = (level: number, slack = 1): boolean =>
    low <= slack * level && high >= level / slack;
  const mayBeShares = [1, 100].some((whole) => spans(whole) && high <= 5 * whole);
  const shown = someOf(values.map(String));
  if (low <= 0 || (spot === undefined && mayBeShares)) {
    const advice = low > 0 ? 'Set --spot or --axis' : 'Set --axis';
    throw new InputError('axis', `${shown} may be strikes or some kind of moneyness. ${advice}`);
  }
  if (spot === undefined || !mayBeShares || spot === 100 || spot === 1) return 'strike';
  const axis = spans(spot, 1.05) ? 'strike' : 'moneyness';
  if (axis === 'moneyness' || !/strike/i.test(label)) {
    reading.warn(
      `${shown} were read as ${axis === 'strike' ? 'strikes' : 'shares of the spot'}. --axis changes that.`,
    );
  }
  return axis;
}

export function tableVols(reading: Reading, table: VolTable): VolQuotes {
  const alive = kept(
    reading,
    table.quotes,
    ({ expiry }) => reading.years(expiry) <= 0 && 'expired',
  );
  const forwards = new Map([...table.forwards].filter(([time]) => reading.years(time) > 0));
  const known = settleSpot(reading, table.spot, forwards);
  const found = { quotes: alive, spot: known ?? NOMINAL_SPOT, forwards, isChain: false };
  if (table.marks === 'none' || alive.length === 0) return { ...found, axis: 'none' };

  const values = [...new Set(alive.map(({ strike }) => strike))].sort((a, b) => a - b);
  const axis = axisOf(reading, table, values, known);
  if (known === undefined) {
    if (axis === 'strike') throw missingSpot('its strikes need one');
    reading.warn(
      `The file has no spot, so ${NOMINAL_SPOT} was taken. Its moneyness serves any. Set --spot.`,
    );
  }
  const forwardAt = forwardCurve(reading, found.spot, forwards);
  if (axis === 'strike') {
    if (values.some((strike) => strike > found.spot / 2 && strike < 2 * found.spot))
      return { ...found, axis: 'strikes' };
    const span = `${values[0]} to ${values.at(-1)}`;
    throw new InputError(
      'spot',
      `the strikes run from ${span}, far from the spot of ${found.spot}. Set --spot, or --axis`,
    );
  }
  const unit = table.marks === 'plain' && Math.max(-values[0], values.at(-1)!) > 5 ? 100 : 1;
  const quotes = alive.map((quote) => {
    const value = quote.strike / unit;
    // An axis that passes through 0 gives the distance from the money.
    const share = axis === 'log-moneyness' ? Math.exp(value) : values[0] > 0 ? value : 1 + value;
    const base = axis === 'moneyness' ? 1 : forwardAt(quote.expiry) / found.spot;
    return { ...quote, strike: Number((share * base).toPrecision(10)) };
  });
  return { ...found, quotes, axis: 'moneyness' };
}
