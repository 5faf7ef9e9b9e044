// Replaces each {file} of an experiment with what a user could have written there instead.
import { basename } from 'node:path';
import { fileFieldsIn, type FileField } from '../../src-shared/experiment/file-fields.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { READERS, type Fields } from './file-readers.ts';
import { checkFileSize } from './text.ts';

export type OpenFile = (path: string) => Promise<Uint8Array>;

const fieldsAt = (root: Fields, path: FileField['path']): Fields =>
  path.reduce<Fields>((fields, key) => fields[key] as Fields, root);

/** A reader's faults name the field and the file. */
function placed(error: unknown, field: string, name: string): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.issues.map((issue) => ({
      field: `${field}.${issue.field || 'file'}`,
      message: `${quoted(name)}${issue.field === 'file' ? '' : ':'} ${withKeys(issue.message)}`,
    })),
  );
}

/** A message for a file or a program, where an option is a key. */
export const withKeys = (message: string): string =>
  message.replace(/(?<= )--([a-z-]+)/g, (_, flag: string) =>
    JSON.stringify(flag.replace(/-(.)/g, (_hyphen, letter: string) => letter.toUpperCase())),
  );

/** Changes `written` itself, and returns the readers' warnings. `open` takes a path as written. */
export async function inlineFiles(written: unknown, open: OpenFile): Promise<string[]> {
  const experiment = written as Fields;
  const warnings: string[] = [];
  const opened = new Map<string, Uint8Array>();
  let total = 0;
  const openOnce = async (path: string): Promise<Uint8Array> => {
    if (!opened.has(path)) {
      opened.set(path, await open(path));
      checkFileSize((total += opened.get(path)!.length), LIMITS.historyBytes);
    }
    return opened.get(path)!;
  };
  for (const reader of fileFieldsIn(written).length > 0 ? READERS : []) {
    for (const { path, field, value } of fileFieldsIn(written)) {
      if (!reader.field.test(field)) continue;
      const { file, ...options } = value;
      if (typeof file !== 'string' || file.trim() === '') {
        throw new InputError(`${field}.file`, `must be the path of a file, not ${quoted(file)}`);
      }
      const owner = fieldsAt(experiment, typeof path[1] === 'number' ? path.slice(0, 2) : []);
      const market = { ...(experiment.market as Fields), ...(owner.market as Fields) };
      const [name, key] = [basename(file), path[path.length - 1]];
      const warn = (message: string): void => void warnings.push(`${name}: ${withKeys(message)}`);
      try {
        const bytes = await openOnce(file);
        const named = {
          name,
          written: file,
          bytes,
          options,
          experiment,
          owner,
          market,
          path,
          warn,
        };
        fieldsAt(experiment, path.slice(0, -1))[key] = await reader.read(named);
      } catch (error) {
        throw placed(error, field, name);
      }
    }
  }
  const stray = fileFieldsIn(written).at(0);
  if (stray) throw new InputError(stray.field, 'cannot come from a file. Write it out');
  return [...new Set(warnings)];
}
