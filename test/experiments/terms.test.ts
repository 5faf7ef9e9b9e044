import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { addTenor, dayOf, parseTenor } from '../../src-shared/experiment/calendar.ts';
import { isoDate } from '../../src-shared/input/dates.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { CASE_SWEEPS } from '../../src-shared/experiment/experiment.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { withRisk } from '../pricing/bumped.ts';
import { expectRelative, flat, price } from '../pricing/support.ts';

const MARKET = {
  date: '2027-01-04',
  rate: '3%',
  spots: [5900, 39200],
  vols: ['18%', '22%'],
  correlation: 0.5,
};
const PUT = { type: 'worst-of', right: 'put', fixings: 'spots', strike: '90%', maturity: '1Y' };
const NOTE = {
  type: 'autocallable',
  fixings: 'spots',
  maturity: '1Y',
  observations: { every: '3M' },
  coupon: '2%',
  couponBarrier: '70%',
  autocall: ['100%', null, 0.95, 0.9],
  knockIn: '60%',
};

const experiment = (option, market = {}, rest = {}) => ({
  market: { ...MARKET, ...market },
  option,
  methods: [{ method: 'auto' }],
  ...rest,
});
const tasksOf = (...fields) => planTasks(parseExperiment(experiment(...fields)));
const problemOf = (...fields) => tasksOf(...fields)[0].problem;
const days = (years) => Math.round(years * 365e6) / 1e6;

describe('times', () => {
  it.each([
    ['2027-01-04', '2028-01-04', 365],
    ['2027-06-01', '1Y', 366],
    ['2027-01-04', '90D', 90],
    ['2027-01-04', '2w', 14],
    ['2027-01-04', '6M', 181],
    ['2027-01-31', '1M', 28],
    ['2028-01-31', '1M', 29],
    ['2028-02-29', '1Y', 365],
    ['2027-01-04', '0.2', 73],
    ['2027-01-04', '2027-01-04', 0],
  ])('from %s, %s is %i days', (date, maturity, expected) => {
    expect(days(problemOf({ ...PUT, maturity }, { date }).option.maturity)).toBe(expected);
  });

  it('steps by months to the same day, or to the last of a shorter month', () =>
    fc.assert(
      fc.property(
        fc.integer({ min: 15_000, max: 30_000 }),
        fc.integer({ min: -60, max: 60 }),
        (day, months) => {
          const landed = addTenor(day, parseTenor('1M'), months);
          const [from, to] = [day, landed].map((it) => isoDate(it).split('-').map(Number));
          expect(12 * (to[0] - from[0]) + to[1] - from[1]).toBe(months);
          expect(
            to[2] === from[2] || (to[2] < from[2] && isoDate(landed + 1).endsWith('-01')),
          ).toBe(true);
        },
      ),
      { seed: 3 },
    ));

  it('counts a schedule back from maturity, with no drift at the ends of months', () => {
    const { exercise } = problemOf({
      ...PUT,
      maturity: '2027-05-31',
      exercise: { every: '1M' },
    }).option;
    const dates = exercise.times.map((time) => isoDate(dayOf(MARKET.date) + days(time)).slice(5));
    expect(dates).toEqual(['01-31', '02-28', '03-31', '04-30', '05-31']);
  });

  it.each([
    [{ every: '3M' }, [0.25, 0.5, 0.75, 1]],
    [{ every: 0.4 }, [0.2, 0.6, 1]],
    [{ every: 0.3333 }, [0.3334, 0.6667, 1]],
    [{ times: ['2026-10-04', '2027-01-04', '73D', 0.5] }, [0.2, 0.5, 1]],
    [{ times: [0.5, 1] }, [0.5, 1]],
  ])('reads %j up to a maturity in years', (exercise, times) => {
    expectRelative(
      problemOf({ ...PUT, maturity: 1, exercise }).option.exercise.times,
      times,
      1e-12,
    );
  });

  it('takes a schedule with no date left before maturity as European', () => {
    expect(tasksOf({ ...PUT, exercise: { every: '2Y' } })).toEqual(tasksOf(PUT));
  });

  it("stores today's date, so that the same digits come on a later day", () => {
    vi.useFakeTimers({ now: new Date(2027, 1, 1, 12) });
    try {
      const stored = parseExperiment(experiment({ ...PUT, maturity: '1M' }, { date: undefined }));
      const tasks = planTasks(stored);
      vi.setSystemTime(new Date(2027, 6, 1));
      expect(stored.market.date).toBe('2027-02-01');
      expect(planTasks(parseExperiment(JSON.parse(JSON.stringify(stored))))).toEqual(tasks);
    } finally {
      vi.useRealTimers();
    }
  });
});

