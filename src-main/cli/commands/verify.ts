import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { API_LIMITS } from '../../../src-shared/api/api-requests.ts';
import { counted } from '../../../src-shared/api/wording.ts';
import { isFinal } from '../../../src-shared/finance/results.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { readJson } from '../../files/json.ts';
import { planRun } from '../../jobs/plan-run.ts';
import { APP_VERSION } from '../../jobs/version.ts';
import { defaultDatabase } from '../../store/open.ts';
import type { NewExperiment, Outcome } from '../../store/records.ts';
import { Store } from '../../store/store.ts';
import { outcomeDifferences, taskDifferences } from '../../validation/differences.ts';
import type { Difference } from '../../validation/differences.ts';
import { isArchive, readArchive } from '../../workbench/archive.ts';
import { EDITED } from '../../workbench/checksums.ts';
import { firstOutcome } from '../../workbench/planning.ts';
import { watch } from '../follow.ts';
import { EXIT, print, printColumns, printJson, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { readUserFile } from '../user-files.ts';

const MOST_PRINTED = 40;

function withStore<T>(path: string, use: (store: Store) => T): T {
  const store = new Store(path);
  try {
    return use(store);
  } finally {
    store.close();
  }
}

async function runsOf(source: string, { db }: CommonOptions): Promise<NewExperiment[]> {
  if (/^\d+$/.test(source)) {
    return [withStore(db ?? defaultDatabase(), ({ records }) => records.entry(Number(source)))];
  }
  const content = readJson(await readUserFile(source, API_LIMITS.archiveBytes), Infinity);
  if (!isArchive(content)) {
    throw new InputError('file', 'holds no results. Give what "export --format json" wrote');
  }
  const { experiments, warnings } = readArchive(content);
  for (const warning of warnings) warn(`warning: ${warning}`);
  return experiments;
}

/** In a database of its own, so that the history stays as it is. Undefined when interrupted. */
async function runAgain(
  run: NewExperiment,
  options: CommonOptions,
): Promise<Outcome[] | undefined> {
  const folder = await mkdtemp(join(tmpdir(), 'sdbs-verify-'));
  const db = join(folder, 'rerun.db');
  try {
    const outcomes = run.tasks.map(firstOutcome);
    const id = withStore(db, ({ records }) =>
      records.insert({ ...run, outcomes, status: 'interrupted' }),
    );
    const { interrupted } = await withWorkbench({ ...options, db }, (workbench) =>
      watch(workbench, () => workbench.api.resume({ id }).then(() => ({ id }))),
    );
    return interrupted ? undefined : withStore(db, ({ records }) => records.entry(id).outcomes);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The mark of an edit is no part of the result that was exported. */
function unmarked({ valuation, ...outcome }: Outcome): Outcome {
  const warnings = valuation?.warnings?.filter((warning) => warning !== EDITED);
  return { ...outcome, valuation: valuation && { ...valuation, warnings } };
}

async function differencesOf(
  run: NewExperiment,
  options: CommonOptions,
): Promise<Difference[] | undefined> {
  const isOlder = run.appVersion !== APP_VERSION;
  const finished = [...run.tasks.keys()].filter((i) => isFinal(run.outcomes[i].status));
  if (finished.length === 0) throw new InputError('', 'No task has finished, so none can differ.');
  const tasks = finished.map((i) => run.tasks[i]);
  const left = run.tasks.length - tasks.length;
  if (left > 0) warn(`warning: ${counted(left, 'task')} never finished, and will be left out.`);
  if (isOlder) warn(`This was run by version ${run.appVersion}, and now by ${APP_VERSION}.`);
  warn(`Running ${counted(tasks.length, 'task')} of "${run.name}" again.`);
  // A run of the paper has only some of its experiment's tasks.
  const planned = run.paper ? run.tasks : planRun(run.experiment).tasks;
  const outcomes = await runAgain({ ...run, tasks }, options);
  if (!outcomes) return undefined;
  return [
    ...taskDifferences(run.tasks, planned, isOlder),
    ...finished.flatMap((i, k) =>
      outcomeDifferences(tasks[k], unmarked(run.outcomes[i]), outcomes[k], isOlder),
    ),
  ];
}

function lineOf({ repeat, field, stored, rerun, withinError, ...task }: Difference): string[] {
  const shown = (value: unknown): string => JSON.stringify(value).slice(0, 40);
  const label = task.label + (repeat === undefined ? '' : `, repeat ${repeat}`);
  const verdict = withinError === undefined ? '' : `${withinError ? 'within' : 'beyond'} its error`;
  return [task.case, label, field, shown(stored), shown(rerun), verdict];
}

export async function verify(source: string, options: CommonOptions): Promise<number> {
  const found: Difference[][] = [];
  for (const run of await runsOf(source, options)) {
    const own = await differencesOf(run, options);
    if (!own) return EXIT.interrupted;
    found.push(own);
  }
  const differences = found.flat();
  const same = differences.length === 0;
  if (options.json) printJson({ same, differences });
  else if (same) print('The same: every result came out again.');
  else {
    const heading = ['Case', 'Method', 'Field', 'On record', 'Now', ''];
    await printColumns([heading, ...differences.slice(0, MOST_PRINTED).map(lineOf)]);
    const more = differences.length > MOST_PRINTED ? ' --json lists them all.' : '';
    print(`\n${counted(differences.length, 'difference')}.${more}`);
  }
  return same ? EXIT.ok : EXIT.failed;
}
