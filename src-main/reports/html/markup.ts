// The pieces of a report. Users' text reaches the page through `escaped` alone.
import type { Cell, Fact, Table } from '../../../src-shared/api/table.ts';
import { columnWidths, groupSpans, headingWidths, mergedHeaders } from '../text-layout.ts';
import { splitColumns, startsBlock } from '../text-layout.ts';
import { escaped } from './entities.ts';

/** The characters across a printed page, and those between two columns. */
const PAGE_WIDTH = 106;
const GAP = 2;
/** A table with more rows than this may break across pages. */
const SHORT_ROWS = 24;

export function element(name: string, text: string, kind?: string): string {
  return `<${name}${kind ? ` class="${kind}"` : ''}>${escaped(text)}</${name}>`;
}

/** Nothing when there is nothing to put in it. */
export function around(name: string, parts: string[], kind?: string): string {
  const inner = parts.filter(Boolean).join('\n');
  return inner && `<${name}${kind ? ` class="${kind}"` : ''}>\n${inner}\n</${name}>`;
}

export function section(title: string, parts: string[]): string {
  return parts.some(Boolean) ? around('section', [element('h2', title), ...parts]) : '';
}

export function list(items: string[], kind: 'notes' | 'warnings'): string {
  return around(
    'ul',
    items.map((item) => element('li', item)),
    kind,
  );
}

export function factList(facts: Fact[], kind = 'facts'): string {
  const entries = facts.map(
    ({ name, text, detail }) =>
      `<div>${element('dt', name)}<dd>${escaped(text)}${detail ? ` ${element('small', detail)}` : ''}</dd></div>`,
  );
  return around('dl', entries, kind);
}

function cellMarkup({ text, kind, best, published }: Cell): string {
  return element(
    'td',
    text,
    [kind, kind === 'text' && text.length > 12 && 'long', best && 'best', published && 'published']
      .filter(Boolean)
      .join(' '),
  );
}

function panelMarkup(panel: Table, caption: string): string {
  const { headings, columns, rows } = panel;
  const spans = groupSpans(columns);
  const groups = spans.map(
    ({ group, count }) =>
      `<th colspan="${count}"${group && ' class="group"'}>${escaped(group)}</th>`,
  );
  const headers = mergedHeaders(panel);
  const head = [
    spans.some(({ group }) => group)
      ? `<tr><td colspan="${headings.length}"></td>${groups.join('')}</tr>`
      : '',
    `<tr>${headings.map((text) => element('th', text, 'label')).join('')}${columns.map(({ label }) => element('th', label)).join('')}</tr>`,
  ];
  // The lines of one quantity stay on one page, so that none loses its heading.
  const blocks: string[][] = [];
  rows.forEach(({ cells }, r) => {
    if (r === 0 || startsBlock(panel, r)) blocks.push([]);
    const labels = headers[r].map((text) =>
      element('th', text, text.length > 20 ? 'label long' : 'label'),
    );
    blocks[blocks.length - 1].push(`<tr>${labels.join('')}${cells.map(cellMarkup).join('')}</tr>`);
  });
  const bodies = blocks.map((block) =>
    around('tbody', block, block.length <= SHORT_ROWS ? 'whole' : undefined),
  );
  return around(
    'table',
    [caption && element('caption', caption), around('thead', head), ...bodies],
    rows.length <= SHORT_ROWS ? 'whole' : undefined,
  );
}

/** A table that is wider than a page comes in panels, one below another. */
export function tableMarkup(table: Table | undefined, caption = table?.title ?? ''): string {
  if (!table) return '';
  const withGaps = (widths: number[]): number[] => widths.map((width) => width + GAP);
  const room = withGaps(headingWidths(table)).reduce((left, width) => left - width, PAGE_WIDTH);
  const panels = splitColumns(table, withGaps(columnWidths(table)), room);
  const markup = panels.map((panel, i) =>
    panelMarkup(panel, i === 0 ? caption : `${table.title}, continued`),
  );
  return around('div', [...markup, list(table.notes, 'notes')], 'table');
}

const STYLE = `
@page { size: A4; margin: 16mm 14mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; color: #5f6979; } }
html { background: #fff; color: #1c2330; font: 14px/1.45 system-ui, sans-serif; print-color-adjust: exact; }
body { max-width: 66rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.2; }
h2 { margin: 1.8rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1.5px solid #2b5fb8; font-size: 1.25rem; }
h3 { margin: 1.2rem 0 0.3rem; font-size: 1.05rem; }
h1, h2, h3, caption { break-after: avoid; }
p { margin: 0.4rem 0; white-space: pre-line; }
.muted, .notes, dt, small, .stderr, .seconds { color: #5f6979; }
.notes { margin: 0.3rem 0; padding-left: 1.1rem; font-size: 0.85rem; }
.warnings { padding: 0.5rem 0.8rem 0.5rem 1.8rem; border-left: 3px solid #96600a; background: #fdf6e7; }
dl { display: flex; flex-wrap: wrap; gap: 0.4rem 1.8rem; margin: 0.7rem 0; break-inside: avoid; }
dt { font-size: 0.85rem; }
dd { margin: 0; font-weight: 600; }
small { font-size: 0.85rem; font-weight: 400; }
.answer dd { font-size: 1.6rem; line-height: 1.2; }
.table { margin: 0.8rem 0; overflow-x: auto; }
table { min-width: 50%; margin-bottom: 0.5rem; border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
caption, figcaption { padding-bottom: 0.2rem; font-size: 0.95rem; font-weight: 600; text-align: left; }
th, td { padding: 0.08rem 0.45rem; text-align: right; vertical-align: top; }
td:not(.long), tbody th:not(.long) { white-space: nowrap; }
thead th { vertical-align: bottom; }
thead { background: #f1f3f7; }
tbody { border-bottom: 1px solid #c9ced8; }
tbody th { font-weight: 400; }
.group { border-bottom: 1px solid #c9ced8; border-left: 4px solid #f1f3f7; text-align: center; }
.label, .prose td, .prose th { text-align: left; }
.best { font-weight: 700; }
.published { font-style: italic; }
.whole, figure, tr, li { break-inside: avoid; }
.charts { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0.2rem 1.2rem; margin: 0.8rem 0; }
.of-3 { grid-template-columns: repeat(3, minmax(0, 1fr)); }
figure { margin: 0; }
svg { display: block; width: 100%; height: auto; }
.legend { grid-column: 1 / -1; justify-content: center; display: flex; flex-wrap: wrap; gap: 0 0.8rem; font-size: 0.8rem; }
pre { padding: 0.6rem; background: #f1f3f7; font-size: 0.75rem; white-space: pre-wrap; overflow-wrap: anywhere; }
article + article { margin-top: 3rem; break-before: page; }
@media print { html { font-size: 9.5pt; } body { margin: 0; padding: 0; } .table { overflow: visible; } }
`;

/** The policy holds a reader's browser to what the file promises: it runs and fetches nothing. */
export function page(title: string, articles: string[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element('title', title)}
<style>${STYLE}</style>
</head>
<body>
${articles.join('\n')}
</body>
</html>
`;
}
