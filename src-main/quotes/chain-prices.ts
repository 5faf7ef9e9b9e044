// A chain's prices at one expiry, brought to European prices in money.
import type { Time } from '../../src-shared/experiment/experiment.ts';
import type { Right } from '../../src-shared/finance/problem.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { impliedDeviation } from '../models/black.ts';
import { missingSpot } from './carry.ts';
import { freshPrices, type Quoted } from './chain-quotes.ts';
import type { Listed } from './chain-rows.ts';
import { exercisePremium } from './early-exercise.ts';
import { forwardOf, roughDiscount, type Pair } from './parity.ts';
import type { Reading } from './reading.ts';
import { median } from './robust.ts';

export interface Expiry {
  time: Time;
  years: number;
  /** Prices or vols, by rising strike. */
  quotes: Quoted[];
  /** The same, where those are prices. */
  prices: Quoted[];
  discount: number;
  /** The file's own, until parity gives a better one. */
  forward?: number;
}

/** A price with no spread is taken to be good to this share of the lowest strike. */
const LEAST_NOISE = 1e-5;
const EXERCISE_ROUNDS = 6;

export const outOfTheMoney = (strike: number, forward: number): Right =>
  strike < forward ? 'put' : 'call';

export function pairsOf(prices: Quoted[]): Pair[] {
  const calls = new Map(
    prices.filter(({ right }) => right === 'call').map((call) => [call.strike, call]),
  );
  return prices.flatMap((put) => {
    const call = put.right === 'put' && calls.get(put.strike);
    if (!call) return [];
    const noise = Math.hypot(
      call.halfSpread ?? 0,
      put.halfSpread ?? 0,
      LEAST_NOISE * prices[0].strike,
    );
    return { strike: put.strike, call: call.mid, put: put.mid, noise };
  });
}

export function settleForward(expiry: Expiry): void {
  const pairs = pairsOf(expiry.prices);
  const forward = pairs.length > 0 ? forwardOf(pairs, expiry.discount) : 0;
  if (forward > 0) expiry.forward = Number(forward.toPrecision(7));
}

/** NaN if no vol gives the price. */
export function blackVol(
  { years, discount }: Expiry,
  forward: number,
  { strike, right }: Quoted,
  price: number,
): number {
  const intrinsic = right === outOfTheMoney(strike, forward) ? 0 : Math.abs(forward - strike);
  const timeValue = (price / discount - intrinsic) / Math.sqrt(forward * strike);
  return impliedDeviation(Math.log(strike / forward), timeValue) / Math.sqrt(years);
}

/** OptionMetrics writes strikes in thousandths. That shows in the slope of parity, or beside the spot. */
export function fromThousandths(reading: Reading, listed: Listed[], spot?: number): void {
  const byExpiry = [...groupBy(freshPrices(listed), ({ expiry }) => expiry).values()];
  const slope = median(
    byExpiry.map((prices) => roughDiscount(pairsOf(prices))).filter(Number.isFinite),
  );
  const ratio = slope > 0 ? 1 / slope : median(listed.map(({ strike }) => strike)) / (spot ?? NaN);
  if (!(ratio > 300 && ratio < 3000) || listed[0].isCrypto) return;
  for (const one of [...reading.dropped, ...listed]) if (one.strike) one.strike /= 1000;
  reading.warn('The strikes are in thousandths, and were divided by 1,000.');
}

/**
 * A price in coins is an undiscounted share of the forward, so call − put = 1 − strike / forward.
 * Any level will do to turn it into money, as parity then finds the discount that goes with it.
 */
export function fromCoins(reading: Reading, expiries: Expiry[], spot?: number): boolean {
  const prices = expiries.flatMap((expiry) => expiry.prices);
  const isInCoins = ({ isCrypto, root, right, mid }: Quoted): boolean =>
    Boolean(isCrypto) && !/USD[CT]/.test(root) && (right === 'put' || mid < 1.1);
  if (prices.length === 0 || !prices.every(isInCoins)) return false;
  for (const expiry of expiries.filter((one) => one.prices.length > 0)) {
    const byParity = median(
      pairsOf(expiry.prices).map(({ strike, call, put }) => strike / (1 - call + put)),
    );
    const forward = expiry.forward ?? (byParity || (spot ?? NaN));
    if (!(forward > 0)) throw missingSpot('its prices are in coins');
    for (const quote of expiry.prices) {
      quote.mid *= forward;
      if (quote.halfSpread) quote.halfSpread *= forward;
    }
  }
  reading.warn('The prices are in coins, and were turned into money.');
  return true;
}

/** The premiums need the vols and the forward, which need the premiums. A few rounds settle both. */
export function fromAmerican(expiry: Expiry, spot: number, usualForward: number): void {
  const { prices } = expiry;
  const quoted = prices.map(({ mid }) => mid);
  for (let round = 0; round < EXERCISE_ROUNDS; round++) {
    const forward = expiry.forward ?? usualForward;
    const vols = new Map<number, number>();
    for (const quote of prices) {
      if (vols.has(quote.strike) && quote.right !== outOfTheMoney(quote.strike, forward)) continue;
      vols.set(quote.strike, blackVol(expiry, forward, quote, quote.mid));
    }
    prices.forEach((quote, q) => {
      const vol = vols.get(quote.strike)!;
      if (vol > 0)
        quote.mid =
          quoted[q] -
          exercisePremium({ ...expiry, spot, forward }, quote.strike, quote.right!, vol);
    });
    settleForward(expiry);
  }
}
