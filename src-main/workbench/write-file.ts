import { stat, writeFile } from 'node:fs/promises';
import writeFileAtomic from 'write-file-atomic';
import { fileError } from '../files/disk.ts';

export { fileError };

/** The file appears whole or not at all, and a failed write leaves an older one as it was. */
export async function writeFileWhole(path: string, bytes: Uint8Array): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  try {
    // A pipe or a device must be written to, not replaced.
    if (existing && !existing.isFile()) await writeFile(path, bytes);
    else await writeFileAtomic(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    throw fileError('write', path, error);
  }
}
