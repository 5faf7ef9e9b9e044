import { InputError } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';

/** Trimmed text, or a workbook's number. A workbook's date comes as ISO text. */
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
  warnings?: string[];
}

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