describe('a note', () => {
  it('drops past observations with their levels', () => {
    const observations = { times: ['2026-10-04', '2027-01-04', '2027-04-04'] };
    for (const schedule of [observations, { every: '3M' }]) {
      const { option } = problemOf({
        ...NOTE,
        fixings: [6000, 40000],
        maturity: '2027-07-04',
        observations: schedule,
      });
      expect(option.observations.times.map(days)).toEqual([90, 181]);
      expect(option.autocall).toEqual([0.95, 0.9]);
    }
  });

  it('pays its redemption and coupon when it expires today', async () => {
    const note = { ...NOTE, maturity: MARKET.date, autocall: 1, notional: 100 };
    expect((await price(problemOf(note), 'auto')).price).toBeCloseTo(102, 10);
    expect((await price(problemOf({ ...note, fixings: [11800, 39200] }), 'mc')).price).toBeCloseTo(
      50,
      10,
    );
  });
});

describe('fixings and a notional', () => {
  it('give the option on performances, with Greeks by the real spots', async () => {
    const fixings = [6200, 38000];
    const real = await withRisk(problemOf({ ...PUT, fixings, notional: 1e6 }), 'exact');
    const spots = MARKET.spots.map((spot, i) => spot / fixings[i]);
    const unit = await withRisk(
      problemOf({ ...PUT, fixings: null, strike: 0.9 }, { spots }),
      'exact',
    );
    expectRelative(
      [real.price, real.delta[1], real.gamma[0], real.crossGamma[0][1], real.vega[0]],
      [
        unit.price,
        unit.delta[1] / 38000,
        unit.gamma[0] / 6200 ** 2,
        unit.crossGamma[0][1] / 6200 / 38000,
        unit.vega[0],
      ].map((value) => 1e6 * value),
      1e-12,
    );
  });

  it('leave the seed alone at their defaults, as the measures do', () => {
    const [plain] = tasksOf(PUT);
    expect(
      tasksOf({ ...PUT, notional: 1, exercise: 'european' }, {}, { measures: 'all' })[0].seed,
    ).toBe(plain.seed);
    expect(tasksOf(PUT, {}, { sweep: { parameter: 'notional', values: [1] } })[0].seed).toBe(
      plain.seed,
    );
  });
});

it.each(['auto', 'exact', 'quadrature', 'ju', 'mc', 'lsm', 'fdm', 'sdbs'])(
  '%s gives the payoff of an option that expires today',
  async (method) => {
    const problem = problemOf(
      { type: 'exchange', maturity: 0, exercise: 'american' },
      { spots: [100, 90] },
    );
    expect(flat(await price(problem, method)).slice(0, 5)).toEqual([10, 1, -1, 0, 0]);
  },
);

describe('a sweep', () => {
  const SWEEPS = {
    spot: [5000, { market: { spots: [5000, 39200] }, option: { fixings: MARKET.spots } }, 1],
    vol: ['30%', { market: { vols: [0.18, 0.3] } }, 2],
    dividend: ['2%', { market: { dividends: [0.02, 0.02] } }],
    rate: ['-1%', { market: { rate: -0.01 } }],
    correlation: [
      -0.2,
      {
        market: {
          correlation: [
            [1, -0.2],
            [-0.2, 1],
          ],
        },
      },
    ],
    strike: ['80%', { option: { strike: 0.8 } }],
    notional: [50, { option: { notional: 50 } }],
    coupon: ['3%', { option: { coupon: 0.03 } }],
    couponBarrier: [0.8, { option: { couponBarrier: 0.8 } }],
    knockIn: ['50%', { option: { knockIn: 0.5 } }],
    autocall: [1.1, { option: { autocall: [1.1, null, expect.closeTo(1.05), expect.closeTo(1)] } }],
    maturity: [
      '2027-12-04',
      { option: { observations: { times: [59, 151, 243, 334].map((day) => day / 365) } } },
    ],
    time: ['6M', { option: { maturity: expect.closeTo(184 / 365, 12), autocall: [0.95, 0.9] } }],
  };

  it.each(CASE_SWEEPS)('changes the %s', (parameter) => {
    const [value, changed, asset] = SWEEPS[parameter];
    expect(problemOf(NOTE, {}, { sweep: { parameter, values: [value], asset } })).toMatchObject(
      changed,
    );
  });

  it('takes an American option up to its expiry', async () => {
    const sweep = { parameter: 'time', values: ['1Y'] };
    const problem = problemOf(
      { ...PUT, strike: '110%', fixings: [5900, 30000], exercise: 'american' },
      {},
      { sweep },
    );
    expect((await price(problem, 'auto')).price).toBeCloseTo(0.1, 12);
  });
});

it('labels cases by their terms, unless only their spots differ', () => {
  const labels = (cases) => tasksOf(PUT, {}, { cases }).map((task) => task.case);
  expect(labels([{}, { option: { maturity: '6M' } }])).toEqual([
    '1Y worst-of put, strike 90%',
    '6M worst-of put, strike 90%',
  ]);
  expect(labels([{}, { market: { spots: [1, 2] } }])).toEqual(['5900,39200', '1,2']);
});

