import { bookTables } from '../../src-shared/api/book-tables.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { TableFormat, Table, TableOptions } from '../../src-shared/api/table.ts';
import { caseReport, furtherTables, MOST_REPORTED_CASES } from './case-report.ts';
import { compare } from './compare.ts';
import { programGrid } from './program-grid.ts';
import { delimitedText } from './delimited.ts';
import { latexDocument, latexTables } from './latex.ts';
import { markdownText } from './markdown.ts';

/** Without it, Excel reads a CSV file in the local code page and garbles Δ. */
const BYTE_ORDER_MARK = '\uFEFF';

export function reportTables(record: ExperimentRecord): Table[] {
  const labels = [...new Set(record.tasks.map((task) => task.case))];
  if (labels.length > MOST_REPORTED_CASES) return [];
  return labels.flatMap((label, c) => {
    return furtherTables(record, caseReport(record, label)).map((table) => ({
      ...table,
      title: labels.length > 1 ? `${table.title}, ${label}` : table.title,
      key: `${record.id}-${c + 1}-${table.title.toLowerCase().replace(/[^a-z\d]+/g, '-')}`,
    }));
  });
}

/** The tables of an export. Programs read CSV and TSV, and expect one grid. */
export function tablesFor(
  records: ExperimentRecord[],
  format: TableFormat,
  options: TableOptions,
): Table[] {
  const chosen = options.across === 'auto' ? undefined : options.across;
  if (format === 'csv' || format === 'tsv')
    return [programGrid(records, { ...options, across: chosen })];
  const across = format === 'xlsx' ? chosen : (chosen ?? 'auto');
  const {
    table,
    convergence = [],
    sideBySide,
    differences,
  } = compare(records, { ...options, across });
  // A workbook's first sheet is always the results.
  if (sideBySide && differences)
    return format === 'xlsx' ? [table, differences, sideBySide] : [sideBySide, differences, table];
  const [record] = records;
  if (!record.experiment.trades) return [table, convergence, reportTables(record)].flat();
  return format === 'xlsx' ? [table, ...bookTables(record)] : [...bookTables(record), table];
}

/** The content of an export file. `records` fill the workbook's sheets of inputs. */
export async function renderTables(
  tables: Table[],
  format: TableFormat,
  records: ExperimentRecord[],
  tableOnly = false,
): Promise<Uint8Array> {
  const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
  switch (format) {
    case 'csv':
      return utf8(BYTE_ORDER_MARK + delimitedText(tables, ','));
    case 'tsv':
      return utf8(delimitedText(tables, '\t'));
    case 'md':
      return utf8(markdownText(tables));
    case 'tex':
      return utf8(tableOnly ? latexTables(tables) : latexDocument(tables));
    case 'xlsx': {
      // ExcelJS is slow to load, and most commands never need it.
      const { workbookBytes } = await import('./xlsx.ts');
      return workbookBytes(tables, records);
    }
  }
}
