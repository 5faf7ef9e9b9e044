// Columns that are computed from a price, and headings or dates that mislead.
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import {
  A,
  B,
  bars,
  closes,
  DAYS,
  expectMarket,
  ohlc,
  read,
  textOf,
  type Line,
} from './support.ts';

const [a, b] = [A, B].map(closes);
const rows = (cells: (r: number) => (string | number)[]): Line[] =>
  DAYS.map((day, r) => [day, ...cells(r)]);
const average = (r: number) => {
  const window = a.slice(Math.max(0, r - 9), r + 1);
  return window.reduce((x, y) => x + y) / window.length;
};

it('takes no average, band or indicator beside a lone close', async () => {
  const cells = (r: number) => [a[r], average(r), 1.05 * average(r), b[r]];
  expectMarket(await read(['Date,Close,SMA_10,Upper,RSI', ...rows(cells)]), { Close: a });
});

it("takes no fund's net assets", async () => {
  const lines = rows((r) => [a[r], Math.round(a[r] * (900 + r))]);
  expectMarket(await read(['Date,NAV,Total Net Assets (m)', ...lines]), { NAV: a });
});

it('warns of an average and of a rebased copy under names that do not tell', async () => {
  const { warnings } = await read(['Date,X,Y,Z', ...rows((r) => [a[r], average(r), a[r] / a[0]])]);
  expect(warnings).toEqual([
    expect.stringContaining('"Y" moves smoothly'),
    expect.stringContaining('"Z" with "X"'),
  ]);
});

it('finds the close by the data where every heading says "price"', async () => {
  const header = 'Date,Kurs alku,Kurs yla,Kurs ala,Kurs loppu';
  expectMarket(await read([header, ...rows((r) => ohlc(A[r]))]), { 'Kurs loppu': a });
});

it('takes no pair of Polish accents for Cyrillic', async () => {
  const header = 'Data,Kurs otwarcia,Kurs,Wartość obrotu';
  const text = textOf([header, ...rows((r) => [A[r].open, a[r], A[r].volume])]);
  const market = await read(iconv.encode(text, 'windows-1250'));
  expectMarket(market, { Kurs: a });
  expect(JSON.stringify(market.leftOut)).not.toMatch(/\p{sc=Cyrillic}/u);
});

it('takes no fractional volume under no heading', async () => {
  expectMarket(await read(rows((r) => [a[r], A[r].volume / 7e4])), { 'Asset 1': a });
});

it('sees no bar in a short history of very many assets', async () => {
  const others = Array.from({ length: 96 }, (_, i) => closes(bars(i + 5, 10 * (i + 20))));
  const names = Array.from({ length: 100 }, (_, i) => `T${i}`);
  const lines = rows((r) => [...ohlc(A[r]), ...others.map((prices) => prices[r])]);
  expect((await read([['Date', ...names], ...lines.slice(0, 12)])).names).toEqual(names);
});

it('reads decimal years, and Buddhist ones', async () => {
  const monthly = a.map((price, r) => [(1991 + r / 12).toFixed(3), price]);
  expectMarket(await read(['time,X', ...monthly]), { X: a }, 12);
  const thai = DAYS.map((day, r) => [`${day.slice(8)}/${day.slice(5, 7)}/2563`, a[r]]);
  expect(await read(['Date,X', ...thai])).toMatchObject({ firstDate: DAYS[0], warnings: [] });
});

it('names an asset by its ticker before its number, and never by a date', async () => {
  const long = DAYS.flatMap((day, r) => [
    [10107, day, 'ALDR', a[r]],
    [14593, day, 'BRCH', b[r]],
  ]);
  expectMarket(await read(['PERMNO,date,TICKER,PRC', ...long]), { ALDR: a, BRCH: b });
  expectMarket(await read([',Gold', 'Updated,12 May 2020', ...rows((r) => [a[r]])]), { Gold: a });
});
