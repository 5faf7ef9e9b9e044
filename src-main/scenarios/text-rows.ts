// The rows of a text file of any length, a piece at a time.
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { InputError } from '../../src-shared/input/input-error.ts';
import { decodeTable } from '../price-history/encoding.ts';
import { cleaned, hasContent, lineError, type Row, type Sheet } from '../price-history/sheet.ts';

const DELIMITERS = ['\t', ';', '|', ',', ' '];
/** The headings must stand within this many lines of the top. */
export const HEADING_LINES = 50;
const LONGEST_LINE = 2 ** 22;
/** A quoted cell may hold this many line breaks. Past that, its quote is taken for a stray one. */
const MOST_BREAKS = 20;

/** What `cleaned` would change, or what calls for a real CSV parser. */
const UNTIDY = /[^\t\n!#-&(-<>-~]/;

function cellsOf(line: string, delimiter: string): string[] {
  const tight = delimiter === ' ' ? line.trim().replace(/[ \t]+/g, ' ') : line;
  if (!tight.includes('"')) return tight.split(delimiter).map(cleaned);
  const config = { delimiter, newline: '\r' as const };
  const { data } = Papa.parse<string[]>(tight.replace(/([,;|\t]) +"/g, '$1"'), config);
  return (data.at(0) ?? []).map(cleaned);
}

const hasOpenQuote = (text: string): boolean => text.split('"').length % 2 === 0;

/** Turns text into rows. The end of a piece waits for the next. */
class RowSplitter {
  private readonly delimiter: string;
  private rest = '';
  private line = 1;

  constructor(delimiter: string) {
    this.delimiter = delimiter;
  }

  take(piece: string, isLast: boolean): Row[] {
    const { delimiter } = this;
    const text = this.rest + piece;
    // A \r at the very end may be the first half of a line break.
    const whole = isLast ? text : text.replace(/\r+$/, '');
    const lines = whole.replace(/\r+\n?/g, '\n').split('\n');
    const end = isLast ? lines.length : lines.length - 1;
    const rows: Row[] = [];
    let at = 0;
    while (at < end) {
      let span = 1;
      const isTidy = delimiter !== ' ' && !UNTIDY.test(lines[at]);
      if (!isTidy && hasOpenQuote(lines[at])) {
        const closing = lines
          .slice(at + 1, Math.min(at + 1 + MOST_BREAKS, end))
          .findIndex(hasOpenQuote);
        if (closing < 0 && !isLast && at + MOST_BREAKS >= end) break;
        const opensCell = /(?:^|[,;|\t ])"[^"]*(?:""[^"]*)*$/.test(lines[at]);
        if (closing >= 0 && opensCell) span += closing + 1;
      }
      const cells = isTidy
        ? lines[at].split(delimiter)
        : cellsOf(lines.slice(at, at + span).join('\n'), delimiter);
      rows.push({ line: this.line + at, cells });
      at += span;
    }
    this.line += at;
    this.rest = lines.slice(at).join('\n') + text.slice(whole.length);
    if (this.rest.length > LONGEST_LINE) throw lineError(this.line, 'is too long for a row');
    return rows.filter(hasContent);
  }
}

/** The delimiter under which a line near the top has the most headings. */
function findDelimiter(text: string, score: (row: Row) => number): string {
  const lines = text.split('\n', HEADING_LINES).map((line) => line.slice(0, 200_000));
  const scores = DELIMITERS.map((delimiter) =>
    Math.max(...lines.map((line) => score({ line: 0, cells: cellsOf(line, delimiter) }))),
  );
  // A space parts the words of a heading too, so it comes last, and only when it finds more.
  const best = Math.max(...scores.slice(0, -1));
  return best > 0
    ? DELIMITERS[scores.indexOf(best)]
    : DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** The first piece up to its last line break, so that no character is cut in two. */
function wholeLines(head: Buffer): Buffer {
  const end = head.lastIndexOf(0x0a);
  return end < 1024 || head.includes(0) ? head : head.subarray(0, end + 1);
}

/** The first piece settles the encoding and the delimiter. */
export async function* textRows(
  head: Buffer,
  others: AsyncIterable<Buffer>,
  given: { encoding?: string; score: (row: Row) => number },
): AsyncGenerator<Sheet> {
  if (head.length === 0) throw new InputError('file', 'is empty');
  const { text, encoding, warnings } = decodeTable(wholeLines(head), given.encoding);
  const delimiter = findDelimiter(text, given.score);
  const splitter = new RowSplitter(delimiter);
  const decoder = iconv.getDecoder(encoding);
  const sheet = { delimiter, encoding, warnings };
  yield { ...sheet, rows: splitter.take(decoder.write(head), false) };
  for await (const piece of others) {
    yield { ...sheet, rows: splitter.take(decoder.write(piece), false) };
  }
  yield { ...sheet, rows: splitter.take(decoder.end() ?? '', true) };
}
