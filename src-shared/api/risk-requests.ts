import { z } from 'zod';
import { CASE_VALUES } from '../experiment/field-schemas.ts';
import { SMILES } from '../finance/scenario-set.ts';
import { LIMITS } from '../input/limits.ts';
import type { FileContent } from './api.ts';
import { priceHistoryOptionsSchema } from './price-history.ts';
import { RISK_LIMITS, type RiskApi } from './risk.ts';
import { scenarioFileOptionsSchema } from './scenario-requests.ts';

const id = z.int().min(1);
const text = z.string().max(10 * LIMITS.labelLength);
const smile = z.enum(SMILES).optional();
const level = z
  .number()
  .refine((it) => it >= 0.5 && it < 1, 'must be from 50% up to, but below, 100%, such as 0.99')
  .optional();
const run = z.strictObject({
  id,
  label: text.optional(),
  case: text.optional(),
  paths: z.int().min(256).max(RISK_LIMITS.paths).optional(),
});
const moves = z.array(z.number()).min(1).max(RISK_LIMITS.ladderSteps).optional();

type Checks = { [Name in keyof RiskApi]: z.ZodType<Parameters<RiskApi[Name]>[0]> };

export function riskRequests(file: z.ZodType<FileContent>): Checks {
  const scenarios = z.strictObject({ file, options: scenarioFileOptionsSchema.optional() });
  const history = z.strictObject({
    files: z.array(file).min(1).max(LIMITS.historyFiles),
    horizon: z.int().min(1).optional(),
    options: priceHistoryOptionsSchema.optional(),
  });
  return {
    valueAtRisk: run
      .extend({ smile, level, scenarios: scenarios.optional(), history: history.optional() })
      .refine((it) => !it.scenarios !== !it.history, 'needs either scenarios or a history'),
    ladder: run.extend({
      smile,
      axes: z
        .array(z.strictObject({ heading: text, moves }))
        .min(1)
        .max(2),
    }),
    explain: run.extend({ smile, later: id }),
    exposure: run.extend({
      level,
      times: z.array(CASE_VALUES.time).min(1).max(RISK_LIMITS.times).optional(),
    }),
  };
}
