// The one reader of CSV and XLSX. A workbook's cells come as those of its twin in CSV would.
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { folded } from '../../src-shared/input/suggest.ts';
import { checkFileSize } from '../files/text.ts';
import { csvPieces } from './csv.ts';
import { cellAt, checkExtent, checkUnpackedSize, HEADING_LINES, widthOf } from './sheet.ts';
import type { Row, Sheet, SheetOptions } from './sheet.ts';

export const PIECE_BYTES = 2 ** 18;

export interface FileSource {
  pieces: AsyncIterable<Buffer> | Iterable<Buffer>;
  /** A workbook is read out of order: from this path or these bytes, or else from a copy in memory. */
  whole?: string | Buffer;
}

export interface TableOptions extends SheetOptions {
  countHeadings: (row: Row) => number;
  /** By name, or by number from 1. Without it, the first visible sheet that has headings is read. */
  sheet?: string;
}

/** Its `rows` are those under the header. */
export interface Table extends Sheet {
  header: Row;
  /** Titles. */
  above: Row[];
}

export function sourceOf(bytes: Uint8Array): { pieces: Buffer[]; whole: Buffer } {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces = Array.from({ length: Math.ceil(whole.length / PIECE_BYTES) }, (_, k) =>
    whole.subarray(k * PIECE_BYTES, (k + 1) * PIECE_BYTES),
  );
  return { pieces, whole };
}

function isWorkbook(head: Buffer): boolean {
  const magic = head.toString('hex', 0, 4);
  if (magic !== 'd0cf11e0') return magic === '504b0304';
  throw new InputError('file', 'is an old XLS workbook, or has a password. Save it as XLSX or CSV');
}

/** By name, or by number from 1. */
export function sheetNamed<Named extends { name?: string }>(sheets: Named[], name: string): Named {
  const sheet =
    sheets.find((one) => folded(one.name ?? '') === folded(name)) ??
    (/^[1-9]\d*$/.test(name) ? sheets.at(Number(name) - 1) : undefined);
  if (sheet) return sheet;
  const names = sheets.map((one) => quoted(one.name)).join(', ');
  throw new InputError('sheet', `${quoted(name)} is not in the workbook, which has ${names}`);
}

/** All the pieces as one, within the limits of a file that is held in memory. */
async function joined<Piece extends Sheet>(
  pieces: AsyncIterable<Piece>,
): Promise<Piece | undefined> {
  let whole: Piece | undefined;
  let width = 0;
  for await (const piece of pieces) {
    if (whole) for (const row of piece.rows) whole.rows.push(row);
    whole ??= piece;
    width = Math.max(width, widthOf(piece.rows));
    checkExtent(whole.rows.length, width);
  }
  return whole;
}

/** All the rows of a text file, or of each visible sheet of a workbook. */
export async function readSheets(bytes: Uint8Array, options: SheetOptions = {}): Promise<Sheet[]> {
  checkFileSize(bytes.length);
  const { pieces, whole } = sourceOf(bytes);
  if (!isWorkbook(whole)) return [(await joined(csvPieces(whole, pieces, options)))!];
  const { worksheets, close } = await (await import('./xlsx.ts')).openWorkbook(whole, options);
  try {
    const visible = worksheets.filter(({ isHidden }) => !isHidden);
    if (visible.length === 0) throw new InputError('file', 'has no visible sheet');
    checkUnpackedSize(visible.reduce((sum, { unpackedBytes }) => sum + unpackedBytes, 0));
    const sheets: Sheet[] = [];
    for (const worksheet of visible) {
      const sheet = (await joined(worksheet.pieces()))!;
      const width = widthOf(sheet.rows);
      for (const { cells } of sheet.rows) while (cells.length < width) cells.push('');
      sheets.push(sheet);
    }
    return sheets;
  } finally {
    close();
  }
}

/** Of the first rows, the header is the one with the most headings. With none, nothing is yielded. */
async function* underHeader(
  pieces: AsyncIterable<Sheet>,
  { countHeadings }: TableOptions,
): AsyncGenerator<Table> {
  let top: Pick<Table, 'header' | 'above'> | undefined;
  for await (const piece of pieces) {
    let { rows } = piece;
    if (rows.length === 0) continue;
    if (!top) {
      const counts = rows.slice(0, HEADING_LINES).map(countHeadings);
      const index = counts.indexOf(Math.max(1, ...counts));
      if (index < 0) return;
      top = { header: rows[index], above: rows.slice(0, index) };
      rows = rows.slice(index + 1);
    }
    // Files that were joined repeat their headings.
    const { cells } = top.header;
    const isBody = (row: Row): boolean => cells.some((text, c) => cellAt(row, c) !== text);
    yield { ...piece, ...top, rows: rows.filter(isBody) };
  }
}

async function* workbookTable(file: string | Buffer, options: TableOptions): AsyncGenerator<Table> {
  const { worksheets, close } = await (await import('./xlsx.ts')).openWorkbook(file, options);
  try {
    const candidates =
      options.sheet === undefined
        ? worksheets.filter(({ isHidden }) => !isHidden)
        : [sheetNamed(worksheets, options.sheet)];
    for (const worksheet of candidates) {
      const said = candidates.length > 1 ? [`The sheet ${quoted(worksheet.name)} was read.`] : [];
      let isFound = false;
      for await (const piece of underHeader(worksheet.pieces(), options)) {
        isFound = true;
        yield { ...piece, warnings: [...said, ...piece.warnings] };
      }
      if (isFound) return;
    }
  } finally {
    close();
  }
}

/** A table with headings, a piece at a time, so that memory does not grow with its length. */
export async function* tablePieces(
  source: FileSource,
  options: TableOptions,
): AsyncGenerator<Table> {
  const rest = (async function* () {
    yield* source.pieces;
  })();
  // A pipe may start with a trickle, which would tell too little about the file.
  let head: Buffer = Buffer.alloc(0);
  while (head.length < PIECE_BYTES) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  if (isWorkbook(head)) {
    const all = [head];
    if (!source.whole) for await (const piece of rest) all.push(piece);
    yield* workbookTable(source.whole ?? Buffer.concat(all), options);
    return;
  }
  const pieces = (async function* () {
    yield head;
    yield* rest;
  })();
  // The encoding is judged on whole lines, so that no character is cut in two.
  const end = head.lastIndexOf(0x0a);
  const lines = end < 1024 || head.includes(0) ? head : head.subarray(0, end + 1);
  const sample = Buffer.isBuffer(source.whole) ? source.whole : lines;
  yield* underHeader(csvPieces(sample, pieces, options), options);
}

/** A whole table with headings, or undefined if no row near the top has any. */
export async function readTable(
  bytes: Uint8Array,
  options: TableOptions,
): Promise<Table | undefined> {
  checkFileSize(bytes.length);
  return joined(tablePieces(sourceOf(bytes), options));
}
