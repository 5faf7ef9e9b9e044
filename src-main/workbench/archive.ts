/** The JSON export: whole experiments, with their networks and loss histories, and the way back. */
import { z } from 'zod';
import { annotationsSchema, paperRequestSchema } from '../../src-shared/api/api-requests.ts';
import { API_LIMITS, parseStrictly } from '../../src-shared/api/api-requests.ts';
import { counted } from '../../src-shared/api/wording.ts';
import { solveSchema } from '../../src-shared/experiment/solve.ts';
import { parseExperiment, parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { methodSettingsSchema } from '../../src-shared/experiment/method-settings.ts';
import { RISK_MEASURES } from '../../src-shared/finance/measures.ts';
import { lossPointSchema, valuationSchema } from '../../src-shared/finance/results-schema.ts';
import { isFinal, type ExperimentStatus } from '../../src-shared/finance/results.ts';
import { APP_VERSION } from '../jobs/version.ts';
import { parseNetwork } from '../pricing/sdbs/network-schema.ts';
import { describeCase } from '../reports/case-report.ts';
import { withSummaries } from '../reports/summaries.ts';
import type { NewExperiment, Outcome } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import { checksumsOf, EDITED, editedResults, type Exported } from './checksums.ts';

export const ARCHIVE_FORMAT = 'sdbs-results';
const ARCHIVE_VERSION = 1;
/** The releases whose exports have no checksums. */
const UNSUMMED = /^0\.[12]\./;

export function writeArchive(store: Store, ids: number[]): string {
  const experiments = store.db.read(() =>
    ids.map((id) => {
      const record = withSummaries(store.records.get(id), store.references.of(id));
      const results = record.results.map((result, task) => {
        const losses = store.records.losses({ id, task });
        return {
          ...result,
          ...(result.hasNetwork && { network: store.records.network({ id, task }) }),
          ...(losses.length > 0 && { losses }),
        };
      });
      const problems = new Map(record.tasks.map((task) => [task.case, task.problem]));
      const cases = [...problems].map(([label, problem]) => describeCase(label, problem));
      const exported = { ...record, results, cases };
      return { ...exported, checksums: checksumsOf(exported) };
    }),
  );
  const archive = { format: ARCHIVE_FORMAT, version: ARCHIVE_VERSION, appVersion: APP_VERSION };
  return `${JSON.stringify({ ...archive, experiments })}\n`;
}

/** Lets one of the app's own parsers check a field, and places its complaints under that field. */
function parsedBy<T>(parse: (value: unknown) => T): z.ZodType<T> {
  return z.unknown().transform((value, context) => {
    try {
      return parse(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
}

const label = z.string().max(10 * LIMITS.labelLength);
const swept = z.union([z.number(), label]);

const taskSchema = z.object({
  case: label,
  label,
  problem: parsedBy(parseProblem),
  settings: methodSettingsSchema,
  measures: z.array(z.enum(RISK_MEASURES)).optional(),
  solve: solveSchema.optional(),
  seed: z.int().min(0),
  repeat: z.int().min(0).optional(),
  sweep: z
    .object({ value: swept, values: z.array(swept.nullable()).optional(), case: label, label })
    .optional(),
});

const outcomeSchema = z
  .looseObject({
    status: z.enum([
      'done',
      'unsupported',
      'failed',
      'queued',
      'running',
      'interrupted',
      'cancelled',
    ]),
    message: z.string().optional(),
    seconds: z.number().min(0).optional(),
    network: parsedBy(parseNetwork).optional(),
    losses: z.array(lossPointSchema).optional(),
  })
  .transform(
    ({ status, message, seconds, network, losses, ...rest }): Outcome & { rest: unknown } => ({
      status: status === 'queued' || status === 'running' ? 'interrupted' : status,
      message,
      seconds,
      network,
      losses,
      rest,
    }),
  );

const recordSchema = z
  .object({
    ...annotationsSchema.shape,
    createdAt: z.iso.datetime({ offset: true }).transform((time) => new Date(time).toISOString()),
    appVersion: z.string().max(100),
    machine: z.string().max(1_000).optional(),
    paper: paperRequestSchema.optional(),
    experiment: parsedBy(parseExperiment),
    tasks: z.array(taskSchema).min(1).max(LIMITS.tasks),
    results: z.array(outcomeSchema).max(LIMITS.tasks),
  })
  .transform(({ results, ...record }, context): NewExperiment => {
    if (results.length !== record.tasks.length) {
      context.addIssue({ code: 'custom', path: ['results'], message: 'needs one for each task' });
      return z.NEVER;
    }
    const outcomes = results.map(({ rest, ...outcome }, i): Outcome => {
      if (outcome.status !== 'done') return outcome;
      const { data: valuation, error } = valuationSchema.safeParse(rest);
      const assets = record.tasks[i].problem.market.spots.length;
      if (valuation?.delta.length !== assets || valuation.gamma.length !== assets) {
        const { path = [], message = `needs ${assets} deltas and gammas` } = error?.issues[0] ?? {};
        context.addIssue({ code: 'custom', path: ['results', i, ...path], message });
      }
      return { ...outcome, valuation };
    });
    return { ...record, outcomes, status: statusOf(outcomes) };
  });

function statusOf(outcomes: Outcome[]): ExperimentStatus {
  const unfinished = outcomes.find(({ status }) => !isFinal(status));
  if (unfinished) return unfinished.status === 'cancelled' ? 'cancelled' : 'interrupted';
  return outcomes.some(({ status }) => status === 'failed') ? 'failed' : 'done';
}

export function isArchive(value: unknown): boolean {
  return (value as { format?: unknown } | null)?.format === ARCHIVE_FORMAT;
}

/** The mark stays with each edited result, in every table and in a later export. */
function flag(entry: NewExperiment, edited: number[]): string {
  entry.tags = [...new Set([...(entry.tags ?? []), 'edited'])].slice(-API_LIMITS.tags);
  for (const { valuation } of edited.map((i) => entry.outcomes[i])) {
    if (valuation) valuation.warnings = [...new Set([EDITED, ...(valuation.warnings ?? [])])];
  }
  const { label, case: where } = entry.tasks[edited[0]];
  return (
    `${quoted(entry.name)} was edited after its export: its checksums do not match ` +
    `${edited.length} of its ${counted(entry.tasks.length, 'result')}, first ${label} (${where}).`
  );
}

export function readArchive(value: unknown): { experiments: NewExperiment[]; warnings: string[] } {
  const { version } = parseStrictly(z.object({ version: z.int().min(1) }), value);
  if (version > ARCHIVE_VERSION) {
    throw new InputError('version', 'This export is from a newer SDBS Workbench. Update the app.');
  }
  const schema = z.object({ experiments: z.array(recordSchema).min(1) });
  const { experiments } = parseStrictly(schema, value);
  const written = value as { appVersion: unknown; experiments: Exported[] };
  const warnings = written.experiments.flatMap((exported, i) => {
    if (!exported.checksums && UNSUMMED.test(String(written.appVersion))) return [];
    const edited = editedResults(exported);
    return edited.length > 0 ? flag(experiments[i], edited) : [];
  });
  return { experiments, warnings };
}
