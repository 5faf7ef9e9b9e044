import { dirname, resolve } from 'node:path';
import { API_LIMITS } from '../../../src-shared/api/api-requests.ts';
import type { Api } from '../../../src-shared/api/api.ts';
import { parseExperiment } from '../../../src-shared/experiment/experiment-schema.ts';
import type { Experiment } from '../../../src-shared/experiment/experiment.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { readExperiment } from '../../files/experiment-file.ts';
import { inlineFiles } from '../../files/file-fields.ts';
import { readJson } from '../../files/json.ts';
import { unescaped } from '../../reports/html/entities.ts';
import { follow, type Followed } from '../follow.ts';
import { EXIT, printJson, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { readUserFile } from '../user-files.ts';
import { printRecord } from './history.ts';

type Start = (api: Api) => Promise<{ id: number }>;

/** The experiments that an HTML report ends with. */
function reportedExperiments(html: string): Experiment[] {
  const found = [...html.matchAll(/<pre class="experiment">([^<]*)<\/pre>/g)];
  if (found.length === 0) throw new InputError('file', 'is a web page, but not one of our reports');
  return found.map(([, text]) => readExperiment(Buffer.from(unescaped(text))));
}

const startOf =
  (experiment: Experiment): Start =>
  (api) =>
    api.run({ experiment });

/** An experiment file holds one run, and an export may hold several. */
async function runsIn(file: string): Promise<Start[]> {
  const bytes = await readUserFile(file, API_LIMITS.archiveBytes);
  if (/^\s*<!doctype html/i.test(bytes.toString('utf8', 0, 100))) {
    return reportedExperiments(bytes.toString()).map(startOf);
  }
  const mayBeExport = bytes.length > LIMITS.experimentBytes && bytes.includes('"sdbs-results"');
  const written = readJson(bytes, mayBeExport ? API_LIMITS.archiveBytes : LIMITS.experimentBytes);
  if (typeof written === 'object' && written !== null && 'format' in written) {
    const { isArchive, readArchive } = await import('../../workbench/archive.ts');
    if (isArchive(written)) {
      const { experiments, warnings } = readArchive(written);
      for (const warning of warnings) warn(`warning: ${warning}`);
      return experiments.map(({ experiment, paper }) =>
        paper ? (api) => api.paperRun(paper) : startOf(experiment),
      );
    }
  }
  const beside = (path: string): Promise<Buffer> =>
    readUserFile(resolve(dirname(file), path), LIMITS.fileBytes);
  for (const warning of await inlineFiles(written, beside)) warn(`warning: ${warning}`);
  return [startOf(parseExperiment(written))];
}

export async function run(file: string, options: CommonOptions): Promise<number> {
  const starts = await runsIn(file);
  return withWorkbench(options, async (workbench) => {
    const { api } = workbench;
    const asList = options.json && starts.length > 1;
    const ended: Followed[] = [];
    for (const start of starts) {
      const one = await follow(workbench, options, () => start(api));
      ended.push(one);
      if (!asList) await printRecord(api, one.record, options);
      if (one.exitCode === EXIT.interrupted) break;
    }
    if (asList) printJson(ended.map(({ record }) => ({ ...record, tasks: undefined })));
    return Math.max(...ended.map(({ exitCode }) => exitCode));
  });
}

export function resume(id: number, options: CommonOptions): Promise<number> {
  return withWorkbench(options, async (workbench) => {
    const { api } = workbench;
    const before = await api.show({ id });
    if (before.status === 'done') {
      warn(`Experiment ${id} is already done.`);
      await printRecord(api, before, options);
      return EXIT.ok;
    }
    const start = (): Promise<{ id: number }> => api.resume({ id }).then(() => ({ id }));
    const { record, exitCode } = await follow(workbench, options, start);
    await printRecord(api, record, options);
    return exitCode;
  });
}

export function cancel(id: number, options: CommonOptions): Promise<number> {
  return withWorkbench(options, async ({ api }) => {
    await api.cancel({ id });
    warn(`Experiment ${id}: ${(await api.show({ id })).status}.`);
    return EXIT.ok;
  });
}
