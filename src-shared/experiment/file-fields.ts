// An experiment file may give a table as {"file": "vols.csv"}. It is read before the experiment is
// parsed (src-main/files/file-fields.ts), so that what is stored and sent holds no path.
import { InputError } from '../input/input-error.ts';

/** As deep as trades[0].option.history and cases[0].market.quanto[1].rate. */
const DEEPEST = 6;

export type Path = (string | number)[];

export interface FileField {
  path: Path;
  /** Such as market.vols[1]. */
  field: string;
  /** Any keys beside `file` are options of its reader. */
  value: Record<string, unknown>;
}

export function fileFieldsIn(value: unknown, path: Path = []): FileField[] {
  if (typeof value !== 'object' || value === null || path.length > DEEPEST) return [];
  if (path.length > 0 && 'file' in value) {
    const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    return [{ path, field: field.slice(1), value }];
  }
  const entries: [string | number, unknown][] = Array.isArray(value)
    ? [...value.entries()]
    : Object.entries(value);
  return entries.flatMap(([key, inner]) =>
    typeof inner === 'object' ? fileFieldsIn(inner, [...path, key]) : [],
  );
}

export function refuseFileFields(value: unknown): void {
  const first = fileFieldsIn(value).at(0);
  if (!first) return;
  throw new InputError(
    `${first.field}.file`,
    'names a file, and only "sdbs run" and the app’s Open file read those. ' +
      'Here, give the content itself',
  );
}
