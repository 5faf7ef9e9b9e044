import stringWidth from 'string-width';
import type { Table } from '../../src-shared/api/table.ts';
import { caseSentences } from '../../src-shared/api/table-views.ts';
import { columnWidths, groupSpans, headingWidths, mergedHeaders } from './text-layout.ts';
import { splitColumns, startsBlock, wrap } from './text-layout.ts';

export interface TerminalStyle {
  /** Whether to use ANSI bold. Without it, an asterisk marks the best. */
  bold: boolean;
  /** In characters. A wider table is split into panels, one below another. */
  width?: number;
}

/** Text in a box of `width` characters. One more follows it, for the mark of the best. */
interface Box {
  text: string;
  width: number;
  align: 'left' | 'right' | 'centre';
  best?: boolean;
}

const DEFAULT_WIDTH = 120;
const NARROWEST = 40;
/** The mark and a space. */
const GAP = 2;

const embolden = (text: string): string => `\x1b[1m${text}\x1b[22m`;
const span = (widths: number[]): number => widths.reduce((sum, width) => sum + width + GAP, -GAP);

function drawBox({ width, align, best }: Box, line: string, bold: boolean): string {
  const spare = Math.max(0, width - stringWidth(line));
  const before = { left: 0, right: spare, centre: Math.floor(spare / 2) }[align];
  const marked = best === true && line !== '';
  const text = marked && bold ? embolden(line) : line;
  return ' '.repeat(before) + text + ' '.repeat(spare - before) + (marked && !bold ? '*' : ' ');
}

/** A row of boxes, on as many lines as its longest text needs. */
function drawRow(boxes: Box[], bold: boolean, anchor: 'top' | 'bottom' = 'top'): string[] {
  const texts = boxes.map(({ text, width }) => wrap(text, width));
  const height = Math.max(...texts.map(({ length }) => length));
  return Array.from({ length: height }, (_, line) =>
    boxes
      .map((box, i) => {
        const offset = anchor === 'top' ? 0 : height - texts[i].length;
        return drawBox(box, texts[i][line - offset] ?? '', bold);
      })
      .join(' ')
      .trimEnd(),
  );
}

function drawPanel(panel: Table, left: number[], room: number, bold: boolean): string[] {
  const least = columnWidths(panel);
  // A heading is broken only where the room is short.
  const whole = least.map((width, c) => Math.max(width, stringWidth(panel.columns[c].label)));
  const widths = span([...left, ...whole]) < room ? whole : least;
  const labels = (texts: string[]): Box[] =>
    left.map((width, i) => ({ text: texts[i] ?? '', width, align: 'left' }));
  const rule = (stroke: string): string => stroke.repeat(span([...left, ...widths]));
  const groups = groupSpans(panel.columns).map(({ group, start, count }): Box => {
    const width = span(widths.slice(start, start + count));
    return { text: group, width, align: count > 1 ? 'centre' : 'right' };
  });
  const underlines = groups.map((box) => ({ ...box, text: box.text && '─'.repeat(box.width) }));
  const titles = panel.columns.map(({ label }, c): Box => ({
    text: label,
    width: widths[c],
    align: 'right',
  }));
  const headers = mergedHeaders(panel);
  return [
    ...(groups.some(({ text }) => text !== '')
      ? [groups, underlines].flatMap((boxes) => drawRow([...labels([]), ...boxes], bold, 'bottom'))
      : []),
    ...drawRow([...labels(panel.headings), ...titles], bold, 'bottom'),
    rule('─'),
    ...panel.rows.flatMap(({ cells }, r) => {
      const boxes = cells.map(({ text, best }, c): Box => ({
        text,
        best,
        width: widths[c],
        align: 'right',
      }));
      const lines = drawRow([...labels(headers[r]), ...boxes], bold);
      return startsBlock(panel, r) ? [rule('┈'), ...lines] : lines;
    }),
    '',
  ];
}

/** The table as aligned text, with no final line end. `lead` follows its title and terms. */
export function terminalTable(table: Table, style: TerminalStyle, lead: string[] = []): string {
  const { bold } = style;
  const width = Math.max(NARROWEST, style.width ?? DEFAULT_WIDTH);
  const left = headingWidths(table, Math.floor(width / 4));
  const widths = columnWidths(table).map((column) => column + GAP);
  const panels = splitColumns(table, widths, width - span(left) - 1);
  const hasBest = table.rows.some(({ cells }) => cells.some(({ best }) => best));
  const legend = hasBest ? [bold ? 'The best is in bold.' : '* marks the best.'] : [];
  return [
    ...wrap(table.title, width).map((line) => (bold ? embolden(line) : line)),
    ...[...caseSentences(table.cases), ...lead].flatMap((text) => wrap(text, width)),
    '',
    ...panels.flatMap((panel) => drawPanel(panel, left, width, bold)),
    ...[...legend, ...table.notes].flatMap((note) => wrap(note, width - 2).join('\n  ')),
  ]
    .join('\n')
    .trimEnd();
}
