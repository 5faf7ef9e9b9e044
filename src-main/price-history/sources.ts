import { DELIMITERS } from '../../src-shared/api/price-history-choices.ts';
import { someOf, type PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { checkFileSize } from '../files/text.ts';
import { findColumns } from './layout/columns.ts';
import { findDateColumns } from './layout/date-columns.ts';
import type { Notes, Report } from './notes.ts';
import { readSheets, sheetNamed } from '../sheets/read.ts';
import { judgeColumns, type Judged } from './roles/roles.ts';
import { checkCell, type Sheet } from '../sheets/sheet.ts';

export interface PriceFile {
  name: string;
  bytes: Uint8Array;
}

/** One table: a text file, or a sheet of a workbook. */
export interface Source {
  /** The file's name with no extension, or the sheet's. */
  title: string;
  /** What starts a message about it. Empty if it is the only one. */
  label: string;
  columns: Judged[];
  notes: Notes;
}

/** Says which of several files a fault is in. */
export function within(label: string, error: unknown): unknown {
  if (!label || !(error instanceof InputError)) return error;
  return new InputError(
    error.issues.map(({ field, message }) =>
      field === 'file'
        ? { field: '', message: `${label} ${message}` }
        : { field, message: `${label}: ${message}` },
    ),
  );
}

/** The sheets asked for, or else the longest that has dates. */
function chooseSheets(sheets: Sheet[], asked: string[] | undefined, notes: Notes): Sheet[] {
  if (sheets[0].name === undefined) return sheets;
  if (asked?.length) return asked.map((name) => sheetNamed(sheets, name));
  const longest = sheets.toSorted((a, b) => b.rows.length - a.rows.length);
  const chosen = longest.find(({ rows }) => findDateColumns(rows).length > 0) ?? longest[0];
  const others = sheets
    .filter((sheet) => sheet !== chosen && sheet.rows.length > 0)
    .map(({ name }) => quoted(name));
  if (others.length > 0) {
    notes.warn(
      `Only the sheet ${quoted(chosen.name)} was read, and not ${someOf(others)}. --sheet chooses or joins sheets.`,
    );
  }
  return [chosen];
}

function sourceOf(
  sheet: Sheet,
  title: string,
  label: string,
  options: PriceHistoryOptions,
  notes: Notes,
): Source {
  const delimiter = Object.entries(DELIMITERS).find(([, mark]) => mark === sheet.delimiter);
  if (sheet.name !== undefined) notes.guess('sheet', sheet.name);
  if (sheet.encoding) notes.guess('encoding', sheet.encoding);
  if (delimiter) notes.guess('delimiter', delimiter[0]);
  sheet.warnings.forEach(notes.warn);
  const found = findColumns(sheet, { ...options, mayYield: label !== '' }, notes);
  const columns = judgeColumns(found, (chosen, prices) => {
    if (options.field !== undefined) return;
    const headings = someOf(prices.map(({ column }) => quoted(column.heading)));
    notes.warn(
      `Any of ${headings} may be the price, and ${quoted(chosen.column.heading)} was taken. --field chooses another.`,
    );
  });
  // A column of formulas with no saved values would pass for text, and its asset would vanish.
  for (const { role, claim, column } of options.columns?.length ? [] : columns) {
    if (sheet.name === undefined || role !== 'text' || (claim.field ?? 'close') !== 'close')
      continue;
    for (const row of column.timeline.rows) checkCell(row, column.index);
  }
  return { title, label, columns, notes };
}

/** Reads each file as far as what its columns are. */
export async function readSources(
  files: PriceFile[],
  options: PriceHistoryOptions,
  report: Report,
): Promise<Source[]> {
  checkFileSize(
    files.reduce((sum, { bytes }) => sum + bytes.length, 0),
    LIMITS.historyBytes,
  );
  const delimiter = options.delimiter && DELIMITERS[options.delimiter];
  const sources: Source[] = [];
  for (const { name, bytes } of files) {
    const fileLabel = files.length > 1 ? name : '';
    let label = fileLabel;
    try {
      const all = await readSheets(bytes, {
        encoding: options.encoding,
        delimiter,
        takesMissing: true,
      });
      for (const sheet of all) if (sheet.name !== undefined) report.sheets.add(sheet.name);
      const sheets = chooseSheets(all, options.sheet, report.notes(label));
      for (const sheet of sheets) {
        if (sheets.length > 1) label = `${fileLabel} ${sheet.name}`.trim();
        const title =
          sheets.length > 1 ? sheet.name! : name.replace(/\.(?:csv|tsv|txt|dat|prn|xlsx)$/i, '');
        sources.push(sourceOf(sheet, title, label, options, report.notes(label)));
      }
    } catch (error) {
      throw within(label, error);
    }
  }
  if (options.sheet?.length && report.sheets.size === 0)
    throw new InputError('sheet', 'is only for a workbook');
  return sources;
}
