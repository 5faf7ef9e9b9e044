import ExcelJS from 'exceljs';
import { InputError } from '../../src-shared/input/input-error.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { Cell, Table } from '../../src-shared/api/table.ts';
import { caseSentences } from '../../src-shared/api/table-views.ts';
import { UNRESOLVED_MARK } from './cells.ts';
import { problemTables } from './problem-tables.ts';
import { settingsTable } from './settings-table.ts';
import {
  columnWidths,
  groupSpans,
  headingWidths,
  oneLine,
  startsBlock,
  wrap,
} from './text-layout.ts';

/** Excel's own limits. */
const MOST_COLUMNS = 16_384;
const MOST_ROWS = 1_048_000;
const LONGEST_TEXT = 32_767;

const NARROWEST = 8;
const LINE_POINTS = 15;
const RULE = { style: 'thin' } as const;
const FAINT_RULE = { style: 'hair' } as const;

/** The format that shows the number as the table's own text does. */
function numberFormat({ text, unresolved }: Cell): string {
  const decimals = /\.(\d+)/.exec(text)?.[1].length ?? 0;
  const digits = decimals > 0 ? `0.${'0'.repeat(decimals)}` : '0';
  const ending = (text.includes('e') ? 'E+00' : '') + (text.endsWith('%') ? '%' : '');
  const mark = unresolved ? `"${UNRESOLVED_MARK}"` : '';
  return (
    mark + (text.includes(',') ? '#,##' : '') + digits + ending + (text.endsWith('*') ? '"*"' : '')
  );
}

/** The text format keeps a label such as =1+1 from becoming a formula when it is edited. */
function putText(target: ExcelJS.Cell, text: string): ExcelJS.Cell {
  // Readers decode _x0041_ as a character, unless its underscore is itself written that way.
  const safe = oneLine(text.toWellFormed())
    .replace(/[\ufffe\uffff]/g, ' ')
    .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  if (text !== '') target.value = safe.slice(0, LONGEST_TEXT);
  target.numFmt = '@';
  return target;
}

const font = (bold = false, italic = false): Partial<ExcelJS.Font> => ({
  name: 'Calibri',
  size: 11,
  bold,
  italic,
});

function putCell(target: ExcelJS.Cell, cell: Cell): void {
  if (cell.value === null) {
    putText(target, cell.text).alignment = { horizontal: 'right', wrapText: true };
  } else {
    target.value = cell.value;
    target.numFmt = numberFormat(cell);
  }
  if (cell.best ?? cell.published) target.font = font(cell.best, cell.published);
}

function putHeadings(sheet: ExcelJS.Worksheet, { title, headings, columns }: Table): number {
  putText(sheet.getCell(1, 1), title).font = { ...font(true), size: 13 };
  const groups = groupSpans(columns).filter(({ group }) => group !== '');
  for (const { group, start, count } of groups) {
    const first = headings.length + start + 1;
    if (count > 1) sheet.mergeCells(2, first, 2, first + count - 1);
    const target = putText(sheet.getCell(2, first), group);
    target.font = font(true);
    target.alignment = { horizontal: 'center' };
    target.border = { bottom: FAINT_RULE };
  }
  const row = 3;
  [...headings, ...columns.map(({ label }) => label)].forEach((text, c) => {
    const target = putText(sheet.getCell(row, c + 1), text);
    target.font = font(true);
    target.alignment = { horizontal: c < headings.length ? 'left' : 'right', wrapText: true };
    target.border = { bottom: RULE };
  });
  return row;
}

function addSheet(workbook: ExcelJS.Workbook, name: string, table: Table): void {
  const left = table.headings.length;
  if (left + table.columns.length > MOST_COLUMNS || table.rows.length > MOST_ROWS) {
    throw new InputError('format', 'the table is larger than a worksheet. Export it as csv');
  }
  const sheet = workbook.addWorksheet(name, {
    pageSetup: { orientation: 'landscape', fitToPage: true, fitToHeight: 0 },
  });
  const top = putHeadings(sheet, table);
  sheet.views = [{ state: 'frozen', xSplit: left, ySplit: top }];
  const widths = [...headingWidths(table), ...columnWidths(table)].map((width) =>
    Math.max(width, NARROWEST),
  );
  widths.forEach((width, c) => (sheet.getColumn(c + 1).width = width + 3));
  // Spreadsheets do not always grow a row to fit its wrapped text.
  const lines = table.columns.map(({ label }, c) => wrap(label, widths[left + c]).length);
  sheet.getRow(top).height = LINE_POINTS * Math.max(1, ...lines);
  table.rows.forEach(({ headers, cells }, r) => {
    const row = sheet.getRow(top + r + 1);
    headers.forEach((text, c) => putText(row.getCell(c + 1), text));
    cells.forEach((cell, c) => putCell(row.getCell(left + c + 1), cell));
    if (startsBlock(table, r)) {
      row.eachCell({ includeEmpty: true }, (target) => (target.border = { top: FAINT_RULE }));
    }
  });
  [...caseSentences(table.cases), ...table.notes].forEach((note, n) =>
    putText(sheet.getCell(top + table.rows.length + n + 2, 1), note),
  );
}

/** Titles are users' text and may not be valid names, so only the app's own are kept. */
function sheetName({ title }: Table, index: number, taken: ExcelJS.Workbook): string {
  const known = index > 0 ? /^[A-Za-z][A-Za-z\d ]{0,24}(?=,| \(|$)/.exec(title) : null;
  const name = (/^Table \d{1,3}\b/.exec(title) ?? known)?.[0] ?? 'Results';
  return taken.getWorksheet(name) ? `${name} ${index + 1}` : name;
}

/** A sheet for each table, with real numbers and the best in bold, then the settings, the contract and the market. */
export async function workbookBytes(
  tables: Table[],
  records: ExperimentRecord[],
): Promise<Uint8Array> {
  const workbook = new ExcelJS.Workbook();
  workbook.creator = 'SDBS Workbench';
  tables.forEach((table, i) => addSheet(workbook, sheetName(table, i, workbook), table));
  const inputs = records.length > 0 ? [settingsTable(records), ...problemTables(records)] : [];
  for (const table of inputs) addSheet(workbook, table.title, table);
  return new Uint8Array(await workbook.xlsx.writeBuffer());
}
