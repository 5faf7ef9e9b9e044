import { dirname, resolve } from 'node:path';
import { parseExperiment } from '../../../src-shared/experiment/experiment-schema.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { inlineFiles } from '../../files/file-fields.ts';
import { readJson } from '../../files/json.ts';
import { follow } from '../follow.ts';
import { EXIT, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { readUserFile } from '../user-files.ts';
import { printRecord } from './history.ts';

export async function run(file: string, options: CommonOptions): Promise<number> {
  const written = readJson(await readUserFile(file, LIMITS.experimentBytes));
  const beside = (path: string): Promise<Buffer> =>
    readUserFile(resolve(dirname(file), path), LIMITS.fileBytes);
  for (const warning of await inlineFiles(written, beside)) warn(`warning: ${warning}`);
  const experiment = parseExperiment(written);
  return withWorkbench(options, async (workbench) => {
    const { api } = workbench;
    const { record, exitCode } = await follow(workbench, options, () => api.run({ experiment }));
    await printRecord(api, record, options);
    return exitCode;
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