const many = (count) => ({ spots: Array(count).fill(100), vols: Array(count).fill(0.2) });

it.each([
  [PUT, { date: '2027-02-29' }, {}, /^market\.date: 2027-02-29 is not a date that exists/],
  [PUT, { date: '04/01/2027' }, {}, /^market\.date: .* may be 2027-01-04 or 2027-04-01/],
  [{ ...PUT, maturity: '2027-04-31' }, {}, {}, /^option\.maturity: .* not a date that exists/],
  [{ ...PUT, maturity: '2026-12-31' }, {}, {}, /^option\.maturity: .* in the past.*2027-01-04/],
  [{ ...PUT, maturity: -1 }, {}, {}, /^option\.maturity: -1 is in the past/],
  [{ ...PUT, maturity: '1.5Y' }, {}, {}, /^option\.maturity: must be .* a tenor/],
  [{ ...PUT, maturity: '2207-01-04' }, {}, {}, /^option\.maturity: .* more than 100 years/],
  [{ ...PUT, fixings: [1, 2, 3] }, {}, {}, /^option\.fixings: .*3/],
  [{ ...PUT, fixings: [1, 0] }, {}, {}, /^option\.fixings.*above 0/],
  [{ ...PUT, fixings: null }, {}, {}, /^option\.strike: .* needs fixings/],
  [{ ...PUT, strike: 90 }, {}, {}, /^option\.strike: is a fraction of the fixings/],
  [{ ...PUT, notional: 0 }, {}, {}, /^option\.notional: must be above 0/],
  [PUT, {}, { measures: ['vanna'] }, /^measures\[0\]: "vanna" is unknown/],
  [PUT, {}, { measures: 'vega' }, /^measures: .*a list such as/],
  [{ ...PUT, exercise: 'bermudan' }, {}, {}, /^option\.exercise: .*schedule/],
  [
    { ...PUT, exercise: { times: ['6M', '3M'] } },
    {},
    {},
    /^option\.exercise\.times\[1\]: .* in order/,
  ],
  [
    { ...PUT, exercise: { times: ['2Y'] } },
    {},
    {},
    /^option\.exercise\.times\[0\]: .* after the maturity/,
  ],
  [
    { ...PUT, exercise: { every: '0M' } },
    {},
    {},
    /^option\.exercise\.every: must be a step above 0/,
  ],
  [{ ...PUT, exercise: { every: 1e-12 } }, {}, {}, /^option\.exercise\.every: .* limit of 500/],
  [{ ...PUT, exercise: { every: '3M', times: [0.5] } }, {}, {}, /^option\.exercise: needs one of/],
  [{ ...PUT, coupon: 0.01 }, {}, {}, /^option\.coupon: does not apply/],
  [{ ...NOTE, exercise: 'american' }, {}, {}, /^option\.exercise: does not apply/],
  [{ ...NOTE, fixings: null }, {}, {}, /^option\.fixings: is required/],
  [{ ...NOTE, autocall: [1, 1] }, {}, {}, /^option\.autocall: .* 4 observations/],
  [{ ...NOTE, autocall: [1, 1, 1, 1, 1] }, {}, {}, /^option\.autocall: .* but has 5/],
  [{ ...NOTE, autocall: [100, 1, 1, 1] }, {}, {}, /^option\.autocall\[0\]: .*100%/],
  [{ ...NOTE, knockIn: 60 }, {}, {}, /^option\.knockIn: .*Did you mean 60%/],
  [{ ...NOTE, missedCoupons: 1 }, {}, {}, /^option\.missedCoupons: .*without memory/],
  [{ ...NOTE, knockedIn: true }, {}, {}, /^option\.knockedIn: .*only at maturity/],
  [
    { ...NOTE, observations: { every: '1D' } },
    {},
    {},
    /^option\.observations\.every: .* limit of 120/,
  ],
  [NOTE, many(11), {}, /^option\.type: a note takes up to 10 assets/],
  [PUT, {}, { sweep: { parameter: 'coupon', values: [0.1] } }, /^sweep\.parameter: .*no coupon/],
  [PUT, {}, { sweep: { parameter: 'time', values: ['2Y'] } }, /^sweep\.values\[0\]: /],
  [
    PUT,
    {},
    { sweep: { parameter: 'maturity', values: ['1Y', '2020-01-01'] } },
    /^sweep\.values\[1\]: .*past/,
  ],
  [PUT, {}, { cases: [{}, { option: { maturity: '1X' } }] }, /^cases\[1\]\.option\.maturity: /],
])('names the field of bad terms %#', (option, market, rest, message) => {
  expect(() => tasksOf(option, market, rest)).toThrow(message);
});
