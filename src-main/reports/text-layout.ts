import stringWidth from 'string-width';
import type { Table, TableColumn } from '../../src-shared/api/table.ts';

/** Users' text on one line, with nothing that a terminal or a typesetter would act on. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

export function widest(texts: string[]): number {
  return texts.reduce((most, text) => Math.max(most, stringWidth(text)), 0);
}

/** Lines of at most `width` columns, broken at spaces, or inside a word that is longer still. */
export function wrap(text: string, width: number): string[] {
  const whole = oneLine(text);
  if (stringWidth(whole) <= width) return [whole];
  const lines = [''];
  for (const word of whole.split(' ')) {
    const last = lines.length - 1;
    if (lines[last] !== '' && stringWidth(`${lines[last]} ${word}`) > width) lines.push('');
    else if (lines[last] !== '') lines[last] += ' ';
    for (const character of word) {
      if (stringWidth(lines[lines.length - 1] + character) > width) lines.push('');
      lines[lines.length - 1] += character;
    }
  }
  return lines;
}

/** A column's name where there is only one row of headings. */
export function fullLabel({ group, label }: TableColumn): string {
  return group === undefined ? label : `${group} ${label}`;
}

/** Runs of neighbouring columns under one heading. */
export function groupSpans(
  columns: TableColumn[],
): { group: string; start: number; count: number }[] {
  const spans: ReturnType<typeof groupSpans> = [];
  columns.forEach(({ group = '' }, start) => {
    const last = spans.at(-1);
    if (last && group !== '' && last.group === group) last.count++;
    else spans.push({ group, start, count: 1 });
  });
  return spans;
}

/** Each row's headers, blank where they repeat the row above. */
export function mergedHeaders({ rows }: Table): string[][] {
  return rows.map(({ headers }, r) => {
    const changed = r === 0 ? 0 : headers.findIndex((text, i) => text !== rows[r - 1].headers[i]);
    return headers.map((text, i) => (i < changed ? '' : text));
  });
}

/** Whether a row starts a block of several that share their first header. A rule goes above it. */
export function startsBlock({ rows }: Table, r: number): boolean {
  const [before, first, next] = [r - 1, r, r + 1].map((i) => rows.at(i)?.headers[0]);
  return (
    r > 0 && first !== before && (first === next || (r > 1 && before === rows[r - 2].headers[0]))
  );
}

/** The columns from `start` up to `end`, without the rows that are blank in all of them. */
function panelOf(table: Table, start: number, end: number | undefined): Table {
  const rows = table.rows.map((row) => ({ ...row, cells: row.cells.slice(start, end) }));
  const filled = rows.filter(({ cells }) => cells.some(({ text }) => text !== ''));
  return {
    ...table,
    columns: table.columns.slice(start, end),
    rows: filled.length > 0 ? filled : rows,
  };
}

/** A group stays whole when it can, and a published column stays beside the computed one. */
function panelStarts(table: Table, widths: number[], room: number, fill = room): number[] {
  const sum = (from: number, to: number): number =>
    widths.slice(from, to).reduce((a, b) => a + b, 0);
  const starts = [0];
  for (const { start, count } of groupSpans(table.columns)) {
    for (let c = start; c < start + count; c++) {
      const pairEnd = table.columns.at(c + 1)?.published ? c + 2 : c + 1;
      const groupEnd = c === start ? Math.max(start + count, pairEnd) : pairEnd;
      const end = [groupEnd, pairEnd].find((one) => sum(c, one) <= room) ?? c + 1;
      const open = starts[starts.length - 1];
      if (c > open && sum(open, end) > fill) starts.push(c);
    }
  }
  return starts;
}

/**
 * Splits a table that is too wide into several with the same row headers, as evenly as their number
 * allows. `widths` has one entry a column and `room` is what they may add up to.
 */
export function splitColumns(table: Table, widths: number[], room: number): Table[] {
  let starts = panelStarts(table, widths, room);
  for (let fill = room - 1; starts.length > 1 && fill > room / 2; fill--) {
    const tighter = panelStarts(table, widths, room, fill);
    if (tighter.length > starts.length) break;
    starts = tighter;
  }
  return starts.length === 1
    ? [table]
    : starts.map((start, i) => panelOf(table, start, starts.at(i + 1)));
}

const WIDEST_CELL = 30;

/** The characters that each label column needs, once long labels are wrapped. */
export function headingWidths({ headings, rows }: Table, most = WIDEST_CELL): number[] {
  return headings.map((heading, i) =>
    Math.min(
      most,
      widest([heading, ...new Set(rows.map(({ headers }) => headers[i]))].map(oneLine)),
    ),
  );
}

/** The characters that each column needs, once its label is wrapped at spaces. */
export function columnWidths({ columns, rows }: Table): number[] {
  return columns.map(({ label, group = '' }, c) => {
    const words = oneLine(`${group} ${label}`).split(' ');
    return Math.min(
      WIDEST_CELL,
      widest([...words, ...rows.map(({ cells }) => oneLine(cells[c].text))]),
    );
  });
}
