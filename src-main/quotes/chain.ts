// From an option chain to Black vols: forwards by parity, and then the out-of-the-money side.
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { discountAt } from '../../src-shared/finance/curves.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { fitsSpot, forwardCurve, givenRate, marketOf, missingSpot, settleSpot } from './carry.ts';
import { blackVol, fromAmerican, fromCoins, fromThousandths, type Expiry } from './chain-prices.ts';
import { outOfTheMoney, pairsOf, settleForward } from './chain-prices.ts';
import { chosenQuotes, freshPrices } from './chain-quotes.ts';
import { usual, type Listed } from './chain-rows.ts';
import { impliedRates } from './parity.ts';
import type { Reading } from './reading.ts';
import type { Noisy } from './robust.ts';
import type { Titles } from './titles.ts';
import { drop, kept, noQuotes, type VolQuote, type VolQuotes } from './vol-quotes.ts';

/** A chain's own rate may lie this far from the one given with no warning. */
const RATE_TOLERANCE = 0.01;
const rounded = (value: number): number => Number(value.toPrecision(6));

/** An "underlying" that differs between expiries is each one's future. */
function hasFutures(listed: Listed[]): boolean {
  const groups = [...groupBy(listed, ({ expiry }) => expiry).values()];
  const levels = groups.flatMap((own) => usual(own, 'underlying') ?? []).sort((a, b) => a - b);
  return levels.length > 1 && levels.at(-1)! > 1.001 * levels[0];
}

function expiriesOf(reading: Reading, listed: Listed[]): { expiries: Expiry[]; areVols: boolean } {
  const { quotes, areVols } = chosenQuotes(reading, listed);
  const prices = groupBy(areVols ? freshPrices(listed) : quotes, ({ expiry }) => expiry);
  const areFutures = hasFutures(listed);
  const expiries = [...groupBy(quotes, ({ expiry }) => expiry)].map(([time, own]) => ({
    time,
    years: reading.years(time),
    quotes: own,
    prices: prices.get(time) ?? [],
    discount: 1,
    forward: usual(own, 'forward') ?? (areFutures ? usual(own, 'underlying') : undefined),
  }));
  if (expiries.length === 0) throw noQuotes(reading);
  return { expiries: expiries.sort((one, other) => one.years - other.years), areVols };
}

/** Sets each discount by parity, and answers with the rates. */
function takeOwnDiscounts(expiries: Expiry[]): Noisy[] {
  const rates = impliedRates(
    expiries.map(({ prices, years }) => ({ years, pairs: pairsOf(prices) })),
  );
  expiries.forEach((expiry, k) => (expiry.discount = Math.exp(-rates[k].value * expiry.years)));
  return rates;
}

/** Sets each discount. Answers with the chain's own curve, where no other is given. */
function settleDiscounts(reading: Reading, expiries: Expiry[]): unknown {
  const implied = takeOwnDiscounts(expiries);
  const [last, longest] = [implied.at(-1)!, expiries.at(-1)!];
  const own = `Put-call parity gives a rate of ${formatPercent(last.value, 3)} to ${longest.time}`;
  const isAmerican = reading.options.exercise === 'american';
  if (givenRate(reading) === undefined) {
    if (isAmerican)
      throw new InputError('rate', 'American options show no rate of their own. Set --rate');

    reading.warn(
      last.noise < 2 * RATE_TOLERANCE
        ? `${own}, and its rates discounted the prices. --rate sets another.`
        : `The chain says little of its rate, and ${formatPercent(last.value, 2)} was taken. Set --rate.`,
    );
    return { times: expiries.map(({ time }) => time), rates: implied.map(({ value }) => value) };
  }
  const market = marketOf(reading, 1, { dividends: 0 });
  for (const expiry of expiries) expiry.discount = discountAt(market, expiry.years);
  const given = -Math.log(longest.discount) / longest.years;
  if (!isAmerican && Math.abs(given - last.value) > RATE_TOLERANCE + 2 * last.noise) {
    reading.warn(
      `${own}, far from the ${formatPercent(given, 3)} that was given. Check --rate and --exercise.`,
    );
  }
  return undefined;
}

