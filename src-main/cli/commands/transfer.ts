import { API_LIMITS } from '../../../src-shared/api/api-requests.ts';
import { RUN_FORMATS, type RunFormat } from '../../../src-shared/api/table.ts';
import { EXIT, print, printJson, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { chosenFormat, deliver, readFileContent } from '../user-files.ts';
import { addReferences, tableOptions, type TableFlags } from './history.ts';

export function exportResults(
  ids: number[],
  options: CommonOptions & TableFlags & { format?: RunFormat; out?: string; tableOnly?: boolean },
): Promise<number> {
  const format = chosenFormat(options, RUN_FORMATS);
  return withWorkbench(options, async ({ api }) => {
    if (format !== 'json') await addReferences(api, ids, options);
    const { tableOnly } = options;
    await deliver(
      await api.exportResults({ ids, format, options: tableOptions(options), tableOnly }),
      options,
    );
    return EXIT.ok;
  });
}

export async function importFile(path: string, options: CommonOptions): Promise<number> {
  const file = await readFileContent(path, API_LIMITS.archiveBytes);
  const { ids, warnings } = await withWorkbench(options, ({ api }) => api.importFile({ file }));
  for (const warning of warnings ?? []) warn(`warning: ${warning}`);
  if (options.json) printJson({ ids, warnings });
  else print(`Stored as experiment${ids.length === 1 ? '' : 's'} ${ids.join(', ')}.`);
  return EXIT.ok;
}
