import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dateAfter } from '../../src-shared/experiment/calendar.ts';
import { describeTerms } from '../../src-shared/finance/describe.ts';
import { price, problemOf } from '../pricing/support.ts';

const marketOn = (date, spot, more = {}) => ({
  date,
  rate: 0.02,
  spots: [spot],
  vols: [0.3],
  ...more,
});
const datesOf = ({ market, option }) =>
  option.observations.times.map((time) => dateAfter(market.date, time));

describe('an event on the valuation date', () => {
  // The right prices come from a review of the second release, which gave others with no warning.
  it.each([
    [
      'a maturity rolled by a day adds no coupon',
      marketOn('2027-03-12', 84, { rate: 0.025, vols: [0.28], dividends: [0.01] }),
      {
        fixings: 'spots',
        maturity: '2028-03-13',
        observations: { every: '3M' },
        coupon: 0.025,
        knockIn: 0.65,
      },
      1.0431,
      /joined/,
    ],
    [
      'a last date a day from the maturity pays once',
      marketOn('2027-05-10', 57),
      {
        fixings: 'spots',
        maturity: '1Y',
        observations: { times: [0.5, 1] },
        coupon: 0.045,
        knockIn: 0.7,
      },
      1.01677,
      /counts as the maturity/,
    ],
    [
      "today's spots knock a note in",
      marketOn('2027-09-15', 41, { vols: [0.35] }),
      {
        fixings: [80],
        maturity: '2028-09-15',
        observations: { times: ['2027-03-15', '2027-09-15', '2028-03-15'] },
        coupon: 0.035,
        couponBarrier: 0.7,
        autocall: 1,
        knockIn: 0.55,
        knockInObserved: 'observations',
      },
      0.51801,
      /knock-in, coupon missed/,
    ],
    [
      'a spot under a daily barrier has knocked in',
      marketOn('2027-10-06', 34.8, { rate: 0.025 }),
      {
        fixings: [50],
        maturity: '2027-12-15',
        observations: { every: '1Y' },
        coupon: 0.02,
        knockIn: 0.7,
        knockInObserved: 'daily',
      },
      0.7158,
      /counts as knocked in/,
    ],
    [
      'steps from a month end keep to month ends',
      marketOn('2027-08-30', 96, { rate: 0.03, vols: [0.2] }),
      {
        fixings: [100],
        maturity: '2027-11-30',
        observations: { every: '3M' },
        coupon: 0.03,
        couponBarrier: 0.7,
        knockIn: 0.6,
        calendar: { endOfMonth: true },
      },
      1.05222,
      /^$/,
    ],
    [
      'exercise today counts',
      marketOn('2027-01-04', 31, { rate: 0.055, vols: [0.25] }),
      {
        type: 'basket',
        right: 'put',
        strike: 45,
        maturity: '1Y',
        exercise: { times: ['2027-01-04', '6M'] },
      },
      14,
      /exercise pays more/,
    ],
  ])('%s', async (_, market, terms, right, warning) => {
    const result = await price(problemOf(market, { type: 'autocallable', ...terms }), 'auto');
    expect(result.price).toBeCloseTo(right, 4);
    expect(result.warnings?.join() ?? '').toMatch(warning);
  });
});

describe('a schedule', () => {
  const day = fc.integer({ min: 0, max: 3000 }).map((days) => dateAfter('2023-12-01', days / 365));
  const monthEnd = fc
    .integer({ min: 1, max: 99 })
    .map((month) => new Date(Date.UTC(2024, month, 0)).toISOString().slice(0, 10));
  const terms = fc.record({
    start: fc.oneof(day, monthEnd),
    years: fc.integer({ min: 1, max: 4 }),
    months: fc.constantFrom(1, 3, 6),
    roll: fc.constantFrom(undefined, 'following', 'modified-following', 'preceding'),
    endOfMonth: fc.boolean(),
  });
  const noteOf = ({ start, years, months, roll, endOfMonth }) => ({
    type: 'autocallable',
    fixings: [100],
    start,
    maturity: `${years}Y`,
    observations: { every: `${months}M` },
    coupon: 0.01,
    autocall: Array.from({ length: (12 * years) / months }, (_, k) => 2 - k / 100),
    calendar: { roll, endOfMonth },
  });

  it('has one date a period, off weekends, and keeps each level as the valuation date rolls', async () => {
    const property = fc.property(terms, fc.nat(350), (drawn, age) => {
      const option = noteOf(drawn);
      const fresh = problemOf(marketOn(drawn.start, 100), option);
      const all = datesOf(fresh);
      expect(all).toHaveLength((12 * drawn.years) / drawn.months);
      if (drawn.roll) expect(all.filter((it) => new Date(it).getUTCDay() % 6 === 0)).toEqual([]);
      const today = dateAfter(drawn.start, age / 365);
      const later = problemOf(marketOn(today, 100), option);
      const passed = all.filter((date) => date <= today).length;
      expect(datesOf(later)).toEqual(all.slice(passed));
      expect(later.option.autocall).toEqual(fresh.option.autocall.slice(passed));
    });
    await fc.assert(property, { seed: 21, numRuns: 300 });
  });

  it('pays no coupon for a maturity that is off by a few days', async () => {
    const property = fc.property(
      fc.oneof(day, monthEnd),
      fc.integer({ min: -3, max: 3 }),
      fc.constantFrom('3M', '13W'),
      (date, off, every) => {
        const maturity = dateAfter(date, 1 + off / 365);
        const option = {
          type: 'autocallable',
          fixings: 'spots',
          maturity,
          observations: { every },
          coupon: 0.01,
        };
        expect(datesOf(problemOf(marketOn(date, 100), option))).toHaveLength(4);
      },
    );
    await fc.assert(property, { seed: 21, numRuns: 300 });
  });

  it('rolls past holidays, and stays in the month if asked', () => {
    const rolledBy = (roll) => {
      const calendar = { roll, holidays: ['2027-05-31'] };
      const option = { ...noteOf({ start: '2027-01-29', years: 1, months: 4 }), calendar };
      return datesOf(problemOf(marketOn('2027-01-29', 100), option))[0];
    };
    expect(['following', 'modified-following', 'preceding'].map(rolledBy)).toEqual([
      '2027-06-01',
      '2027-05-28',
      '2027-05-28',
    ]);
  });
});

