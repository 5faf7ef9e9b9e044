// A market as people write it. market-terms.ts checks how its fields fit together.
import { z } from 'zod';
import { LIMITS } from '../input/limits.ts';
import { BOOK_LIMITS } from './book.ts';
import type { MarketFields } from './experiment.ts';
import { CASE_VALUES, labelSchema, dateText } from './field-schemas.ts';

const { spot: level, vol, rate, correlation: rho, time } = CASE_VALUES;

function listOf<Entry extends z.ZodType>(entry: Entry, most: number): z.ZodArray<Entry> {
  return z.array(entry).min(1).max(most);
}

/** Only a book's market may have this many. One contract has `LIMITS.assets` at most. */
const perAsset = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> =>
  listOf(entry, BOOK_LIMITS.assets);

const pillars = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> =>
  listOf(entry, LIMITS.curvePoints);

const curveFields = { times: pillars(time), rates: pillars(rate), discounts: pillars(level) };
const curve = z.union([rate, z.strictObject(curveFields).partial()]);

const dividends = z.union([
  rate,
  z
    .strictObject({
      ...curveFields,
      forwards: pillars(level),
      yield: curve,
      cash: z
        .array(z.strictObject({ time, amount: z.number().min(0).max(LIMITS.amount) }))
        .max(LIMITS.curvePoints),
    })
    .partial(),
]);

const row = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> =>
  listOf(entry, LIMITS.surfaceStrikes);
const strikes = row(z.union([level.meta({ percent: true }), row(level.meta({ percent: true }))]));

const vols = z.union([
  vol,
  z
    .strictObject({
      times: listOf(time, LIMITS.surfaceExpiries),
      strikes,
      moneyness: strikes,
      vols: listOf(z.union([vol, row(vol.nullable())]), LIMITS.surfaceExpiries),
      spreads: listOf(row(vol.nullable()), LIMITS.surfaceExpiries),
    })
    .partial({ strikes: true, moneyness: true, spreads: true }),
]);

const quanto = z.strictObject({
  rate: curve,
  fxVol: vol,
  correlation: rho.min(-1).max(1).meta({ percent: true }),
});

export const marketSchema = z
  .strictObject({
    date: dateText,
    rate: curve,
    creditSpread: curve,
    spots: perAsset(level),
    vols: perAsset(vols),
    dividends: perAsset(dividends),
    quanto: perAsset(quanto.nullable()),
    correlation: z.union([rho, perAsset(perAsset(rho))], {
      error: 'must be one number, or a matrix of numbers such as [[1, 0.4], [0.4, 1]]',
    }),
    model: z.enum(['local-vol', 'black-scholes']),
    quotedAt: z.strictObject({
      spots: perAsset(level),
      yearsAgo: z.number().min(0).max(LIMITS.maturity),
    }),
    names: perAsset(labelSchema),
  })
  .partial() satisfies z.ZodType<MarketFields>;
