/** Checks on results that come from outside: an imported file, or another machine. */
import { z } from 'zod';
import { LIMITS } from '../input/limits.ts';
import { METHOD_NAMES } from '../experiment/method-settings.ts';
import { BASIC_MEASURES, MEASURES, RISK_MEASURES, type Quantity } from './measures.ts';
import type { Greeks, LossPoint, Valuation } from './results.ts';

type GreekSchemas = {
  [Name in Quantity]: undefined extends Greeks[Name]
    ? z.ZodOptional<z.ZodType<Greeks[Name]>>
    : z.ZodType<Greeks[Name]>;
};

const one = z.number().nullable();
const asset = z.array(one).max(LIMITS.assets);
const smile = z.array(one).max(LIMITS.surfaceStrikes);
const SHAPES = {
  one,
  asset,
  pair: z.array(asset).max(LIMITS.assets),
  quote: z
    .array(z.union([one, smile, z.array(smile).max(LIMITS.surfaceExpiries)]))
    .max(LIMITS.assets),
};

const greeks = z.object({
  ...Object.fromEntries([
    ...BASIC_MEASURES.map((name) => [name, SHAPES[MEASURES[name].shape]]),
    ...RISK_MEASURES.map((name) => [name, SHAPES[MEASURES[name].shape].optional()]),
  ]),
  price: z.number(),
}) as unknown as z.ZodObject<GreekSchemas>;

const outlook = z.object({
  callProbability: z.array(z.number()).max(LIMITS.observations),
  lossProbability: z.number(),
  expectedLife: z.number(),
  parCoupon: one,
});

const payment = { date: z.string(), amount: z.number() };

export const lifeSchema = z.object({
  status: z.enum(['alive', 'called', 'matured']),
  missedCoupons: z.number().int(),
  knockedIn: z.boolean(),
  payments: z.array(z.object(payment)),
  dates: z.array(
    z.object({
      ...payment,
      levels: z.array(z.number()),
      event: z.string(),
      paid: z.string().optional(),
    }),
  ),
});

export const measuredErrorSchema = z.object({
  scenarios: z.int().min(1),
  rms: z.number().min(0),
  worst: z.number().min(0),
  of: z.literal('notional').optional(),
});

export const valuationSchema = greeks.extend({
  stderr: greeks.optional(),
  accuracy: greeks.optional(),
  missing: z.partialRecord(greeks.keyof(), z.string().optional()).optional(),
  corrected: greeks.extend({ stderr: greeks }).optional(),
  spread: greeks.optional(),
  bounds: z.object({ lower: one, lowerStderr: one, upper: one, upperStderr: one }).optional(),
  earlyExercisePremium: z.number().optional(),
  outlook: outlook.optional(),
  life: lifeSchema.optional(),
  solved: z.object({ value: z.number(), stderr: z.number() }).optional(),
  familyError: measuredErrorSchema.optional(),
  chosen: z.enum(METHOD_NAMES).optional(),
  warnings: z.array(z.string()).optional(),
  settings: z.record(z.string(), z.unknown()).optional(),
  engine: z.string().optional(),
  device: z.string().optional(),
}) satisfies z.ZodType<Valuation>;

export const lossPointSchema = z.object({
  model: z.int().min(0),
  epoch: z.int().min(0),
  total: z.number(),
  terms: z.record(z.string(), z.number()),
  period: z.int().min(1).optional(),
  periods: z.int().min(1).optional(),
}) satisfies z.ZodType<LossPoint>;
