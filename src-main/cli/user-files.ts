import { stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import type { FileContent } from '../../src-shared/api/api.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { readWithin } from '../files/disk.ts';
import { checkFileSize } from '../files/text.ts';
import { defaultDatabase } from '../store/open.ts';
import { bytesOf } from '../workbench/file-content.ts';
import { writeFileWhole } from '../workbench/write-file.ts';
import { warn } from './output.ts';

async function readStandardInput(limit: number): Promise<Buffer> {
  if (process.stdin.isTTY) warn('Reading standard input.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    checkFileSize((size += chunk.length), limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads a file, a pipe or, for `-`, standard input. It stops at the limit rather than after it. */
export function readUserFile(path: string, limit: number): Promise<Buffer> {
  return path === '-' ? readStandardInput(limit) : readWithin(path, limit);
}

export async function readFileContent(path: string, limit: number): Promise<FileContent> {
  return { name: basename(path), base64: (await readUserFile(path, limit)).toString('base64') };
}

/** A slip of the shell's completion must not put a table where the lab notebook was. */
export async function refuseDatabase(path: string, database = defaultDatabase()): Promise<void> {
  const [target, ...own] = await Promise.all(
    [path, database, `${database}-wal`, `${database}-shm`].map((file) =>
      stat(file, { bigint: true }).catch(() => undefined),
    ),
  );
  if (target && own.some((file) => file?.ino === target.ino && file.dev === target.dev)) {
    throw new InputError('', `${path} is the database itself. Choose another file.`);
  }
}

/** To the file named by --out, or else to standard output. */
export async function deliver(
  file: FileContent,
  options: { out?: string; db?: string },
): Promise<void> {
  if (options.out === undefined) {
    process.stdout.write(bytesOf(file));
    return;
  }
  await refuseDatabase(options.out, options.db);
  await writeFileWhole(options.out, bytesOf(file));
  warn(`Wrote ${options.out}.`);
}

/** The format asked for, or else the one that the file's extension names. */
export function chosenFormat<Format extends string>(
  { format, out }: { format?: Format; out?: string },
  formats: readonly Format[],
): Format {
  const chosen = format ?? formats.find((name) => `.${name}` === extname(out ?? '').toLowerCase());
  if (!chosen) throw new InputError('--format', `is needed, as one of: ${formats.join(', ')}`);
  if (chosen === 'xlsx' && out === undefined) throw new InputError('--out', 'is needed for xlsx');
  return chosen;
}
