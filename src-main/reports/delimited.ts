import Papa from 'papaparse';
import type { Cell, Table, TableColumn, TableRow } from '../../src-shared/api/table.ts';
import { CASE_PARTS, partSentences } from '../../src-shared/api/table-views.ts';
import { fullLabel, oneLine } from './text-layout.ts';

/** A leading apostrophe keeps a spreadsheet from running text as a formula. */
export function asText(text: string): string {
  const line = oneLine(text);
  return /^\s*[=+\-@]/.test(line) ? `'${line}` : line;
}

const field = ({ value, text }: Cell): number | string => value ?? asText(text);

/** These formats have no bold and no tooltips, so a column says what those would. */
function rowNotes({ cells }: TableRow, columns: TableColumn[]): string {
  const notes = columns.flatMap((column, c) =>
    [
      cells[c].note,
      cells[c].unresolved ? 'smaller than the reference can resolve' : undefined,
    ].flatMap((text) => (text === undefined ? [] : `${fullLabel(column)}: ${text}`)),
  );
  return notes.join(' | ');
}

/** The contract and the market, on the first row of each case, or else on the table's first row. */
function descriptions({ headings, rows, cases = [] }: Table): string[][] {
  const byLabel = new Map(cases.map((one) => [one.label, one]));
  return rows.map(({ headers }, r) => {
    const isNewCase = headings[0] === 'Case' && headers[0] !== rows[r - 1]?.headers[0];
    const own = isNewCase ? byLabel.get(headers[0]) : undefined;
    if (own) return [own.terms, own.market];
    return CASE_PARTS.map((part) => (r === 0 ? partSentences(cases, part).join(' ') : ''));
  });
}

function records(table: Table): (number | string)[][] {
  const own = table.columns.filter(({ appended, trailing }) => !appended && !trailing);
  const end = table.columns.filter(({ trailing }) => !trailing).length;
  const notes = table.rows.map((row) => rowNotes(row, own));
  const hasNotes = notes.some((note) => note !== '');
  const about = descriptions(table);
  const line = <Field>(left: Field[], cells: Field[], note: Field, last: Field[]): Field[] => [
    ...left,
    ...cells.slice(0, own.length),
    ...(hasNotes ? [note] : []),
    ...cells.slice(own.length, end),
    ...(table.cases ? last : []),
    ...cells.slice(end),
  ];
  return [
    line(table.headings, table.columns.map(fullLabel), 'Notes', ['Contract', 'Market']).map(asText),
    ...table.rows.map(({ headers, cells }, r) =>
      line(headers.map(asText), cells.map(field), asText(notes[r]), about[r].map(asText)),
    ),
  ];
}

/** Numbers at full precision. One table is a plain rectangle. Several come under their titles. */
export function delimitedText(tables: Table[], delimiter: ',' | '\t'): string {
  const blocks = tables.map((table) => {
    const title = tables.length > 1 ? [[asText(table.title)]] : [];
    // Quoted, a semicolon cannot start a new field in a spreadsheet set to split there.
    const quotes = (value: unknown): boolean => String(value).includes(';') && delimiter === ',';
    return `${Papa.unparse([...title, ...records(table)], { delimiter, quotes })}\r\n`;
  });
  return blocks.join('\r\n');
}
