import { inflateRawSync } from 'node:zlib';
import { InputError } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';

const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');
const DIRECTORY_ENTRY = 0x02014b50;
const DEFLATED = 8;

/**
 * Refuses an archive that unpacks past the limit. An entry's declared size may be false, so each is
 * inflated against that size. Throws a plain Error for a damaged archive. Offsets are those of
 * PKWARE's APPNOTE, section 4.3.
 */
export function checkUnpackedSize(zip: Buffer): void {
  const entries: { start: number; size: number }[] = [];
  let total = 0;
  let at = zip.readUInt32LE(zip.lastIndexOf(DIRECTORY_END) + 16);
  while (zip.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const size = zip.readUInt32LE(at + 24);
    const header = zip.readUInt32LE(at + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    if (zip.readUInt16LE(at + 10) === DEFLATED) entries.push({ start, size });
    total += size;
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  if (total === 0) throw new Error('The archive has no entries');
  if (total > LIMITS.unpackedBytes) {
    const limit = LIMITS.unpackedBytes / 2 ** 20;
    throw new InputError(
      'file',
      `unpacks to more than the limit of ${limit} MB. Save the prices as CSV`,
    );
  }
  for (const { start, size } of entries)
    inflateRawSync(zip.subarray(start), { maxOutputLength: size + 1 });
}
