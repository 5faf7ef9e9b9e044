// Shows which results of an export were edited. Anyone can work a checksum out, so it is no signature.
import { createHash } from 'node:crypto';

export const EDITED =
  'This result, or what it was run on, was edited after its export. "sdbs verify" runs it again.';

export type Exported = Record<string, unknown> & { tasks: unknown[]; results: unknown[] };

/** What a user may change in the app too. */
const FREE = ['id', 'name', 'tags', 'notes'];

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Of the content alone, so a file may be saved again with other spacing or another order of keys. */
function checksum(value: unknown): string {
  const text = JSON.stringify(value, withSortedKeys);
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

/** One for each result. It covers the result's task, and all that the results share. */
export function checksumsOf({ tasks, results, checksums: _, ...rest }: Exported): string[] {
  const shared = Object.entries(rest).filter(([key]) => !FREE.includes(key));
  const head = checksum([Object.fromEntries(shared), results.length]);
  return results.map((result, i) => checksum([head, tasks[i], result]));
}

/** The places of the results that are not as they were exported. */
export function editedResults(exported: Exported): number[] {
  const stated = Array.isArray(exported.checksums) ? exported.checksums : [];
  return checksumsOf(exported).flatMap((found, i) => (found === stated[i] ? [] : i));
}
