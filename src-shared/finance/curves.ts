// What a market's curves say of any time from today: discounts, forwards and at-the-money variance.
import { dividendParts, isSurface } from './market.ts';
import type { CashDividend, Curve, Market, TermVols } from './market.ts';

/** Times closer than this, in years, are the same date. */
export const SAME_TIME = 1e-9;

/** The line from the origin through each (time, total), whose last slope goes on. */
export function accumulated(times: number[], totalAt: (k: number) => number, time: number): number {
  let k = 0;
  while (k < times.length - 1 && times[k] < time) k++;
  const [start, before] = k === 0 ? [0, 0] : [times[k - 1], totalAt(k - 1)];
  return before + ((totalAt(k) - before) * (time - start)) / (times[k] - start);
}

/** The zero rate times the time: minus the log of the discount. */
export function accrual(curve: Curve, time: number): number {
  if (typeof curve === 'number') return curve * time;
  return accumulated(curve.times, (k) => curve.rates[k] * curve.times[k], time);
}

export function yearsSinceQuoted({ quotedAt }: Market): number {
  return quotedAt?.yearsAgo ?? 0;
}

/** The market on the day of its quotes. */
export function asQuoted({ quotedAt, ...market }: Market): Market {
  return { ...market, spots: quotedAt?.spots ?? market.spots };
}

/** A curve's accrual from today. */
export function accrualFromToday(market: Market, curve: Curve, time: number): number {
  const past = yearsSinceQuoted(market);
  return accrual(curve, past + time) - accrual(curve, past);
}

/** The value today of 1 that the contract pays at `time`. */
export function discountAt(market: Market, time: number): number {
  const { rate, creditSpread = 0 } = market;
  return Math.exp(
    -accrualFromToday(market, rate, time) - accrualFromToday(market, creditSpread, time),
  );
}

/** The forward over the spot in the asset's own currency, were there no cash dividends. */
export function growthAt(market: Market, asset: number, time: number): number {
  const rate = market.quanto?.[asset]?.rate ?? market.rate;
  const payout = dividendParts(market.dividends[asset]).yield;
  return Math.exp(accrualFromToday(market, rate, time) - accrualFromToday(market, payout, time));
}

/** The cash dividends still to come, with times from today. An asset is without one on its ex-date. */
export function cashToCome(market: Market, asset: number): CashDividend[] {
  const past = yearsSinceQuoted(market);
  return dividendParts(market.dividends[asset]).cash.flatMap(({ time, amount }) =>
    time - past > SAME_TIME ? { time: time - past, amount } : [],
  );
}

/** The value at `time` of the cash dividends whose ex-dates are after it, and not after `until`. */
export function escrowAt(market: Market, asset: number, time: number, until = Infinity): number {
  let today = 0;
  for (const { time: exDate, amount } of cashToCome(market, asset)) {
    if (exDate > time + SAME_TIME && exDate <= until + SAME_TIME) {
      today += amount / growthAt(market, asset, exDate);
    }
  }
  return today && today * growthAt(market, asset, time);
}

/** In the asset's own currency. */
export function forwardAt(market: Market, asset: number, time: number): number {
  return growthAt(market, asset, time) * (market.spots[asset] - escrowAt(market, asset, 0, time));
}

/** One expiry's vol at a strike: a cubic in the log-strike through the nearest quotes, and flat beyond. */
export function smileAt(strikes: number[], vols: (number | null)[], strike: number): number {
  const quotes = vols
    .flatMap((vol, k) => (vol === null ? [] : { at: Math.log(strikes[k] / strike), vol }))
    .sort((one, other) => one.at - other.at);
  const above = quotes.findIndex(({ at }) => at >= 0);
  if (above <= 0) return quotes.at(above)!.vol;
  const near = quotes.slice(Math.max(above - 2, 0), above + 2);
  const weight = (own: number): number =>
    near.reduce((product, { at }) => (at === own ? product : (product * at) / (at - own)), 1);
  const cubic = near.reduce((total, { at, vol }) => total + weight(at) * vol, 0);
  // Quotes that are bunched on one side can swing a cubic far from both neighbours.
  const [low, high] = [quotes[above - 1].vol, quotes[above].vol].sort((a, b) => a - b);
  return Math.min(Math.max(cubic, 0.9 * low), 1.1 * high);
}

/** An asset's vols, with a surface read at its forwards. Times are from the day of the quotes. */
export function atTheMoneyVols(market: Market, asset: number): TermVols {
  const vols = market.vols[asset];
  if (typeof vols === 'number') return { times: [1], vols: [vols] };
  if (!isSurface(vols)) return vols;
  const quoted = asQuoted(market);
  const rows = [...vols.times.keys()].filter((row) => vols.vols[row].some(Boolean));
  return {
    times: rows.map((row) => vols.times[row]),
    vols: rows.map((row) =>
      smileAt(vols.strikes[row], vols.vols[row], forwardAt(quoted, asset, vols.times[row])),
    ),
  };
}

/** The at-the-money implied vol from today to `time`. */
export function atTheMoneyVol(market: Market, asset: number, time: number): number {
  const { times, vols } = atTheMoneyVols(market, asset);
  const variance = (until: number): number =>
    accumulated(times, (k) => vols[k] ** 2 * times[k], until);
  const [past, span] = [yearsSinceQuoted(market), Math.max(time, 1e-6)];
  return Math.sqrt(Math.max(variance(past + span) - variance(past), 0) / span);
}
