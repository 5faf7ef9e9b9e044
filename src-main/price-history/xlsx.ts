import ExcelJS from 'exceljs';
import { InputError } from '../../src-shared/input/input-error.ts';
import { checkExtent, cleaned, hasContent, type Entry, type Row, type Sheet } from './sheet.ts';
import { checkUnpackedSize } from './zip-size.ts';

/** ExcelJS expands each of these cell by cell, and one may span a whole worksheet. */
const IGNORED = ['dataValidations', 'mergeCells', 'conditionalFormatting', 'cols'];

const isoText = (date: Date): string => date.toISOString().replace(/(?:T00:00:00)?\.\d+Z$/, '');

function entryOf(value: ExcelJS.CellValue): Entry {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return Number.isFinite(value) ? value : '';
  if (typeof value !== 'object') return cleaned(String(value));
  if (value instanceof Date) return value.getTime() ? isoText(value) : '';
  if ('richText' in value) return cleaned(value.richText.map(({ text }) => text).join(''));
  if ('hyperlink' in value) return entryOf(value.text);
  return 'error' in value ? value.error : entryOf(value.result);
}

function sheetOf(worksheet: ExcelJS.Worksheet): Sheet {
  const filled: [number, ExcelJS.CellValue[]][] = [];
  // A row's values are indexed by column number, from 1.
  worksheet.eachRow((row, line) => filled.push([line, row.values as ExcelJS.CellValue[]]));
  const width = filled.reduce((most, [, values]) => Math.max(most, values.length - 1), 0);
  checkExtent(filled.length, width);
  const rows = filled.map(([line, values]): Row => ({
    line,
    cells: Array.from({ length: width }, (_, c) => entryOf(values[c + 1])),
  }));
  return { rows: rows.filter(hasContent), name: worksheet.name };
}

/** The workbook's visible sheets, in order. */
export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  const unreadable = new InputError(
    'file',
    'is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV',
  );
  const workbook = new ExcelJS.Workbook();
  const { buffer } = new Uint8Array(bytes);
  try {
    checkUnpackedSize(Buffer.from(buffer));
    await workbook.xlsx.load(buffer, { ignoreNodes: IGNORED });
  } catch (error) {
    throw error instanceof InputError ? error : unreadable;
  }
  if (workbook.worksheets.length === 0) throw unreadable;
  return workbook.worksheets.filter(({ state }) => state === 'visible').map(sheetOf);
}
