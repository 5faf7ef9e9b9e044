// Replaces each {file} of an experiment with what a user could have written there instead.
import { basename } from 'node:path';
import { fileFieldsIn, type FileField } from '../../src-shared/experiment/file-fields.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { checkFileSize } from './text.ts';

type Fields = Record<string, unknown>;

/** One {file}, for its reader. The experiment around it is as written, and not yet checked. */
export interface NamedFile {
  name: string;
  bytes: Uint8Array;
  /** The keys beside `file`. The reader checks them. */
  options: Fields;
  experiment: Fields;
  /** The case or trade that it stands in, or else the experiment. */
  owner: Fields;
  /** The experiment's market, with the changes of the owner. */
  market: Fields;
  /** The last step of its path: a key, or an asset's place in a list. */
  key: string | number;
  warn: (message: string) => void;
}

interface FileReader {
  /** The end of the field's name. */
  field: RegExp;
  read: (file: NamedFile) => Promise<unknown>;
}

/** In the order in which they are read, as one may need the content of another. */
const READERS: FileReader[] = [];

export type OpenFile = (path: string) => Promise<Uint8Array>;

const fieldsAt = (root: Fields, path: FileField['path']): Fields =>
  path.reduce<Fields>((fields, key) => fields[key] as Fields, root);

/** A reader's faults name the field and the file. In a file, an option is a key and not a flag. */
function placed(error: unknown, field: string, name: string): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.issues.map((issue) => ({
      field: `${field}.${issue.field || 'file'}`,
      message: `${quoted(name)}${issue.field === 'file' ? '' : ':'} ${withKeys(issue.message)}`,
    })),
  );
}

const withKeys = (message: string): string =>
  message.replace(/(?<= )--([a-z-]+)/g, (_, flag: string) =>
    JSON.stringify(flag.replace(/-(.)/g, (_hyphen, letter: string) => letter.toUpperCase())),
  );

/** Changes `written` itself, and returns the readers' warnings. `open` takes a path as written. */
export async function inlineFiles(written: unknown, open: OpenFile): Promise<string[]> {
  const experiment = written as Fields;
  const warnings: string[] = [];
  let total = 0;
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
        const bytes = await open(file);
        checkFileSize((total += bytes.length), LIMITS.historyBytes);
        const named = { name, bytes, options, experiment, owner, market, key, warn };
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
