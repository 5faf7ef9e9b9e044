// A scenario file, read and priced a piece at a time, so that memory does not grow with its length.
import type { BulkOptions, ScenarioFileOptions } from '../../src-shared/finance/scenario.ts';
import {
  asColumns,
  type FileQuotes,
  type ScenarioQuote,
} from '../../src-shared/finance/scenario.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { cellAt, type Row, type Sheet } from '../price-history/sheet.ts';
import { HeadingReader } from './headings.ts';
import type { ScenarioPricer } from './pricer.ts';
import { RowReader } from './row-reader.ts';
import { HEADING_LINES, textRows } from './text-rows.ts';

export const PIECE_BYTES = 2 ** 18;

export interface QuotedPiece {
  quotes: ScenarioQuote[];
  lines: number[];
  labels?: string[];
}

export interface FileOptions extends BulkOptions, ScenarioFileOptions {
  /** Adds each scenario's error bar or bounds, at about a second a row. */
  errorBar?: boolean;
}

export interface FileSource {
  pieces: AsyncIterable<Buffer> | Iterable<Buffer>;
  /** A workbook is read out of order: from this path or these bytes, or else from a copy in memory. */
  whole?: string | Buffer;
}

const NO_HEADINGS =
  'has no row of headings near its top. Use headings such as spot 1, vol 1, dividend 1, ' +
  'correlation 1 2, correlation, rate, strike and time';

/** Of the first rows, the one with the most headings. A title may stand above it. */
function headerIndex(rows: Row[], headings: HeadingReader): number {
  const scores = rows.slice(0, HEADING_LINES).map((row) => headings.score(row));
  return Math.max(0, ...scores) > 0 ? scores.indexOf(Math.max(...scores)) : -1;
}

async function* sheetPieces(
  source: FileSource,
  headings: HeadingReader,
  { encoding, sheet }: ScenarioFileOptions,
): AsyncGenerator<Sheet> {
  const pieces = (async function* () {
    yield* source.pieces;
  })();
  // A pipe may start with a trickle, which would tell too little about the file.
  let head: Buffer = Buffer.alloc(0);
  while (head.length < PIECE_BYTES) {
    const next = await pieces.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  const magic = head.toString('hex', 0, 4);
  if (magic === 'd0cf11e0') {
    throw new InputError(
      'file',
      'is an old XLS workbook, or has a password. Save it as XLSX or CSV',
    );
  }
  if (magic !== '504b0304') {
    yield* textRows(head, pieces, { encoding, score: (row) => headings.score(row) });
    return;
  }
  const all = [head];
  if (!source.whole) for await (const piece of pieces) all.push(piece);
  const { workbookRows } = await import('./workbook-rows.ts');
  const hasHeadings = (rows: Row[]): boolean => headerIndex(rows, headings) >= 0;
  yield* workbookRows(source.whole ?? Buffer.concat(all), sheet, hasHeadings);
}

/** Hands each piece's quotes to `take`, in order, and returns the warnings. */
export async function quoteFile(
  pricer: ScenarioPricer,
  source: FileSource,
  options: FileOptions,
  take: (piece: QuotedPiece) => void | Promise<void>,
): Promise<string[]> {
  const { problem } = pricer.scope;
  const headings = new HeadingReader(problem.market);
  let found: RowReader | undefined;
  let warnings: string[] = [];
  let [count, outside] = [0, 0];
  for await (const sheet of sheetPieces(source, headings, options)) {
    let { rows } = sheet;
    if (rows.length === 0) continue;
    if (!found) {
      const index = headerIndex(rows, headings);
      if (index < 0) break;
      found = new RowReader(problem, headings, rows[index], options.decimal);
      warnings = sheet.warnings ?? [];
      rows = rows.slice(index + 1);
    }
    const reader = found;
    rows = rows.filter((row) => !reader.isHeader(row));
    const lines = rows.map(({ line }) => line);
    const scenarios = reader.scenarios({ ...sheet, rows });
    const quotes = pricer.quoteMany(scenarios, options, (issue, p) =>
      reader.place(issue, lines[p]),
    );
    if (options.errorBar) quotes.forEach((quote, p) => pricer.check(quote, scenarios[p], options));
    const { label } = reader.layout;
    const labels = label === undefined ? undefined : rows.map((row) => String(cellAt(row, label)));
    count += quotes.length;
    outside += quotes.filter((quote) => quote.outside).length;
    if (quotes.length > 0) await take({ quotes, lines, labels });
  }
  if (!found) throw new InputError('file', NO_HEADINGS);
  if (count === 0) throw new InputError('file', 'has headings, but no scenarios under them');
  const marked = `${outside} of ${count} scenarios lie outside what the network was trained on, so their values may be far off.`;
  return [...warnings, ...found.warnings, ...(outside > 0 ? [marked] : [])];
}

/** A whole file's quotes as columns. */
export async function quoteFileContent(
  pricer: ScenarioPricer,
  content: Uint8Array,
  options: FileOptions,
): Promise<FileQuotes> {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const cuts = Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, k) =>
    bytes.subarray(k * PIECE_BYTES, (k + 1) * PIECE_BYTES),
  );
  const pieces: QuotedPiece[] = [];
  const warnings = await quoteFile(
    pricer,
    { pieces: cuts, whole: bytes },
    options,
    (piece) => void pieces.push(piece),
  );
  return {
    quotes: asColumns(pieces.flatMap(({ quotes }) => quotes)),
    lines: pieces.flatMap(({ lines }) => lines),
    ...(pieces[0].labels && { labels: pieces.flatMap(({ labels = [] }) => labels) }),
    basePrice: pricer.quoteMany([{}], { measures: [] })[0].price,
    warnings,
  };
}
