import { bareNumber, markShownBy, type DecimalMark } from '../../../src-shared/input/numbers.ts';

const PERCENT_SIGN = /\s*%$/;

/** The one decimal mark that these cells show, if they show one. */
export function markOf(cells: string[]): DecimalMark | undefined {
  const shown = new Set(cells.map((text) => markShownBy(text.replace(PERCENT_SIGN, ''))));
  if (shown.has('.') === shown.has(',')) return undefined;
  return shown.has('.') ? '.' : ',';
}

/**
 * A column's numbers with a decimal point and no separators. Beside 4,950.1, the cell 5,900 is 5900.
 * A column that shows no mark takes `otherwise`. With none, 5,900 stays as it is, to be refused.
 */
export function settledColumn(cells: string[], otherwise: DecimalMark | undefined): string[] {
  const mark = markOf(cells) ?? otherwise;
  return cells.map((text) => {
    const digits = text.replace(PERCENT_SIGN, '');
    const shown = markShownBy(digits);
    const own = shown === 'either' ? mark : (shown ?? '.');
    const bare = own && bareNumber(digits, own);
    return bare ? bare + (digits === text ? '' : '%') : text;
  });
}
