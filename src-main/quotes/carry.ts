// The spot, the rate and the yield of a file of vols, from its options, itself or the market around it.
import { parseMarket } from '../../src-shared/experiment/experiment-schema.ts';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { completeMarket } from '../../src-shared/experiment/market-terms.ts';
import { forwardAt } from '../../src-shared/finance/curves.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { spotBehind } from './parity.ts';
import type { Reading } from './reading.ts';

/** A spot that lies further than this from where the forwards point is from another moment. */
const SPOT_TOLERANCE = 0.01;
/** A forward that needs a steeper growth than this, a year, cannot belong to the spot. */
const STEEPEST_CARRY = 0.75;

export const givenRate = ({ options, market }: Reading): unknown => options.rate ?? market.rate;
export const givenYield = ({ options, market }: Reading): unknown =>
  options.yield ?? market.dividends;

const AS_OPTIONS: Partial<Record<string, string>> = {
  spots: 'spot',
  dividends: 'yield',
  rate: 'rate',
  date: 'date',
};

/** One asset's market. A fault is put down to the option that gave it, or else to the file. */
export function marketOf(
  reading: Reading,
  spot: number,
  parts: { vols?: unknown; dividends?: unknown; rate?: unknown } = {},
): Market {
  const {
    vols = 0.2,
    dividends = givenYield(reading) ?? 0,
    rate = givenRate(reading) ?? 0,
  } = parts;
  try {
    const fields = {
      date: reading.date,
      rate,
      spots: [spot],
      vols: [vols],
      dividends: [dividends],
    };
    return completeMarket(parseMarket(fields), () => undefined)!;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ field, message }] = error.issues;
    const [, key, rest] = /^market\.(\w+)(?:\[0\])?(.*)/.exec(field) ?? ['', '', ''];
    const option = key === 'dividends' && parts.dividends ? undefined : AS_OPTIONS[key];
    throw option
      ? new InputError(option + rest, message)
      : new InputError('file', `gives ${key}${rest}, which ${message}`);
  }
}

function forwardsByYears(reading: Reading, forwards: Map<Time, number>): [Time, number][] {
  return [...forwards].sort(([one], [other]) => reading.years(one) - reading.years(other));
}

/** The forwards as an asset's `dividends`. */
export function dividendsOf(reading: Reading, forwards: Map<Time, number>): unknown {
  const sorted = forwardsByYears(reading, forwards);
  if (sorted.length === 0) return undefined;
  return { times: sorted.map(([time]) => time), forwards: sorted.map(([, forward]) => forward) };
}

export const fitsSpot = (spot: number, forward: number, years: number): boolean =>
  Math.abs(Math.log(forward / spot)) < STEEPEST_CARRY * years;

/** The option's, the file's own, the market's, or else the one that the forwards point back to. */
export function settleSpot(
  reading: Reading,
  own: number | undefined,
  forwards: Map<Time, number>,
): number | undefined {
  const { options, market } = reading;
  const spot = options.spot ?? own ?? market.spot;
  const known = forwardsByYears(reading, forwards).map(([time, forward]): [number, number] => [
    reading.years(time),
    forward,
  ]);
  if (known.length === 0) return spot;
  const level = spot ?? known[0][1];
  const implied = spotBehind(known, Math.log(forwardAt(marketOf(reading, level), 0, 1) / level));
  const shown = formatAmount(implied);
  if (spot === undefined) {
    reading.warn(
      `The file has no spot. Its forwards point to ${shown}, which was taken. Set --spot.`,
    );
    return implied;
  }
  const gap = Math.abs(spot / implied - 1);
  const isNear = gap < SPOT_TOLERANCE + 0.05 * known[0][0];
  if (isNear && known.every(([years, forward]) => fitsSpot(spot, forward, years))) return spot;
  const mismatch = `The forwards point to a spot of ${shown}, which is ${formatPercent(gap, 2)} from ${formatAmount(spot)}.`;
  const isHeld = options.spot !== undefined;
  reading.warn(
    `${mismatch} ${isHeld ? 'Check --spot.' : `So ${shown} was taken. --spot sets another.`}`,
  );
  return isHeld ? spot : implied;
}

export function missingSpot(why: string): InputError {
  return new InputError('spot', `the file has no spot, and ${why}. Set --spot`);
}

/** The forward at any time: through those that are known, or else from the rate and the yield. */
export function forwardCurve(
  reading: Reading,
  spot: number,
  forwards: Map<Time, number>,
): (time: Time) => number {
  const lacking = [givenRate(reading) ?? '--rate', givenYield(reading) ?? '--yield'].filter(
    (part) => part === '--rate' || part === '--yield',
  );
  if (forwards.size === 0 && lacking.length > 0) {
    reading.warn(
      `The file gives no forwards, so they were made with 0 for ${lacking.join(' and ')}.`,
    );
  }
  const market = marketOf(reading, spot, { dividends: dividendsOf(reading, forwards) });
  const known = new Map(forwards);
  return (time) =>
    known.get(time) ?? known.set(time, forwardAt(market, 0, reading.years(time))).get(time)!;
}
