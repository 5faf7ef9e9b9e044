import { z } from 'zod';
import { dateFault } from '../input/dates.ts';
import { checkOptionFields, completeMarket, resolveCase } from './cases.ts';
import {
  CASE_SWEEPS,
  METHOD_SWEEPS,
  type Experiment,
  type MarketFields,
  type Sweep,
} from './experiment.ts';
import { UNTITLED } from './run-name.ts';
import {
  CASE_VALUES,
  labelSchema,
  marketSchema,
  measuresSchema,
  optionSchema,
} from './field-schemas.ts';
import { InputError } from '../input/input-error.ts';
import { lenientParser } from '../input/lenient-parser.ts';
import { LIMITS } from '../input/limits.ts';
import { methodSettingsSchema, type MethodSettings } from './method-settings.ts';
import { planCases, planMethods, sweptMethods } from './plan.ts';
import { sweepsByAsset } from './swept-problem.ts';
import { withDate } from './times.ts';
import type { Problem } from '../finance/problem.ts';

const caseSchema = z
  .strictObject({ label: labelSchema, market: marketSchema, option: optionSchema })
  .partial();

const sweepSchema = z.strictObject({
  parameter: z.enum([...CASE_SWEEPS, ...METHOD_SWEEPS]),
  values: z.array(z.unknown()).min(1).max(LIMITS.cases),
  asset: z.number().int().min(1).max(LIMITS.assets).optional(),
});

const parseFields = lenientParser(
  z.strictObject({
    name: labelSchema.default(UNTITLED),
    seed: z.number().int().min(0).default(1),
    market: marketSchema.optional(),
    option: optionSchema.optional(),
    cases: z.array(caseSchema).min(1).max(LIMITS.cases).optional(),
    measures: measuresSchema.optional(),
    methods: z.array(methodSettingsSchema).min(1).max(LIMITS.methods),
    sweep: sweepSchema.optional(),
  }),
);
const parseProblemFields = lenientParser(z.object({ market: marketSchema, option: optionSchema }));

const parseMarketFields = lenientParser(marketSchema);

/** Validates a market that stands alone, and so must be complete. */
export function parseMarket(value: unknown): MarketFields {
  const fields = parseMarketFields(value, 'market');
  const fail = (key: string, message: string, suffix = ''): never => {
    throw new InputError(`market.${key}${suffix}`, message);
  };
  const badDate = fields.date !== undefined && dateFault(fields.date);
  if (badDate) fail('date', badDate);
  completeMarket(fields, fail);
  return fields;
}

/** Validates one method's settings. */
export const parseMethodSettings: (value: unknown, field?: string) => MethodSettings =
  lenientParser(methodSettingsSchema);

/** A swept value obeys the rules of the field that it replaces. */
function sweptValueSchema(parameter: Sweep['parameter']): z.ZodType<number | string> {
  const method = sweptMethods(parameter)?.[0];
  const settings = methodSettingsSchema.options.find(
    ({ shape }) => shape.method.safeParse(method).success,
  );
  const fields: Record<string, z.ZodType> = settings?.shape ?? CASE_VALUES;
  return fields[parameter].nonoptional() as z.ZodType<number | string>;
}

function parseSweep(sweep: z.infer<typeof sweepSchema>): Sweep {
  const parseValues = lenientParser(z.array(sweptValueSchema(sweep.parameter)));
  const values = parseValues(sweep.values, 'sweep.values');
  const repeat = values.findIndex((value, i) => values.indexOf(value) < i);
  if (repeat >= 0) throw new InputError(`sweep.values[${repeat}]`, 'repeats an earlier value');
  if (sweep.asset !== undefined && !sweepsByAsset(sweep.parameter)) {
    throw new InputError('sweep.asset', 'applies only to a sweep of spot, vol or dividend');
  }
  return { ...sweep, values };
}

/** Counts what the experiment would expand to, before any of it is built. */
function checkSize({ market, cases = [{}], methods, sweep }: Experiment): void {
  const swept = sweep && sweptMethods(sweep.parameter);
  const repeats = sweep?.values.length ?? 1;
  const tasksPerCase = methods.reduce(
    (sum, { method }) => sum + (swept === undefined || swept.includes(method) ? repeats : 1),
    0,
  );
  const field = sweep ? 'sweep.values' : 'cases';
  const tasks = cases.length * tasksPerCase;
  if (tasks > LIMITS.tasks) {
    throw new InputError(field, `make ${tasks} tasks, and the limit is ${LIMITS.tasks}`);
  }
  const entries = cases.reduce(
    (sum, own) => sum + tasksPerCase * ((own.market?.spots ?? market?.spots)?.length ?? 0) ** 2,
    0,
  );
  if (entries > LIMITS.correlationEntries) {
    const message = `make tasks × assets² = ${entries}, and the limit is ${LIMITS.correlationEntries}`;
    throw new InputError(field, message);
  }
}

/**
 * Validates an experiment from a file, a form or an API call, and throws an InputError that names
 * each field at fault. What it returns can be planned, and parses again to itself.
 */
export function parseExperiment(value: unknown): Experiment {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError(
      '',
      'An experiment is an object in { }, with a market, an option and methods',
    );
  }
  const { sweep, ...fields } = parseFields(value);
  const experiment = withDate({ ...fields, ...(sweep && { sweep: parseSweep(sweep) }) });
  checkSize(experiment);
  planCases(experiment);
  planMethods(experiment);
  return experiment;
}

/** Validates the `market` and `option` of an object, and fills in their defaults. */
export function parseProblem(value: unknown): Problem {
  const fields = withDate(parseProblemFields(value));
  const problem = resolveCase(fields);
  checkOptionFields(fields.option, [problem.option]);
  return problem;
}
