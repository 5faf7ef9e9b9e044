import { LIMITS } from '../../../src-shared/input/limits.ts';
import { isDate } from '../../../src-shared/input/dates.ts';
import { isFieldName, means, mentions } from '../headings.ts';
import { isNumeric } from '../../../src-shared/input/numbers.ts';
import { cellAt, sampleOf, type Row } from '../../sheets/sheet.ts';
import type { Block } from './blocks.ts';

export interface Header {
  lines: number[];
  headingOf: (column: number) => string;
  /** Where a row of tickers stands above or below the row of fields. */
  tickerOf?: (column: number) => string;
}

const HEADER_ROWS = 30;

const labelAt = (row: Row, column: number): string =>
  String(cellAt(row, column)).slice(0, LIMITS.labelLength);
const distinct = (labels: string[]): number => new Set(labels.filter(Boolean)).size;

/** A merged cell keeps its text in its first column, which may be that of the dates. */
function spread(row: Row, { columns, date }: Block, isAlone: boolean): Map<number, string> {
  const labels = new Map<number, string>();
  const corner = date && !isAlone ? labelAt(row, date.index) : '';
  let label = mentions(corner, 'date') || means(corner, 'ticker') ? '' : corner;
  for (const column of columns) labels.set(column, (label = labelAt(row, column) || label));
  return labels;
}

/** `isAlone` is false where the sheet has a date column for each ticker. */
export function findHeader(block: Block, isAlone: boolean): Header {
  const sample = sampleOf(block.rows);
  const priced = block.columns.filter((c) => sample.some((row) => isNumeric(cellAt(row, c))));
  const above = block.above.slice(-HEADER_ROWS);
  const labelsOf = (row: Row): string[] => priced.map((c) => labelAt(row, c));
  const cornerOf = (row: Row): string => labelAt(row, block.date?.index ?? 0);
  const fieldShare = (row: Row): number => {
    const fields = labelsOf(row).filter(isFieldName);
    // LOW and OPEN are tickers too.
    const mayBeTicker = distinct(fields) === 1 && /^[A-Z]{1,4}$/.test(fields[0]);
    const isTickers =
      mayBeTicker && (fields.length < priced.length || !mentions(cornerOf(row), 'date'));
    return isTickers ||
      (fields.length < priced.length && means(cornerOf(row), 'ticker') && distinct(fields) < 3)
      ? 0
      : fields.length / priced.length;
  };
  const bestBy = (rows: Row[], score: (row: Row) => number): Row | undefined =>
    rows.reduce<Row | undefined>(
      (best, row) => (score(row) > 0 && (!best || score(row) >= score(best)) ? row : best),
      undefined,
    );

  // Not a title, nor a row of units: the row that names the most columns.
  const naming = (row: Row): number => {
    const names = distinct(labelsOf(row).filter((label) => isNumeric(label) || !isDate(label)));
    return (
      names &&
      names +
        (mentions(cornerOf(row), 'date') ? 0.5 : 0) +
        (means(cornerOf(row), 'ticker') ? 0.25 : 0)
    );
  };
  const fields = bestBy(above, (row) => (fieldShare(row) >= 0.5 ? naming(row) : 0));
  const main = fields ?? bestBy(above, naming);
  if (!main) {
    const title = isAlone ? undefined : above.find((row) => cornerOf(row) !== '');
    return { lines: title ? [title.line] : [], headingOf: () => (title ? cornerOf(title) : '') };
  }

  const repeats = distinct(labelsOf(main)) < labelsOf(main).filter(Boolean).length;
  const telling = (row: Row): number => {
    const labels = spread(row, block, isAlone);
    const names = priced.map((c) => labels.get(c)!);
    if (row === main || distinct(names) === 0 || names.some((name) => isDate(name))) return 0;
    if (fields && fieldShare(row) >= 0.5) return 0;
    if (fields && means(cornerOf(row), 'ticker')) return 3 * priced.length;
    const pairs = distinct(priced.map((c, i) => `${names[i]}\n${labelAt(main, c)}`));
    if (repeats) return pairs > distinct(labelsOf(main)) ? pairs + 1 / (2 + above.indexOf(row)) : 0;
    // One ticker over its fields, or over the price and date of a block. A title stands in the first column.
    const isOverFields =
      labelsOf(row).some(Boolean) &&
      distinct(names) === 1 &&
      row.line < main.line &&
      cornerOf(row) === '';
    return (fields && isOverFields) ||
      (!isAlone && row.line < main.line && (fields ?? !labelsOf(row).some(Boolean)))
      ? 1 / (1 + above.indexOf(row))
      : 0;
  };
  const other = bestBy(above, telling);
  if (!other) {
    const names = bestBy(above, naming)!;
    return { lines: [names.line], headingOf: (column) => labelAt(names, column) };
  }
  const isSwapped =
    !fields &&
    (means(cornerOf(main), 'ticker') ||
      (main.line < other.line && !means(cornerOf(other), 'ticker')));
  const [fieldRow, tickerRow] = isSwapped ? [other, main] : [main, other];
  const tickers = spread(tickerRow, block, isAlone);
  const headings = fieldRow.line < tickerRow.line ? spread(fieldRow, block, true) : undefined;
  return {
    lines: [main.line, other.line].sort((a, b) => a - b),
    headingOf: (column) => headings?.get(column) ?? labelAt(fieldRow, column),
    tickerOf: (column) => tickers.get(column) ?? '',
  };
}
