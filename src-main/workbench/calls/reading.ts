import { API_LIMITS } from '../../../src-shared/api/api-requests.ts';
import type { FileContent } from '../../../src-shared/api/api.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { readExperiment } from '../../files/experiment-file.ts';
import { readJson } from '../../files/json.ts';
import type { NewExperiment } from '../../store/records.ts';
import type { Context } from '../context.ts';
import { bytesOf } from '../file-content.ts';
import type { Handlers } from '../handlers.ts';

async function experimentsIn(
  file: FileContent,
  { sideJobs }: Context,
): Promise<{ experiments: NewExperiment[]; warnings: string[] }> {
  const content = readJson(bytesOf(file), API_LIMITS.archiveBytes);
  const format = (content as { format?: unknown } | null)?.format;
  const { ARCHIVE_FORMAT, readArchive } = await import('../archive.ts');
  if (format === ARCHIVE_FORMAT) return readArchive(content);
  if (format !== 'sdbs-network') {
    throw new InputError(
      'format',
      `must be "${ARCHIVE_FORMAT}" (a JSON export) or "sdbs-network" (a weights file). ` +
        'An experiment file is run or opened, not imported.',
    );
  }
  const { parseNetwork } = await import('../../pricing/sdbs/network-schema.ts');
  const { experimentFor } = await import('../weights.ts');
  const network = parseNetwork(content);
  const today = await sideJobs.call('quote', network, { spots: network.problem.market.spots });
  return { experiments: [experimentFor(network, today, file.name)], warnings: [] };
}

export const handlers: Handlers<
  'importFile' | 'readExperiment' | 'readPriceHistory' | 'previewPriceHistory'
> = {
  async importFile(context, { file }) {
    const { store, emit } = context;
    const { experiments, warnings } = await experimentsIn(file, context);
    const ids = store.db.write(() => experiments.map((entry) => store.records.insert(entry)));
    for (const id of ids) emit({ type: 'changed', id });
    return { ids, ...(warnings.length > 0 && { warnings }) };
  },

  readExperiment: (_, { file }) => readExperiment(bytesOf(file)),

  async readPriceHistory(_, { file, options }) {
    const { readPriceHistory } = await import('../../price-history/read.ts');
    return readPriceHistory([{ name: file.name, bytes: bytesOf(file) }], options);
  },

  async previewPriceHistory(_, { files, options }) {
    const { previewPriceHistory } = await import('../../price-history/read.ts');
    return previewPriceHistory(
      files.map((file) => ({ name: file.name, bytes: bytesOf(file) })),
      options,
    );
  },
};
