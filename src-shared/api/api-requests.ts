import { z } from 'zod';
import { QUANTITIES, RISK_MEASURES } from '../finance/measures.ts';
import type { BatchRequest, QuoteRequest } from '../finance/network.ts';
import { HISTORY_SORTS, PAPER_BUDGETS, type Api } from './api.ts';
import { InputError } from '../input/input-error.ts';
import { plainMessage } from '../input/lenient-parser.ts';
import { LIMITS } from '../input/limits.ts';
import { bulkOptions, checkOptions, noteStateSchema } from './scenario-requests.ts';
import { scenarioFileOptionsSchema, scenarioSchema } from './scenario-requests.ts';
import { priceHistoryOptionsSchema } from './price-history.ts';
import { curveOptionsSchema, surfaceOptionsSchema, surroundingsSchema } from './quotes.ts';
import { riskRequests } from './risk-requests.ts';
import { ACROSS, EXPORT_FORMATS, RUN_FORMATS } from './table.ts';
import { tableSchema } from './table-schema.ts';
import { EFFORTS } from './ticket.ts';

/** Upper bounds on what one call may carry. */
export const API_LIMITS = {
  ids: 10_000,
  tags: 50,
  notesLength: 100_000,
  batchPoints: 1_000_000,
  /** A longer list would hold up the main process while it is checked. A file may be longer. */
  scenarios: 100_000,
  scenarioFileBytes: 128 * 1024 * 1024,
  /** A JSON export or a backup. */
  archiveBytes: 256 * 1024 * 1024,
} as const;

export const base64Length = (bytes: number): number => 4 * Math.ceil(bytes / 3);

const id = z.int().min(1);
const ids = z.array(id).min(1).max(API_LIMITS.ids);
const label = z.string().trim().min(1).max(LIMITS.labelLength);
const nothing = z.strictObject({});
const byId = z.strictObject({ id });
const taskRef = z.strictObject({ id, task: z.int().min(0) });
const withExperiment = z.strictObject({ experiment: z.unknown() });
const spots = z.array(z.number()).max(LIMITS.assets);

export const annotationsSchema = z.strictObject({
  name: label,
  tags: z.array(label).max(API_LIMITS.tags),
  notes: z.string().max(API_LIMITS.notesLength),
});

export const fileContentSchema = z.strictObject({
  name: z.string().max(1_000),
  base64: z
    .string()
    .max(base64Length(API_LIMITS.archiveBytes), {
      error: `is larger than the limit of ${API_LIMITS.archiveBytes / 2 ** 20} MB`,
      abort: true,
    })
    .refine((text) => !/[^A-Za-z0-9+/=]/.test(text), 'is not base64'),
});
const withFile = z.strictObject({ file: fileContentSchema });
const withQuotes = withFile.extend({ market: surroundingsSchema.optional() });
const withCurve = withQuotes.extend({ options: curveOptionsSchema.optional() });

const tableOptions = z
  .strictObject({
    reference: z.strictObject({ label: z.string().max(1_000), experiment: id.optional() }),
    show: z.enum(['values', 'errors', 'both']),
    digits: z.int().min(1).max(17),
    across: z.enum(ACROSS),
    methodsAs: z.enum(['columns', 'rows']),
    quantities: z.array(z.enum(QUANTITIES)).max(QUANTITIES.length),
    stderr: z.boolean(),
    timings: z.boolean(),
  })
  .partial()
  .optional();

/** What a stored network can be asked, here and in the library. The pricer checks the values. */
export const quoteRequestSchema = z.strictObject({
  spots,
  time: z.number().optional(),
  errorBar: z.boolean().optional(),
  measures: z
    .union([z.literal('all'), z.array(z.enum(RISK_MEASURES))], {
      error: `must be "all", or a list from: ${RISK_MEASURES.join(', ')}`,
    })
    .optional(),
  state: noteStateSchema,
} satisfies Record<keyof QuoteRequest, z.ZodType>);

export const batchRequestSchema = z.strictObject({
  spots: z.array(spots).max(API_LIMITS.batchPoints),
  times: z.array(z.number()).max(API_LIMITS.batchPoints),
  allGreeks: z.boolean().optional(),
  state: noteStateSchema,
} satisfies Record<keyof BatchRequest, z.ZodType>);
const batch = taskRef.extend(batchRequestSchema.shape);

export const paperRequestSchema = z.strictObject({
  tables: z.array(z.int().min(3).max(9)).min(1).max(7),
  budget: z.enum(PAPER_BUDGETS),
});
const paperView = paperRequestSchema.extend({ published: z.boolean() });
const format = z.enum(EXPORT_FORMATS);
const tableOnly = z.boolean().optional();

export type RequestOf<Name extends keyof Api> =
  Parameters<Api[Name]> extends [infer Request] ? Request : object;

