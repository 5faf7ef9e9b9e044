import { InputError } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';

/** Trimmed text, or a workbook's number. Its dates and percentages come as 2027-01-04 and 5%. */
export type Entry = string | number;

export interface Row {
  /** In the file, counted from 1. */
  line: number;
  cells: Entry[];
}

/** The rows of a text file or a worksheet, without the empty ones. */
export interface Sheet {
  rows: Row[];
  /** Of a text file. */
  delimiter?: string;
  encoding?: string;
  /** Whether a text file puts quotes around its numbers. */
  quotesNumbers?: boolean;
  /** Of a worksheet. */
  name?: string;
  /** What was uncertain in reading the bytes. */
  warnings: string[];
}

export interface SheetOptions {
  encoding?: string;
  delimiter?: string;
  /** How many of a row's cells are headings that the caller knows. It settles the delimiter. */
  countHeadings?: (row: Row) => number;
  /** Whether a workbook's #N/A is a gap. Otherwise it is an error, like #REF!. */
  takesMissing?: boolean;
}

/** The headings must stand within this many rows of the top. */
export const HEADING_LINES = 50;

/** How many rows are enough to tell a file's layout. */
export const SAMPLE_ROWS = 300;

export const cellAt = ({ cells }: Row, column: number): Entry => cells[column] ?? '';

export const widthOf = (rows: Row[]): number =>
  rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);

/** The first rows, and others spread evenly over the rest. */
export function sampleOf(rows: Row[]): Row[] {
  const head = SAMPLE_ROWS / 3;
  const step = Math.ceil(rows.length / (SAMPLE_ROWS - head));
  return rows.filter((_, r) => r < head || r % step === 0);
}

export function lineError(line: number, message: string): InputError {
  return new InputError('', `line ${line}: ${message}`);
}

export function checkExtent(rows: number, columns: number): void {
  if (rows > LIMITS.historyRows) {
    throw new InputError('file', `has more rows than the limit of ${LIMITS.historyRows}`);
  }
  if (columns > LIMITS.historyColumns) {
    throw new InputError('file', `has more columns than the limit of ${LIMITS.historyColumns}`);
  }
  if (rows * columns > LIMITS.historyCells) {
    throw new InputError('file', `has more cells than the limit of ${LIMITS.historyCells}`);
  }
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes <= LIMITS.unpackedBytes) return;
  const limit = LIMITS.unpackedBytes / 2 ** 20;
  throw new InputError('file', `unpacks to more than the limit of ${limit} MB. Save it as CSV`);
}

const columnLetters = (column: number): string =>
  (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) +
  String.fromCharCode(65 + (column % 26));

export const cellName = (line: number, column: number): string => `${columnLetters(column)}${line}`;

/**
 * What stands for a workbook's error, or for a formula with no saved value. It is no number, date or
 * gap, so it can pass for none, and it does no harm in a column that is not used.
 */
export const brokenCell = (line: number, column: number, error = 'no saved value'): string =>
  `cell ${cellName(line, column)} (${error})`;

/** Refuses a broken cell, or an error that a spreadsheet wrote into a text file. */
export function checkCell(row: Row, column: number): void {
  const entry = cellAt(row, column);
  if (typeof entry === 'number') return;
  const found = /^cell ([A-Z]+\d+) \((#.*|no saved value)\)$|^#(?!N\/A)[\p{Lu}/0¡¿]+[!?]$/u.exec(
    entry,
  );
  if (!found) return;
  const [name, error] = [found.at(1) ?? cellName(row.line, column), found.at(2) ?? entry];
  throw lineError(
    row.line,
    error.startsWith('#')
      ? `cell ${name} holds the error ${error}. Mend it, or empty the cell`
      : `cell ${name} holds a formula with no saved value. Open the workbook in Excel or LibreOffice, and save it again`,
  );
}

/** Drops invisible characters, and the marks that force a spreadsheet cell to be text. */
export function cleaned(text: string): string {
  if (!/[^!-&(-<>-~]/.test(text)) return text;
  return text
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^="(.*)"$|^'([^']*)'?$/, '$1$2');
}

export function hasContent({ cells }: Row): boolean {
  return cells.some((cell) => cell !== '');
}
