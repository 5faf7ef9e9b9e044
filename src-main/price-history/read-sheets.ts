import { InputError } from '../../src-shared/input/input-error.ts';
import { checkFileSize } from '../files/text.ts';
import { readCsv } from './csv.ts';
import type { Sheet } from './sheet.ts';

/** The cells of a text file, or of each visible sheet of an XLSX workbook. */
export async function readSheets(
  bytes: Uint8Array,
  given: { encoding?: string; delimiter?: string } = {},
): Promise<Sheet[]> {
  checkFileSize(bytes.length);
  const magic = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (magic === 'd0cf11e0') {
    throw new InputError(
      'file',
      'is an old XLS workbook, or has a password. Save it as XLSX or CSV',
    );
  }
  if (magic !== '504b0304') return [readCsv(bytes, given)];
  // ExcelJS is slow to load, and most commands never need it.
  const { readWorkbook } = await import('./xlsx.ts');
  return readWorkbook(bytes);
}
