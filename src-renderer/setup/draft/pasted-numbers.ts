import { bareNumber, markShownBy, type DecimalMark } from '../../../src-shared/input/numbers.ts';
import { inOneUnit, readBox, type BoxKind } from '../../controls/box-reading.ts';

export const HEADINGS_ALONE = 'Only headings were pasted. Copy the rows under them too.';

const PERCENT_SIGN = /\s*%$/;

/** The one decimal mark that these cells show, if they show one. */
export function markOf(cells: string[]): DecimalMark | undefined {
  const shown = new Set(cells.map((text) => markShownBy(text.replace(PERCENT_SIGN, ''))));
  if (shown.has('.') === shown.has(',')) return undefined;
  return shown.has('.') ? '.' : ',';
}

/**
 * A column's numbers with a decimal point and no separators. Beside 4,950.1, the cell 5,900 is 5900.
 * A column that shows no mark takes `otherwise`. With none, 5,900 is read as if typed.
 */
function settledColumn(cells: string[], otherwise: DecimalMark | undefined): string[] {
  const mark = markOf(cells) ?? otherwise;
  return cells.map((text) => {
    const digits = text.replace(PERCENT_SIGN, '');
    const shown = markShownBy(digits);
    const own = shown === 'either' ? mark : (shown ?? '.');
    const bare = own && bareNumber(digits, own);
    return bare ? bare + (digits === text ? '' : '%') : text;
  });
}

/** A column as its boxes will show it, all in one unit. `notes` tell of a unit that was only likely. */
export function pastedColumn(
  label: string,
  kind: BoxKind | undefined,
  cells: string[],
  mark?: DecimalMark,
): { texts: string[]; notes: string[] } {
  if (kind === undefined || kind === 'date' || kind === 'time') return { texts: cells, notes: [] };
  const settled = settledColumn(cells, mark);
  const [certain, likely] = [false, true].map((leans) => inOneUnit(kind, settled, leans));
  return {
    texts: likely.map((text) => readBox(kind, text)?.shown ?? text),
    notes: String(certain) === String(likely) ? [] : [`The column ${label} was read in percent.`],
  };
}
