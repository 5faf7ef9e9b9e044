// Other ways to show a table, which the page and the exports share.
import type { CaseDescription, Fact, Table } from './table.ts';

/** Past this, the cases are described by the first. */
const MOST_SENTENCES = 4;

export const CASE_PARTS = ['terms', 'market'] as const;

/** The cases' terms or their markets, said once where they all share them. */
export function partSentences(
  cases: CaseDescription[],
  part: (typeof CASE_PARTS)[number],
): string[] {
  const distinct = new Set(cases.map((one) => one[part]));
  if (distinct.size <= 1) return [...distinct];
  const sentences = cases.map((one) => `[${one.label}] ${one[part]}`);
  if (cases.length <= MOST_SENTENCES) return sentences;
  return [`${sentences[0]} The other ${cases.length - 1} cases vary the ${part}.`];
}

export function caseSentences(cases: CaseDescription[] = []): string[] {
  return CASE_PARTS.flatMap((part) => partSentences(cases, part));
}

export function factText({ name, text, detail = '' }: Fact): string {
  return `${name}: ${text} ${detail}`.trim();
}

export function withoutEmptyColumns(table: Table): Table {
  const kept = table.columns.map((_, c) => table.rows.some(({ cells }) => cells[c].text !== ''));
  if (!kept.includes(true)) return table;
  return {
    ...table,
    columns: table.columns.filter((_, c) => kept[c]),
    rows: table.rows.map((row) => ({ ...row, cells: row.cells.filter((_, c) => kept[c]) })),
  };
}

/**
 * One of the paper's tables in the paper's own columns. Each published row goes beneath the
 * computed one, and a row with nothing in it yet is left out.
 */
export function publishedBeneath(table: Table): Table {
  const { columns } = table;
  if (!columns.some(({ published }) => published)) return table;
  const ours = [...columns.keys()].filter((c) => !columns[c].published);
  const theirs = (c: number): number => (columns.at(c + 1)?.published ? c + 1 : -1);
  const isRun = table.rows.some(({ cells }) => ours.some((c) => cells[c].text !== ''));
  const labelOf = (c: number): string => {
    const own = columns[c].label;
    const printed = columns[theirs(c)]?.label.replace(/ published$/, '') ?? own;
    return isRun && printed !== own ? `${own} (published: ${printed})` : printed;
  };
  const rows = table.rows.flatMap(({ headers, cells }) => [
    { headers: [...headers, 'computed'], cells: ours.map((c) => cells[c]) },
    {
      headers: [...headers, 'published'],
      cells: ours.map((c) => cells[theirs(c)] ?? { kind: 'text', value: null, text: '' }),
    },
  ]);
  const filled = rows.filter(({ cells }) => cells.some(({ text }) => text !== ''));
  const stacked = { ...table, columns: ours.map((c) => ({ ...columns[c], label: labelOf(c) })) };
  if (isRun) return { ...stacked, headings: [...table.headings, 'Source'], rows: filled };
  return withoutEmptyColumns({
    ...stacked,
    title: `${table.title}, as published`,
    rows: filled.map(({ headers, cells }) => ({ headers: headers.slice(0, -1), cells })),
  });
}
