// Quotes as a file, written a piece at a time.
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import {
  entryAt,
  assetListsOf,
  MEASURES,
  risksIn,
  type Entry,
} from '../../src-shared/finance/measures.ts';
import type { Quantity } from '../../src-shared/finance/measures.ts';
import type { FlatMarket } from '../../src-shared/finance/market.ts';
import type { Bounds } from '../../src-shared/finance/results.ts';
import type { ScenarioQuote } from '../../src-shared/finance/scenario.ts';
import { asText } from '../reports/delimited.ts';
import type { QuotedPiece } from './file.ts';

export const OUTPUT_FORMATS = ['csv', 'tsv', 'json', 'xlsx'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface QuoteWriter {
  write(piece: QuotedPiece): Promise<void>;
  /** Resolves when all is in the file. */
  end(): Promise<void>;
}

type Cell = string | number | boolean | null | undefined;

interface Column {
  heading: string;
  cell(quote: ScenarioQuote): Cell;
}

/** Each number of a measure. A pair comes once, and a cross gamma's diagonal is the gamma. */
export function entriesOf(quantity: Quantity, assetCount: number): Entry[] {
  return assetListsOf(quantity, assetCount).map((assets) => ({ quantity, assets }));
}

function columnsFor(first: ScenarioQuote, { spots, names }: FlatMarket): Column[] {
  const basic = (['price', 'delta', 'gamma', 'theta'] as const).filter((it) => it in first);
  const entries = [...basic, ...risksIn(first)].flatMap((it) => entriesOf(it, spots.length));
  const columns = entries.map((entry): Column => ({
    heading: [
      MEASURES[entry.quantity].name.toLowerCase(),
      ...entry.assets.map((i) => names?.[i] ?? i + 1),
    ].join(' '),
    cell: (quote) => entryAt(quote, entry),
  }));
  if (first.corrected) {
    columns.push({ heading: 'corrected price', cell: ({ corrected }) => corrected?.price });
    columns.push({ heading: 'stderr', cell: ({ corrected }) => corrected?.stderr.price });
  }
  for (const side of Object.keys(first.bounds ?? {}) as (keyof Bounds)[]) {
    columns.push({
      heading: side.replace('Stderr', ' stderr'),
      cell: ({ bounds }) => bounds?.[side],
    });
  }
  if ('exercise' in first) columns.push({ heading: 'exercise', cell: ({ exercise }) => exercise });
  return [...columns, { heading: 'outside', cell: ({ outside }) => outside }];
}

/** Returns a function from a piece to its rows of cells. The first piece's start with the headings. */
function tabulator(
  market: FlatMarket,
  text: (label: string) => string,
): (piece: QuotedPiece) => Cell[][] {
  let known: Column[] | undefined;
  return ({ quotes, labels }) => {
    const isFirst = !known;
    const columns = (known ??= columnsFor(quotes[0], market));
    const rows = quotes.map((quote) => columns.map((column) => column.cell(quote)));
    labels?.forEach((label, p) => rows[p].unshift(text(label)));
    const headings = [...(labels ? ['scenario'] : []), ...columns.map(({ heading }) => heading)];
    return isFirst ? [headings.map(text), ...rows] : rows;
  };
}

function textWriter(out: Writable, textOf: (piece: QuotedPiece) => string, tail = ''): QuoteWriter {
  return {
    async write(piece) {
      if (out.errored) throw out.errored;
      if (!out.write(textOf(piece))) await once(out, 'drain');
    },
    end: () => finished(out.end(tail)),
  };
}

function delimitedWriter(out: Writable, market: FlatMarket, delimiter: string): QuoteWriter {
  const field = (label: string): string => {
    const text = asText(label);
    return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const rowsOf = tabulator(market, field);
  // JSON writes numbers with the same digits as `join`, and sooner.
  const line = (cells: Cell[]): string => {
    if (cells.some((cell) => cell == null || typeof cell === 'string'))
      return cells.join(delimiter);
    const text = JSON.stringify(cells).slice(1, -1);
    return delimiter === ',' ? text : text.replaceAll(',', delimiter);
  };
  return textWriter(out, (piece) => `${rowsOf(piece).map(line).join('\r\n')}\r\n`);
}

function jsonWriter(out: Writable): QuoteWriter {
  let before = '[\n';
  const textOf = ({ quotes, labels }: QuotedPiece): string => {
    const lines = quotes.map((quote, p) =>
      JSON.stringify(labels ? { scenario: labels[p], ...quote } : quote),
    );
    const text = before + lines.join(',\n');
    before = ',\n';
    return text;
  };
  return textWriter(out, textOf, '\n]\n');
}

/** The rows of one worksheet, less its headings. */
const SHEET_ROWS = 2 ** 20 - 1;

async function workbookWriter(out: Writable, market: FlatMarket): Promise<QuoteWriter> {
  const { default: ExcelJS } = await import('exceljs');
  const workbook = new ExcelJS.stream.xlsx.WorkbookWriter({ stream: out });
  const sheet = workbook.addWorksheet('Quotes', { views: [{ state: 'frozen', ySplit: 1 }] });
  const rowsOf = tabulator(market, (label) => label);
  let count = 0;
  return {
    async write(piece) {
      count += piece.quotes.length;
      if (count > SHEET_ROWS)
        throw new Error(`A worksheet holds ${SHEET_ROWS} rows. Write a CSV file.`);
      for (const cells of rowsOf(piece)) sheet.addRow(cells).commit();
      await setImmediate();
    },
    end: () => workbook.commit(),
  };
}

export async function quoteWriter(
  format: OutputFormat,
  out: Writable,
  market: FlatMarket,
): Promise<QuoteWriter> {
  switch (format) {
    case 'csv':
      return delimitedWriter(out, market, ',');
    case 'tsv':
      return delimitedWriter(out, market, '\t');
    case 'json':
      return jsonWriter(out);
    case 'xlsx':
      return workbookWriter(out, market);
  }
}
