// An experiment file in the app, where the files that it names come by content and not by path.
import { parseExperiment } from '../../../src-shared/experiment/experiment-schema.ts';
import { fileFieldsIn } from '../../../src-shared/experiment/file-fields.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { inlineFiles } from '../../files/file-fields.ts';
import { readJson } from '../../files/json.ts';
import { bytesOf } from '../file-content.ts';
import type { Handlers } from '../handlers.ts';

export const handlers: Handlers<'openExperiment'> = {
  async openExperiment(_, { file, named }) {
    const written = readJson(bytesOf(file), LIMITS.experimentBytes);
    const { isArchive, readArchive } = await import('../archive.ts');
    if (isArchive(written)) {
      const { experiments, warnings } = readArchive(written);
      if (experiments.length > 1) warnings.push('The export has several runs. This is the first.');
      return { experiment: experiments[0].experiment, needs: [], warnings };
    }
    const given = new Map(named.map((one) => [one.name, bytesOf(one)]));
    const paths = fileFieldsIn(written).flatMap(({ value }) =>
      typeof value.file === 'string' && value.file.trim() ? value.file : [],
    );
    if (paths.some((path) => !given.has(path))) return { needs: [...new Set(paths)], warnings: [] };
    const warnings = await inlineFiles(written, (path) => Promise.resolve(given.get(path)!));
    return { experiment: parseExperiment(written), needs: [], warnings };
  },
};
