// An exchange's chain holds stale and nonsensical quotes, which would bend the fit of the others.
import type { Reading } from './reading.ts';
import { median } from './robust.ts';
import { kept, type VolQuote } from './vol-quotes.ts';

/** No smile changes by this factor from one strike to the next few. */
const WILD = 1.5;
/** A quote is stale when the fit misses it by all of these: in vol, in half spreads and in usual misses. */
const STALE = { vol: 0.005, spreads: 3, misses: 6 };
/** An expiry with more than this share of such quotes is not stale but unmatched, and is kept whole. */
const MOST_STALE = 0.15;

/** By the median of five neighbours. A wing may climb faster. The strikes rise. */
export function withoutWild(reading: Reading, smile: VolQuote[]): VolQuote[] {
  return kept(reading, smile, ({ vol }, k) => {
    const from = Math.max(Math.min(k - 2, smile.length - 5), 0);
    const ratio = vol / median(smile.slice(from, from + 5).map((near) => near.vol));
    const isEnd = k < 2 || k >= smile.length - 2;
    const limit = isEnd ? WILD ** 2 : WILD;
    return (ratio > limit || ratio < 1 / limit) && 'its vol is far from those of its neighbours';
  });
}

/** `misses` is the fit's vol less each quote's. */
export function withoutStale(reading: Reading, smile: VolQuote[], misses: number[]): VolQuote[] {
  const usual = median(misses.map(Math.abs));
  const isStale = smile.map(
    ({ spread = 0 }, k) =>
      Math.abs(misses[k]) > Math.max(STALE.vol, STALE.spreads * spread, STALE.misses * usual),
  );
  if (isStale.filter(Boolean).length > MOST_STALE * smile.length) return smile;
  return kept(
    reading,
    smile,
    (_, k) => isStale[k] && 'stale, as the fit of the others misses it widely',
  );
}
