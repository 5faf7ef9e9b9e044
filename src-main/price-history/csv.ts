import Papa from 'papaparse';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { isDate } from '../../src-shared/input/dates.ts';
import { decodeTable } from './encoding.ts';
import { isNumeric } from '../../src-shared/input/numbers.ts';
import { checkExtent, cleaned, hasContent, SAMPLE_ROWS, type Row, type Sheet } from './sheet.ts';

/** In order of preference, as a comma or a space may also stand inside a number or a date. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_CHARACTERS = 200_000;

function records(text: string, delimiter: string): string[][] {
  const tight =
    delimiter === ' '
      ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '')
      : text.replace(/([,;|\t]) +"/g, '$1"');
  const config = { delimiter, newline: '\n' as const };
  const { data, errors } = Papa.parse<string[]>(tight, config);
  // A stray quote, in a title say, must not swallow the lines after it.
  return errors.length === 0
    ? data
    : tight.split('\n').map((line) => Papa.parse<string[]>(line, config).data.at(0) ?? []);
}

function split(text: string, delimiter: string): Row[] {
  let next = 1;
  const mayBreakLines = text.includes('"');
  const rows = records(text, delimiter).map((fields): Row => {
    const line = next;
    next += mayBreakLines ? fields.join('').split('\n').length : 1;
    return { line, cells: fields.map(cleaned) };
  });
  return rows.filter(hasContent);
}

/** The delimiter that makes the most rows of a date and numbers, or else of numbers alone. */
function findDelimiter(text: string): string {
  const sample = text.slice(0, SAMPLE_CHARACTERS).split('\n', SAMPLE_ROWS).join('\n');
  const scores = DELIMITERS.map((delimiter) => {
    const rows = split(sample, delimiter).filter(
      ({ cells }) => cells.length > 1 && cells.some(isNumeric),
    );
    const dated = rows.filter(({ cells }) => cells.some(isDate));
    return dated.length * SAMPLE_ROWS + rows.length;
  });
  const best = Math.max(...scores);
  return DELIMITERS[scores.findIndex((score) => score >= 0.8 * best)];
}

/** Counts the rows and the fields before any memory is taken for them. */
function checkSize(text: string, delimiter: string): void {
  const lines = text.split('\n', LIMITS.historyRows + 1);
  let width = 0;
  for (const line of lines) {
    let fields = 1;
    for (let at = line.indexOf(delimiter); at >= 0; at = line.indexOf(delimiter, at + 1)) {
      if (delimiter !== ' ' || line[at + 1] !== ' ') fields++;
    }
    width = Math.max(width, fields);
  }
  checkExtent(lines.length, width);
}

export function readCsv(
  bytes: Uint8Array,
  given: { encoding?: string; delimiter?: string } = {},
): Sheet {
  const { text, encoding, warnings } = decodeTable(bytes, given.encoding);
  const delimiter = given.delimiter ?? findDelimiter(text);
  checkSize(text, delimiter);
  const quotesNumbers = /"\d{1,3}\.\d{3}"/.test(text.slice(0, SAMPLE_CHARACTERS));
  return { rows: split(text, delimiter), delimiter, encoding, quotesNumbers, warnings };
}