/** Typed by the API, so that a call with no check, or with a stale one, does not compile. */
const REQUESTS: { [Name in keyof Api]: z.ZodType<RequestOf<Name>> } = {
  preview: withExperiment.extend({ leftOver: z.array(z.int()).max(LIMITS.methods).optional() }),
  run: withExperiment,
  cancel: byId,
  pause: byId,
  resume: byId,
  queue: nothing,
  livePrice: z.strictObject({
    market: z.unknown(),
    option: z.unknown(),
    effort: z.enum(EFFORTS),
    solve: z.unknown().optional(),
  }),
  stopLivePrice: nothing,
  keptTicket: nothing,
  keepTicket: z.strictObject({ ticket: z.string().max(LIMITS.experimentBytes) }),
  readLevels: z.strictObject({
    files: z.array(fileContentSchema).min(1).max(LIMITS.historyFiles),
    names: z.array(label).max(LIMITS.assets).optional(),
    count: z.int().min(1).max(LIMITS.assets),
    options: priceHistoryOptionsSchema.optional(),
  }),
  markets: nothing,
  saveMarket: z.strictObject({ name: label, market: z.unknown() }),
  removeMarket: z.strictObject({ name: label }),
  list: z
    .strictObject({
      search: z.string().max(1_000),
      status: z.enum(['done', 'failed', 'queued', 'running', 'interrupted', 'cancelled']),
      tag: z.string().max(LIMITS.labelLength),
      optionType: z.string().max(LIMITS.labelLength),
      sort: z.enum(HISTORY_SORTS),
      descending: z.boolean(),
      offset: z.int().min(0),
      limit: z.int().min(0),
    })
    .partial(),
  show: byId,
  losses: taskRef,
  annotate: annotationsSchema.partial().extend({ id }),
  remove: z.strictObject({ ids }),
  undoRemove: z.strictObject({ ids }),
  compare: z.strictObject({ ids, options: tableOptions }),
  report: byId.extend({ case: z.string().max(10_000).optional() }),
  addReferences: z.strictObject({ ids, slow: z.boolean().optional() }),
  exportResults: z.strictObject({
    ids,
    format: z.enum(RUN_FORMATS),
    options: tableOptions,
    tableOnly,
  }),
  exportTables: z.strictObject({
    tables: z.array(tableSchema).min(1).max(10),
    format: format.exclude(['json']),
    tableOnly,
  }),
  importFile: withFile,
  readExperiment: withFile,
  openExperiment: withFile.extend({ named: z.array(fileContentSchema).max(LIMITS.historyFiles) }),
  readPriceHistory: withFile.extend({ options: priceHistoryOptionsSchema.optional() }),
  previewPriceHistory: z.strictObject({
    files: z.array(fileContentSchema).min(1).max(LIMITS.historyFiles),
    options: priceHistoryOptionsSchema.optional(),
  }),
  previewSurface: withQuotes.extend({ options: surfaceOptionsSchema.optional() }),
  readCurve: withCurve,
  readDividends: withCurve,
  describeFit: z.strictObject({ market: z.unknown(), asset: z.int().min(0) }),
  quote: taskRef.extend(quoteRequestSchema.shape),
  quoteBatch: batch,
  referenceBatch: batch,
  networkScope: taskRef,
  quoteScenario: taskRef.extend({ scenario: scenarioSchema, ...checkOptions }),
  quoteScenarios: taskRef.extend({
    scenarios: z.array(scenarioSchema).max(API_LIMITS.scenarios),
    ...bulkOptions,
  }),
  referenceScenarios: taskRef.extend({
    scenarios: z.array(scenarioSchema).min(1).max(API_LIMITS.scenarios),
    measures: bulkOptions.measures,
  }),
  quoteScenarioFile: taskRef.extend({
    file: fileContentSchema,
    options: scenarioFileOptionsSchema.optional(),
    ...bulkOptions,
  }),
  exportNetwork: taskRef,
  checkNetwork: taskRef,
  networkChecks: byId,
  ...riskRequests(fileContentSchema),
  paperPlan: paperRequestSchema,
  paperRun: paperRequestSchema,
  paperTables: paperView,
  paperExport: paperView.extend({ format: format.exclude(['json']), tableOnly }),
  diagnostics: nothing,
  backup: nothing,
  restore: withFile,
  cluster: nothing,
  setCluster: z.strictObject({ url: z.string().max(2_000).nullable() }),
};

export function isApiName(name: unknown): name is keyof Api {
  return typeof name === 'string' && Object.hasOwn(REQUESTS, name);
}

/** Parses a value that a program wrote, and names the first few fields at fault. */
export function parseStrictly<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value, { error: plainMessage });
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues
      .slice(0, 5)
      .map(({ path, message }) => ({ field: z.core.toDotPath(path), message })),
  );
}

export function parseRequest<Name extends keyof Api>(
  name: Name,
  request: unknown,
): RequestOf<Name> {
  return parseStrictly(REQUESTS[name], request ?? {});
}
