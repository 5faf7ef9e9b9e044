import { z } from 'zod';
import { dateFault } from '../input/dates.ts';
import { checkBook, tradesSchema } from './book.ts';
import { checkOptionFields, resolveCase } from './cases.ts';
import { marketSchema } from './market-schema.ts';
import { completeMarket } from './market-terms.ts';
import type { Experiment, MarketFields } from './experiment.ts';
import { UNTITLED } from './run-name.ts';
import { labelSchema, measuresSchema, optionSchema, storedOptionSchema } from './field-schemas.ts';
import { InputError } from '../input/input-error.ts';
import { lenientParser } from '../input/lenient-parser.ts';
import { LIMITS } from '../input/limits.ts';
import {
  isSampled,
  methodSettingsSchema,
  type MethodName,
  type MethodSettings,
} from './method-settings.ts';
import { planCases, planMethods } from './plan.ts';
import { checkSolve, solveSchema } from './solve.ts';
import { parseSweeps } from './sweep-schema.ts';
import { sweepsOf, varies } from './sweeps.ts';
import { withDate } from './times.ts';
import { isFlat } from '../finance/market.ts';
import type { FlatProblem, Problem } from '../finance/problem.ts';

const caseSchema = z
  .strictObject({ label: labelSchema, market: marketSchema, option: optionSchema })
  .partial();

const parseFields = lenientParser(
  z.strictObject({
    name: labelSchema.default(UNTITLED),
    seed: z.number().int().min(0).default(1),
    market: marketSchema.optional(),
    option: optionSchema.optional(),
    cases: z.array(caseSchema).min(1).max(LIMITS.cases).optional(),
    trades: tradesSchema.optional(),
    measures: measuresSchema.optional(),
    methods: z.array(methodSettingsSchema).min(1).max(LIMITS.methods),
    sweep: z.unknown().optional(),
    repeats: z.number().int().min(1).max(LIMITS.repeats).optional(),
    solve: solveSchema.optional(),
  }),
);
const parseProblemFields = lenientParser(
  z.object({ market: marketSchema, option: storedOptionSchema }),
);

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

/** Counts what the experiment would expand to, before any of it is built. */
function checkSize(experiment: Experiment): void {
  const { market, cases = [{}], trades, methods, sweep, repeats = 1 } = experiment;
  const assetCounts = (
    trades?.map(({ assets }) => assets) ?? cases.map((own) => own.market?.spots)
  ).map((own) => (own ?? market?.spots)?.length ?? 0);
  const points = (method?: MethodName): number =>
    sweepsOf({ sweep }).reduce(
      (all, one) => all * (varies(one, method) ? one.values.length : 1),
      1,
    );
  const seeds = (method: MethodName): number =>
    isSampled(method) || method === 'auto' ? repeats : 1;
  const tasksPerCase =
    points() * methods.reduce((sum, { method }) => sum + points(method) * seeds(method), 0);
  const swept = Array.isArray(sweep) ? 'sweep' : sweep && 'sweep.values';
  const field = swept ?? (repeats > 1 ? 'repeats' : trades ? 'trades' : 'cases');
  const tasks = assetCounts.length * tasksPerCase;
  if (tasks > LIMITS.tasks) {
    throw new InputError(field, `make ${tasks} tasks, and the limit is ${LIMITS.tasks}`);
  }
  const entries = assetCounts.reduce((sum, count) => sum + tasksPerCase * count ** 2, 0);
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
  const swept = sweep !== undefined && { sweep: parseSweeps(sweep, fields.methods) };
  const experiment = withDate({ ...fields, ...swept });
  if (experiment.trades) checkBook(experiment);
  checkSize(experiment);
  const cases = planCases(experiment);
  const { solve } = experiment;
  if (solve)
    checkSolve(
      solve,
      cases.map(({ problem }) => problem),
      sweepsOf(experiment),
    );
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

/** The same, for code that knows flat markets alone. */
export function parseFlatProblem(value: unknown): FlatProblem {
  const { market, option } = parseProblem(value);
  if (isFlat(market)) return { market, option };
  throw new InputError('market', 'must be flat here: constant rates, yields and vols');
}