describe('the life so far', () => {
  const dates = ['2027-01-04', '2027-04-05', '2027-07-05', '2027-10-04'];
  const note = {
    type: 'autocallable',
    start: dates[0],
    fixings: 'start',
    maturity: '2Y',
    notional: 1000,
    observations: { every: '3M' },
    calendar: { roll: 'following' },
    coupon: 0.02,
    couponBarrier: 0.8,
    memory: true,
    autocall: 1,
    knockIn: 0.6,
    knockInObserved: 'observations',
  };
  const running = (levels, more = {}, today = '2027-10-06') =>
    problemOf(marketOn(today, 45), { ...note, history: { dates, levels }, ...more });

  it('gives the price of the same state, typed', async () => {
    const lived = await price(running([50, 45, 29, 35]), 'auto');
    expect(lived.life).toMatchObject({
      status: 'alive',
      missedCoupons: 2,
      knockedIn: true,
      payments: [{ date: '2027-04-05', amount: 20 }],
    });
    const typed = { ...note, fixings: [50], missedCoupons: 2, knockedIn: true };
    const { price: expected } = await price(problemOf(marketOn('2027-10-06', 45), typed), 'auto');
    expect(lived.price).toBeCloseTo(expected, 9);
  });

  it('leaves a called note only what is still to be paid', async () => {
    const levels = [50, 45, 35, 51];
    const { life, price: paid } = await price(running(levels), 'mc');
    expect([life.status, life.payments.at(-1).amount, paid]).toEqual(['called', 1040, 0]);
    const lagged = running(levels, { paymentLag: 5 });
    expect((await price(lagged, 'mc')).price).toBeCloseTo(1040 * Math.exp((-0.02 * 5) / 365), 9);
    expect(describeTerms(lagged)).toMatch(/: called; /);
  });

  it("takes today's levels from the spots", async () => {
    const history = { dates: dates.slice(0, 3), levels: [40, 35, 35] };
    const { life } = await price(running([], { history }, dates[3]), 'auto');
    expect(life.status).toBe('called');
  });

  it('discounts a lagged payment from its own day', async () => {
    const call = { type: 'basket', strike: 50, maturity: '2027-12-23' };
    const lag = { paymentLag: 2, calendar: { holidays: ['2027-12-24', '2027-12-27'] } };
    const [now, later] = await Promise.all(
      [call, { ...call, ...lag }].map((it) =>
        price(problemOf(marketOn(dates[0], 50), it), 'exact'),
      ),
    );
    expect(later.price / now.price).toBeCloseTo(Math.exp((-0.02 * 6) / 365), 12);
  });

  it('averages the dates that are past', () => {
    const option = {
      type: 'basket',
      strike: 50,
      start: dates[0],
      maturity: '1Y',
      averaging: { every: '3M' },
      calendar: note.calendar,
      history: { dates, levels: [50, 40, 44, 48] },
    };
    const { averaged, averaging } = problemOf(marketOn('2027-10-06', 45), option).option;
    expect([averaged, averaging.times.length]).toEqual([{ count: 3, means: [44] }, 1]);
  });

  it('names a date that is missing, and refuses a state that the history contradicts', () => {
    const history = { dates: dates.toSpliced(2, 1), levels: [50, 45, 45] };
    expect(() => running([], { history })).toThrow(/option\.history: has no levels for 2027-07-05/);
    expect(() => running([50, 45, 29, 35], { knockedIn: false })).toThrow(
      /option\.knockedIn: is false, but the history/,
    );
  });
});
