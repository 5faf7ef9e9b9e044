import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from '../../src-shared/input/input-error.ts';
import { checkFileSize } from './text.ts';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be too large for the disk',
  ENAMETOOLONG: 'the name is too long',
};

/** A file system's error in plain words. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError('', `Cannot ${action} ${path}: ${CAUSES[code] ?? message}.`);
}

/** Reads a file or a pipe, and stops at the limit rather than after it. */
export async function readWithin(path: string, limit: number): Promise<Buffer> {
  try {
    checkFileSize((await stat(path)).size, limit);
    const bytes = Buffer.concat(await createReadStream(path, { end: limit }).toArray());
    checkFileSize(bytes.length, limit);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
}
