// The rows of a text file of any length, a piece at a time.
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { isDate } from '../../src-shared/input/dates.ts';
import { isNumeric } from '../../src-shared/input/numbers.ts';
import { decodeTable } from './encoding.ts';
import { cleaned, hasContent, lineError, HEADING_LINES, SAMPLE_ROWS } from './sheet.ts';
import type { Row, Sheet, SheetOptions } from './sheet.ts';

/** In order of preference, as a comma or a space may also stand inside a number or a date. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_CHARACTERS = 200_000;
const LONGEST_LINE = 2 ** 22;
/** A quoted cell may hold this many line breaks. Past that, its quote is taken for a stray one. */
const MOST_BREAKS = 20;

function hasOpenQuote(text: string): boolean {
  let isOpen = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) isOpen = !isOpen;
  return isOpen;
}

/** Turns text into rows, line by line, so that a stray quote in a title swallows nothing. */
class RowSplitter {
  private readonly delimiter: string;
  /** What `cleaned` would change, or what calls for a real CSV parser. */
  private readonly untidy: RegExp;
  private readonly parser: Papa.Parser;
  private rest = '';
  private line = 1;

  constructor(delimiter: string) {
    this.delimiter = delimiter;
    this.untidy = delimiter === '\t' ? /[^\t!#-&(-<>-~]/ : /[^!#-&(-<>-~]/;
    this.parser = new Papa.Parser({ delimiter, newline: '\r' });
  }

  /** The end of a piece waits for the next. */
  take(piece: string, isLast: boolean): Row[] {
    const text = this.rest + piece;
    // A \r at the very end may be the first half of a line break.
    const whole = isLast ? text : text.replace(/\r+$/, '');
    const lines = whole.replace(/\r+\n?/g, '\n').split('\n');
    const end = isLast ? lines.length : lines.length - 1;
    const rows: Row[] = [];
    let at = 0;
    while (at < end) {
      let [record, span] = [lines[at], 1];
      const isTidy = !this.untidy.test(record);
      if (!isTidy && hasOpenQuote(record) && /(?:^|[,;|\t ])"[^"]*(?:""[^"]*)*$/.test(record)) {
        const next = lines.slice(at + 1, Math.min(at + 1 + MOST_BREAKS, end));
        span += next.findIndex(hasOpenQuote) + 1;
        if (span === 1 && !isLast && at + MOST_BREAKS >= end) break;
        record = lines.slice(at, at + span).join('\n');
      }
      const cells = isTidy ? record.split(this.delimiter) : this.cellsOf(record);
      rows.push({ line: this.line + at, cells });
      at += span;
    }
    this.line += at;
    this.rest = lines.slice(at).join('\n') + text.slice(whole.length);
    if (this.rest.length > LONGEST_LINE) throw lineError(this.line, 'is too long for a row');
    return rows.filter(hasContent);
  }

  private cellsOf(record: string): string[] {
    const tight = this.delimiter === ' ' ? record.trim().replace(/[ \t]+/g, ' ') : record;
    if (!tight.includes('"')) return tight.split(this.delimiter).map(cleaned);
    const parsed: unknown = this.parser.parse(tight.replace(/([,;|\t]) +"/g, '$1"'), 0, false);
    return ((parsed as Papa.ParseResult<string[]>).data.at(0) ?? []).map(cleaned);
  }
}

/**
 * The delimiter under which a line near the top has the most headings. Where none are known, it is
 * the one that makes the most rows of a date and numbers, or else of numbers alone.
 */
function findDelimiter(sample: string, { countHeadings }: SheetOptions): string {
  const top = sample.split('\n', countHeadings ? HEADING_LINES : SAMPLE_ROWS).join('\n');
  const tables = DELIMITERS.map((delimiter) => new RowSplitter(delimiter).take(top, true));
  if (countHeadings) {
    const counts = tables.map((rows) => Math.max(0, ...rows.map(countHeadings)));
    // A space parts the words of a heading too, so it counts only where nothing else finds one.
    return DELIMITERS[counts.indexOf(Math.max(...counts.slice(0, -1)) || Math.max(...counts))];
  }
  const scores = tables.map((table) => {
    const rows = table.filter(({ cells }) => cells.length > 1 && cells.some(isNumeric));
    return rows.filter(({ cells }) => cells.some(isDate)).length * SAMPLE_ROWS + rows.length;
  });
  return DELIMITERS[scores.findIndex((score) => score >= 0.8 * Math.max(...scores))];
}

/** `head` is the start of the file, or all of it, and settles the encoding and the delimiter. */
export async function* csvPieces(
  head: Buffer,
  pieces: AsyncIterable<Buffer> | Iterable<Buffer>,
  options: SheetOptions,
): AsyncGenerator<Sheet> {
  const { text, encoding, warnings } = decodeTable(head, options.encoding);
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const delimiter = options.delimiter ?? findDelimiter(sample, options);
  const sheet = { delimiter, encoding, warnings, quotesNumbers: /"\d{1,3}\.\d{3}"/.test(sample) };
  const splitter = new RowSplitter(delimiter);
  const decoder = iconv.getDecoder(encoding);
  for await (const piece of pieces) {
    yield { ...sheet, rows: splitter.take(decoder.write(piece), false) };
  }
  yield { ...sheet, rows: splitter.take(decoder.end() ?? '', true) };
}
