// A scenario file, read and priced a piece at a time, so that memory does not grow with its length.
import type { BulkOptions, ScenarioFileOptions } from '../../src-shared/finance/scenario.ts';
import {
  asColumns,
  type FileQuotes,
  type ScenarioQuote,
} from '../../src-shared/finance/scenario.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { scenarioOf } from '../../src-shared/finance/scenario-check.ts';
import { moverOf, type ScenarioSet } from '../../src-shared/finance/scenario-set.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { sourceOf, tablePieces, type FileSource, type Table } from '../sheets/read.ts';
import type { Row } from '../sheets/sheet.ts';
import { HeadingReader } from './headings.ts';
import type { ScenarioPricer } from './pricer.ts';
import { RowReader } from './row-reader.ts';

export interface QuotedPiece {
  quotes: ScenarioQuote[];
  lines: number[];
  labels?: string[];
}

export interface FileOptions extends BulkOptions, ScenarioFileOptions {
  /** Adds each scenario's error bar or bounds, at about a second a row. */
  errorBar?: boolean;
}

const NO_HEADINGS =
  'has no row of headings near its top. Use headings such as spot 1, vol 1, dividend 1, ' +
  'correlation 1 2, correlation, rate, strike and time, or for changes return 1 and vol shift 1. ' +
  'For a price history, use "sdbs risk" with --history';

/** Over one column of numbers, "return X" is one heading and not two with a space between. */
function headerOf({ header, rows, delimiter }: Table): Row {
  const isOne = delimiter === ' ' && rows.every(({ cells }) => cells.length === 1);
  return isOne ? { ...header, cells: [header.cells.join(' ')] } : header;
}

/** Hands each piece's scenarios to `take`, in order, and returns the warnings. */
export async function readScenarios(
  problem: Problem,
  source: FileSource,
  options: ScenarioFileOptions,
  take: (piece: ScenarioSet & { lines: number[] }, reader: RowReader) => void | Promise<void>,
): Promise<string[]> {
  const headings = new HeadingReader(problem.market);
  let found: RowReader | undefined;
  let warnings: string[] | undefined;
  let count = 0;
  const countHeadings = (row: Row): number => headings.score(row);
  for await (const table of tablePieces(source, { ...options, countHeadings })) {
    warnings = table.warnings;
    if (table.rows.length === 0) continue;
    found ??= new RowReader(problem, headings, headerOf(table), options.decimal);
    const piece = found.scenarios(table);
    count += piece.rows.length;
    if (piece.rows.length > 0) await take(piece, found);
  }
  if (!warnings) throw new InputError('file', NO_HEADINGS);
  if (!found || count === 0)
    throw new InputError('file', 'has headings, but no scenarios under them');
  return [...warnings, ...found.warnings];
}

/** Hands each piece's quotes to `take`, in order, and returns the warnings. */
export async function quoteFile(
  pricer: ScenarioPricer,
  source: FileSource,
  options: FileOptions,
  take: (piece: QuotedPiece) => void | Promise<void>,
): Promise<string[]> {
  const { problem } = pricer.scope;
  let [count, outside] = [0, 0];
  const warnings = await readScenarios(problem, source, options, (piece, reader) => {
    const { lines, labels } = piece;
    const mover = moverOf(piece.columns);
    const scenarios = piece.rows.map((row) =>
      scenarioOf(problem, mover.moved(problem, row), mover.years(row)),
    );
    const quotes = pricer.quoteMany(scenarios, options, (issue, p) =>
      reader.place(issue, lines[p]),
    );
    if (options.errorBar) quotes.forEach((quote, p) => pricer.check(quote, scenarios[p], options));
    count += quotes.length;
    outside += quotes.filter((quote) => quote.outside).length;
    return take({ quotes, lines, labels });
  });
  const marked = `${outside} of ${count} scenarios lie outside what the network was trained on or break a no-arbitrage limit, so their values may be far off.`;
  return [...warnings, ...(outside > 0 ? [marked] : [])];
}

/** A whole file's quotes as columns. */
export async function quoteFileContent(
  pricer: ScenarioPricer,
  content: Uint8Array,
  options: FileOptions,
): Promise<FileQuotes> {
  const pieces: QuotedPiece[] = [];
  const warnings = await quoteFile(
    pricer,
    sourceOf(content),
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
