import { describe, expect, it } from 'vitest';
import {
  A,
  B,
  bars,
  C,
  calendar,
  closes,
  covariance,
  DAYS,
  expectMarket,
  logReturns,
  read,
} from './support.ts';

const [a, b, c] = [A, B, C].map(closes);
const table = (days: string[], ...columns: (number | string)[][]) => [
  ['Date', ...['X', 'Y', 'Z'].slice(0, columns.length)],
  ...days.map((day, r) => [day, ...columns.map((own) => own[r] ?? '')]),
];
const only = (prices: number[], keep: (r: number) => boolean) =>
  prices.map((price, r) => (keep(r) ? price : ''));

describe('the scale', () => {
  it.each([
    [365, () => true],
    [313, (weekday: number) => weekday !== 6],
    [252, (weekday: number) => weekday < 5],
    [52, (weekday: number) => weekday === 3],
    [157, (weekday: number) => weekday % 2 === 1],
  ])('is %d by the weekdays that have rows', async (periods, keep) => {
    expectMarket(await read(table(calendar(60, keep), a)), { X: a }, periods);
  });

  it.each([
    [12, 'YM'],
    [12, 'Y-M'],
    [12, 'YmM'],
    [12, 'M/Y'],
    [12, 'Y年M月'],
    [12, '01/M/Y'],
    [12, 'M/01/Y'],
    [12, 'Y.M'],
  ])('is %d for dates like %s', async (periods, pattern) => {
    const months = a.map((_, r) =>
      pattern
        .replace('Y', String(2001 + Math.floor(r / 12)))
        .replace('M', String((r % 12) + 1).padStart(2, '0'))
        .replace('m', 'M'),
    );
    const market = await read(table(months, a));
    expectMarket(market, { X: a }, periods);
    expect(market.lastDate).toBe('2005-12-01');
  });

  it('is 4 for quarters, and 1 for years', async () => {
    expectMarket(
      await read(
        table(
          a.map((_, r) => `${2001 + (r >> 2)}-Q${(r % 4) + 1}`),
          a,
        ),
      ),
      { X: a },
      4,
    );
    expectMarket(await read(['Year,X', ...a.map((price, r) => [1960 + r, price])]), { X: a }, 1);
  });

  it('follows the rows that are used', async () => {
    const lines = table(
      DAYS,
      a,
      only(b, (r) => r % 5 === 4),
    );
    const fridays = (prices: number[]) => prices.filter((_, r) => r % 5 === 4);
    expectMarket(await read(lines), { X: fridays(a), Y: fridays(b) }, 52);
    expectMarket(await read(lines, { columns: ['X'] }), { X: a });
  });

  it('and the days can be given', async () => {
    const market = await read(table(DAYS, a), { periods: 250, from: DAYS[10], to: '2020-02' });
    expectMarket(market, { X: a.slice(10, 40) }, 250);
    await expect(read(table(DAYS, a), { from: '01/02/2020' })).rejects.toThrow(/^from: /);
    await expect(read(table(DAYS, a), { periods: 0 })).rejects.toThrow(/^periods: /);
    expectMarket(
      await read(['X', ...a.map(String).toReversed()], { rowOrder: 'newest-first', periods: 12 }),
      { X: a },
      12,
    );
  });

  it('leaves out the return across a gap of months', async () => {
    const prices = closes(bars(7, 90, 160));
    const market = await read(
      table(
        calendar(160),
        prices,
        only(closes(bars(8, 30, 160)), (r) => r < 40 || r >= 120),
      ),
    );
    const returns = [...logReturns(prices.slice(0, 40)), ...logReturns(prices.slice(120))];
    expect(market.vols[0]).toBeCloseTo(Math.sqrt(252 * covariance(returns, returns)), 10);
    expect(market.warnings).toEqual([expect.stringContaining('from 2020-02-28 to 2020-06-22')]);
  });
});

describe('a warning', () => {
  it('is not given for a plain file', async () => {
    expect((await read(table(DAYS, a, b, c))).warnings).toEqual([]);
  });

  it.each([
    ['ends early', b.slice(0, 40), `"Y" ends on ${DAYS[39]}, while others run to ${DAYS[59]}`],
    ['starts late', only(b, (r) => r >= 25), `"Y" starts on ${DAYS[25]}`],
    ['is filled forward', b.map((_, r) => b[Math.min(r, 39)]), `"Y" last moves on ${DAYS[39]}`],
    [
      'splits 5 for 4',
      b.map((price, r) => (r < 30 ? 1.25 * price : price)),
      `on ${DAYS[30]} (line 32). Check for a split`,
    ],
    ['has zeros', b.map((price, r) => (r < 4 ? 0 : price)), '"Y" has values of 0'],
  ])('names an asset that %s', async (_name, prices, warning) => {
    expect((await read(table(DAYS, a, prices))).warnings).toEqual([
      expect.stringContaining(warning),
    ]);
  });

  it('names an asset that is left out, as it shares no day with another', async () => {
    const lines = table(
      DAYS,
      a,
      b.slice(0, 10),
      only(c, (r) => r >= 12),
    );
    const market = await read(lines);
    expectMarket(market, { X: a.slice(12), Z: c.slice(12) });
    expect(market.warnings[0]).toContain(`left out: "Y" ends on ${DAYS[9]}`);
    await expect(read(lines, { columns: ['Y', 'Z'] })).rejects.toThrow(
      /"Y" has 10 from 2020-01-06/,
    );
  });
});