const forwardsOf = (expiries: Expiry[]): Map<Time, number> =>
  new Map(expiries.flatMap(({ time, forward }) => (forward ? [[time, forward] as const] : [])));

/** An option in the money serves only at a strike that lists no other. */
function smileOf(
  reading: Reading,
  expiry: Expiry,
  forward: number,
  areVols: boolean,
  listed: Listed[],
): VolQuote[] {
  const hasOther = new Set(
    listed.flatMap(({ strike, right }) => (right === outOfTheMoney(strike, forward) ? strike : [])),
  );
  return expiry.quotes.flatMap((quote) => {
    const { line, strike, right, mid, halfSpread } = quote;
    const terms = { line, expiry: expiry.time, strike, right };
    if (right !== outOfTheMoney(strike, forward) && hasOther.has(strike)) {
      drop(reading, terms, 'in the money');
      return [];
    }
    const [low, vol, high] = [-1, 0, 1].map((way) => {
      const value = mid + way * (halfSpread ?? 0);
      return areVols ? value : blackVol(expiry, forward, quote, value);
    });
    const spread = halfSpread !== undefined && { spread: rounded((high - low) / 2) };
    if (low > 0 && high < LIMITS.vol) return { ...terms, vol: rounded(vol), ...spread };
    drop(
      reading,
      terms,
      low > 0 && high > 0 ? 'its vol is out of range' : 'no vol gives its price',
    );
    return [];
  });
}

function noteExercise(reading: Reading, listed: Listed[], titles: Titles): void {
  const isEuropean = ({ isCrypto, style }: Listed): boolean => isCrypto ?? /^e/i.test(style);
  if (reading.options.exercise || /\bindex\b/i.test(titles.text) || listed.every(isEuropean))
    return;
  reading.warn(
    'The options were taken as European. Options on stocks and funds are American, and the vols of their puts then come out too high: set --exercise to american.',
  );
}

export function chainVols(reading: Reading, listed: Listed[], titles: Titles): VolQuotes {
  const { options, market } = reading;
  const own =
    titles.spot ??
    usual(listed, 'spot') ??
    (hasFutures(listed) ? undefined : usual(listed, 'underlying'));
  fromThousandths(reading, listed, options.spot ?? own ?? market.spot);
  const { expiries, areVols } = expiriesOf(reading, listed);
  if (givenRate(reading) !== undefined && listed.every(({ style }) => /^a/i.test(style)))
    options.exercise ??= 'american';
  const isInCoins = fromCoins(reading, expiries, options.spot ?? own ?? market.spot);
  const isDiscounted = !isInCoins && expiries.some(({ prices }) => prices.length > 0);
  if (isInCoins) takeOwnDiscounts(expiries);
  const rate = isDiscounted ? settleDiscounts(reading, expiries) : undefined;
  expiries.forEach(settleForward);
  const spot = settleSpot(reading, own, forwardsOf(expiries));
  if (spot === undefined) throw missingSpot('no pair of prices gives a forward');

  const sound = expiries.filter(({ forward, years, quotes }) => {
    if (!forward || fitsSpot(spot, forward, years)) return true;
    kept(reading, quotes, () => 'the forward of its expiry is too far from the spot');
    return false;
  });
  if (options.exercise === 'american') {
    const usualForward = forwardCurve(reading, spot, forwardsOf(sound));
    for (const expiry of sound) fromAmerican(expiry, spot, usualForward(expiry.time));
  } else if (!areVols) noteExercise(reading, listed, titles);
  const forwards = forwardsOf(sound);
  const forwardAt = forwardCurve(reading, spot, forwards);
  const byExpiry = groupBy(listed, ({ expiry }) => expiry);
  const quotes = sound.flatMap((expiry) =>
    smileOf(reading, expiry, forwardAt(expiry.time), areVols, byExpiry.get(expiry.time)!),
  );
  return { quotes, spot, forwards, rate, axis: 'strikes', isChain: true };
}
