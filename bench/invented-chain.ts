// An invented option chain, with an exchange's ticks, spreads and stale quotes.
import type { FitView } from '../src-shared/api/quotes.ts';
import { dateAfter } from '../src-shared/experiment/calendar.ts';
import { Random } from '../src-main/math/random.ts';
import { timeValue } from '../src-main/models/black.ts';
import { INDEX_SKEW, ssviVol } from './quoted-markets.ts';

export interface ChainPlan {
  spot: number;
  date: string;
  rate: number;
  payout: number;
  days: number[];
  /** For each expiry. */
  strikes: number;
  /** The implied vol where ln(strike / forward) is `x`. */
  volAt: (x: number, years: number) => number;
  tick: number;
  /** Half of a spread, as a share of the price. */
  spread: number;
  /** The share of the quotes that are from another moment. */
  stale: number;
  seed: number;
}

export interface ChainRow {
  expiry: string;
  years: number;
  forward: number;
  strike: number;
  right: 'call' | 'put';
  vol: number;
  bid: number;
  ask: number;
  isStale: boolean;
}

/** 10,000 options on an index. */
export const INDEX_CHAIN: ChainPlan = {
  spot: 5900,
  date: '2027-01-04',
  rate: 0.04,
  payout: 0.013,
  days: [
    1, 2, 3, 4, 7, 8, 9, 10, 11, 14, 16, 18, 21, 25, 32, 39, 46, 53, 60, 74, 86, 102, 116, 137, 147,
    165, 177, 193, 228, 256, 269, 291, 319, 347, 382, 438, 529, 711, 1082, 1446,
  ],
  strikes: 125,
  volAt: (x, years) => ssviVol(INDEX_SKEW, x, years),
  tick: 0.05,
  spread: 0.004,
  stale: 0.02,
  seed: 1,
};

export function blackPrice(
  { forward, strike, right, years }: ChainRow,
  vol: number,
  rate: number,
): number {
  const intrinsic = Math.max((right === 'call' ? 1 : -1) * (forward - strike), 0);
  const extra =
    Math.sqrt(forward * strike) * timeValue(Math.log(strike / forward), vol * Math.sqrt(years));
  return Math.exp(-rate * years) * (intrinsic + extra);
}

export function inventedChain(plan: ChainPlan): ChainRow[] {
  const { spot, rate, tick } = plan;
  const random = new Random(plan.seed);

  return plan.days.flatMap((days) => {
    const years = days / 365;
    const forward = spot * Math.exp((rate - plan.payout) * years);
    const deviation = plan.volAt(0, years) * Math.sqrt(years);
    const [low, high] = [Math.max(Math.exp(-8 * deviation), 0.2), Math.exp(3 * deviation)];
    const step = 20 * tick * Math.ceil((forward * (high - low)) / plan.strikes / (20 * tick));
    const first = step * Math.ceil((forward * low) / step);
    return Array.from({ length: 2 * plan.strikes }, (_, k): ChainRow => {
      const strike = Number((first + step * (k >> 1)).toFixed(4));
      const vol = plan.volAt(Math.log(strike / forward), years);
      const right = k % 2 === 0 ? 'call' : 'put';
      const isStale = random.uniform() < plan.stale;
      const row = {
        expiry: dateAfter(plan.date, years),
        years,
        forward,
        strike,
        right,
        vol,
        isStale,
        bid: 0,
        ask: 0,
      } as const;
      const price = blackPrice(row, vol, rate) * (isStale ? 0.85 + 0.3 * random.uniform() : 1);
      const half = tick / 2 + plan.spread * price;
      const mid = price + half * (random.uniform() - 0.5);
      const onTick = (ticks: number): number => Number((Math.max(ticks, 0) * tick).toFixed(6));
      return {
        ...row,
        bid: onTick(Math.floor((mid - half) / tick)),
        ask: onTick(Math.ceil((mid + half) / tick)),
      };
    });
  });
}

export function chainText(rows: ChainRow[]): string {
  const lines = rows.map(({ expiry, right, strike, bid, ask }) =>
    [expiry, right, strike, bid, ask].join(),
  );
  return ['expiry,type,strike,bid,ask', ...lines].join('\n');
}

/** Of the options out of the money with a bid of ten ticks or more. A dropped one counts as missed. */
export function shareInside(
  rows: ChainRow[],
  { smiles }: FitView,
  { rate, tick }: ChainPlan,
): number {
  const byExpiry = new Map(smiles.map((smile) => [smile.label, smile]));
  const liquid = rows.filter(
    ({ bid, right, strike, forward }) => bid >= 10 * tick && (right === 'put') === strike < forward,
  );
  const inside = liquid.filter((row) => {
    const smile = byExpiry.get(row.expiry);
    const vol = smile?.fitted[smile.strikes.indexOf(row.strike)];
    const price = smile && vol ? blackPrice({ ...row, forward: smile.forward }, vol, rate) : NaN;
    return price >= row.bid && price <= row.ask;
  });
  return inside.length / liquid.length;
}
