import { z } from 'zod';
import { lifeSchema } from '../finance/results-schema.ts';
import { parseDate } from '../input/dates.ts';
import { LIMITS } from '../input/limits.ts';
import { QUANTITIES } from '../finance/measures.ts';
import type { Product } from '../finance/problem.ts';
import { PRODUCTS } from '../finance/products.ts';
import { ROLLS } from './calendar.ts';
import type { CaseSweep, ScheduleFields } from './experiment.ts';
import { formatPercent } from '../input/numbers.ts';

export const OPTION_TYPES = Object.keys(PRODUCTS) as Product['type'][];

/** A fraction. One past `limit` is most likely a percentage without its sign. */
function fraction(base: z.ZodNumber, limit: number, of = 'a year'): z.ZodNumber {
  const error = ({ input }: { input: unknown }): string => {
    const value = Number(input);
    const question =
      Math.abs(value / 100) < limit
        ? ` Did you mean ${value}%? Write ${Number((value / 100).toPrecision(14))} or "${value}%".`
        : '';
    return `${value} is ${formatPercent(value)} ${of}, and must be below ${formatPercent(limit)} in size.${question}`;
  };
  return base.refine((value) => Math.abs(value) < limit, { error }).meta({ percent: true });
}

export function perAsset<Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> {
  return z.array(entry).min(1).max(LIMITS.assets);
}

/** Squares and ratios of anything smaller would leave the range of a float. */
const TINY = 1 / LIMITS.amount;

const vol = z
  .number()
  .min(0)
  .refine((value) => value <= 0 || value >= TINY, `must be 0, or at least ${TINY}`);
const positive = z.number().gt(0, { abort: true }).min(TINY);
const amount = z.number().min(-LIMITS.amount).max(LIMITS.amount);
const rate = fraction(z.number(), LIMITS.rate);
const rho = z.number().meta({ percent: true });

export const labelSchema = z.string().trim().min(1).max(LIMITS.labelLength);

/** Of a date, a tenor or a percentage. */
const LONGEST_TEXT = 40;
/** A barrier past this many times its fixing is a percentage without its sign, or an index level. */
const HIGHEST_BARRIER = 5;

const text = z.string().trim().max(LONGEST_TEXT);
/** A date is kept as year-month-day, however it was written. */
export const dateText = text.overwrite((written) => parseDate(written) ?? written);
/** times.ts reads it, as that needs the valuation date. */
const time = z.union([z.number(), dateText], {
  error: 'must be a number of years, a date such as "2027-01-04", or a tenor such as "6M"',
});
const barrier = fraction(z.number().min(0), HIGHEST_BARRIER, 'of the fixing');
const schedule = (most: number): z.ZodType<ScheduleFields> =>
  // Past dates may be listed too.
  z
    .strictObject({
      times: z
        .array(time)
        .min(1)
        .max(2 * most),
      every: time,
    })
    .partial();

/** The single values that a sweep can vary. */
export const CASE_VALUES = {
  spot: positive.max(LIMITS.amount),
  vol: fraction(vol, LIMITS.vol),
  dividend: rate,
  rate,
  strike: z.union([amount, text], { error: 'must be a number, or a percentage such as "90%"' }),
  correlation: rho,
  maturity: time,
  time,
  notional: positive.max(LIMITS.amount),
  coupon: fraction(z.number().min(0), 1, 'of the notional'),
  couponBarrier: barrier,
  knockIn: barrier,
  autocall: barrier,
} satisfies Record<CaseSweep, z.ZodType>;

export const measuresSchema = z.union(
  [
    z.literal('all').meta({ otherwise: 'or a list such as ["vega"]' }),
    z.array(z.enum(QUANTITIES)).max(100),
  ],
  {
    error: `must be "all", or a list from: ${QUANTITIES.join(', ')}`,
  },
);

export const optionSchema = z
  .strictObject({
    type: z.enum(OPTION_TYPES),
    maturity: CASE_VALUES.maturity,
    weights: perAsset(amount.meta({ percent: true })),
    strike: CASE_VALUES.strike,
    right: z.enum(['call', 'put']),
    fixings: z.union(
      [
        z.enum(['spots', 'start']).meta({ otherwise: 'or a list with a level for each asset' }),
        perAsset(CASE_VALUES.spot),
      ],
      {
        error: 'must be "spots", "start", or a list with one level above 0 for each asset',
      },
    ),
    notional: CASE_VALUES.notional,
    exercise: z.union(
      [
        z
          .enum(['european', 'american'])
          .meta({ otherwise: 'or, for a Bermudan, a schedule such as {"every": "3M"}' }),
        schedule(LIMITS.exerciseDates),
      ],
      {
        error: 'must be "european", "american", or a schedule such as {"every": "3M"}',
      },
    ),
    observations: schedule(LIMITS.observations),
    coupon: CASE_VALUES.coupon,
    couponBarrier: barrier,
    memory: z.boolean(),
    autocall: z.union(
      [
        barrier,
        z
          .array(barrier.nullable())
          .min(1)
          .max(2 * LIMITS.observations),
      ],
      {
        error: 'must be one level, or a list with a level or null for each observation',
      },
    ),
    knockIn: barrier,
    knockInObserved: z.enum(['maturity', 'observations', 'daily']),
    missedCoupons: z.number().int().min(0).max(LIMITS.observations),
    knockedIn: z.boolean(),
    issuerCall: z.union(
      [
        z.boolean(),
        z.array(z.boolean()).max(2 * LIMITS.observations),
        schedule(LIMITS.observations),
      ],
      { error: 'must be a schedule such as {"every": "6M"}, or true for every observation' },
    ),
    averaging: schedule(LIMITS.averagingDates),
    averaged: z.strictObject({
      count: z
        .number()
        .int()
        .min(1)
        .max(2 * LIMITS.averagingDates),
      means: perAsset(CASE_VALUES.spot),
    }),
    start: dateText,
    history: z.strictObject({
      dates: z.array(dateText).max(LIMITS.historyDates),
      levels: z
        .array(z.union([CASE_VALUES.spot, z.array(CASE_VALUES.spot).min(1).max(LIMITS.bookAssets)]))
        .max(LIMITS.historyDates),
    }),
    paymentLag: z.number().int().min(0).max(LIMITS.paymentLag),
    calendar: z
      .strictObject({
        roll: z.enum(ROLLS),
        holidays: z.array(dateText).max(LIMITS.holidays),
        endOfMonth: z.boolean(),
      })
      .partial(),
  })
  .partial();

const years = z
  .number()
  .min(0)
  .max(2 * LIMITS.maturity);

/** A problem as it is stored has what its calendar and history decided, in place of those. */
export const storedOptionSchema = optionSchema.extend({
  paymentTimes: z.array(years).max(LIMITS.exerciseDates).optional(),
  standing: z
    .strictObject({
      due: z.array(z.strictObject({ time: years, amount })).max(LIMITS.observations),
      ended: z.enum(['called', 'matured']),
      today: z.strictObject({
        paidAt: years,
        hasChoice: z.boolean(),
        callLevel: barrier.optional(),
        isSeen: z.boolean().optional(),
      }),
      life: lifeSchema,
      warnings: z.array(z.string()),
    })
    .partial()
    .optional(),
});
