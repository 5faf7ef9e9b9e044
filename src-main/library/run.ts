import { resolve } from 'node:path';
import type { Experiment } from '../../src-shared/experiment/experiment.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import type { UnstoredReport } from '../jobs/unstored-run.ts';
import { checkObject, checkOptions } from './arguments.ts';
import { callInJob, priceInJob } from './job-pool.ts';
import type { PriceOptions, Written } from './price.ts';

/** What an experiment file holds. A `{ file }` field has the looser type. */
export type ExperimentInput = Written<Partial<Experiment>> | Readonly<Record<string, unknown>>;

export interface RunOptions extends Pick<PriceOptions, 'signal' | 'threads'> {
  /** What the paths of `{ file }` fields are relative to: the working directory by default. */
  directory?: string;
}

export type RunReport = UnstoredReport;

/**
 * Runs an experiment or a book, and stores nothing. Bad input rejects with an `InputError`.
 *
 * @example
 * const { results, totals } = await run(JSON.parse(readFileSync('book.json', 'utf8')));
 */
export async function run(
  experiment: ExperimentInput,
  options: RunOptions = {},
): Promise<RunReport> {
  checkObject('experiment', experiment, '{ market, option, methods }');
  checkOptions(options, ['signal', 'threads', 'directory']);
  const { directory = '.' } = options;
  if (typeof directory !== 'string') throw new InputError('directory', 'must be a path');
  const plan = await callInJob('planUnstored', () => [experiment, resolve(directory)], options);
  const answers = await Promise.all(plan.assignments.map((task) => priceInJob(task, options)));
  return callInJob('reportUnstored', () => [plan, answers], options);
}
