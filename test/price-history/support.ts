import { expect } from 'vitest';
import { readPriceHistory } from '../../src-main/price-history/read.ts';
import type {
  PriceHistoryMarket,
  PriceHistoryOptions,
} from '../../src-shared/api/price-history.ts';

/** A Lehmer generator, so that the invented prices are the same everywhere. */
function uniforms(seed: number) {
  let state = (seed * 1_234_567) % 2_147_483_647;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** Daily bars of a random walk, in cents, with a vol of about 25%. */
export function bars(seed: number, start: number, count = 60) {
  const next = uniforms(seed);
  const shock = (size: number) => Math.exp(size * (next() + next() + next() - 1.5) * 2);
  const cents = (value: number) => Number(value.toFixed(2));
  let close = start;
  return Array.from({ length: count }, () => {
    const previous = close;
    const open = cents(previous * shock(0.004));
    close = cents(open * shock(0.015));
    const high = cents(Math.max(open, close) * (1 + 0.008 * next()));
    const low = cents(Math.min(open, close) * (1 - 0.008 * next()));
    return { open, high, low, close, previous, volume: Math.round(2e6 * shock(0.3)) };
  });
}

export const closes = (series: { close: number }[]) => series.map(({ close }) => close);

/** ISO dates from Monday 6 January 2020, on the days that `keep` takes (Sunday is 0). */
export function calendar(count: number, keep = (weekday: number) => weekday % 6 !== 0) {
  const days: string[] = [];
  for (let n = 6; days.length < count; n++) {
    const date = new Date(Date.UTC(2020, 0, n));
    if (keep(date.getUTCDay())) days.push(date.toISOString().slice(0, 10));
  }
  return days;
}

export const [A, B, C] = [bars(1, 120), bars(2, 45), bars(3, 2300)];
export const DAYS = calendar(60);
export const ohlc = ({ open, high, low, close }: (typeof A)[number]) => [open, high, low, close];

export type Line = string | (string | number)[];

export const textOf = (lines: Line[], delimiter = ',') =>
  lines.map((line) => (typeof line === 'string' ? line : line.join(delimiter))).join('\n');

export const readFiles = (
  files: Record<string, Line[] | Uint8Array>,
  options?: PriceHistoryOptions,
) =>
  readPriceHistory(
    Object.entries(files).map(([name, content]) => ({
      name,
      bytes: Array.isArray(content) ? Buffer.from(textOf(content)) : content,
    })),
    options,
  );

export const read = (content: Line[] | Uint8Array, options?: PriceHistoryOptions) =>
  readFiles({ 'prices.csv': content }, options);

export const logReturns = (prices: number[]) =>
  prices.slice(1).map((price, i) => Math.log(price / prices[i]));

export function covariance(a: number[], b: number[]) {
  const sum = (values: number[]) => values.reduce((x, y) => x + y);
  return (sum(a.map((value, i) => value * b[i])) - (sum(a) * sum(b)) / a.length) / (a.length - 1);
}

/** The market must be that of these prices, by the textbook formulas. */
export function expectMarket(
  market: PriceHistoryMarket,
  prices: Record<string, number[]> | [string, number[]][],
  periods = 252,
) {
  const entries = Array.isArray(prices) ? prices : Object.entries(prices);
  expect(market.names).toEqual(entries.map(([name]) => name));
  expect(market.periodsPerYear).toBe(periods);
  const returns = entries.map(([, values]) => logReturns(values));
  returns.forEach((own, i) => {
    expect(market.spots[i]).toBeCloseTo(entries[i][1].at(-1)!, 8);
    expect(market.vols[i]).toBeCloseTo(Math.sqrt(periods * covariance(own, own)), 9);
    const scale = Math.sqrt(covariance(own, own) * covariance(returns[0], returns[0]));
    expect(market.correlation[0][i]).toBeCloseTo(covariance(own, returns[0]) / scale, 9);
  });
}
