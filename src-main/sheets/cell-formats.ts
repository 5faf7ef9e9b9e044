// A workbook keeps a date or a percentage as a bare number. Only the cell's format tells which it is.
import { isDateFormat, isPercentFormat } from 'numfmt';
import { formatPercent } from '../../src-shared/input/numbers.ts';
import type { Entry } from './sheet.ts';

/** From a cell's number to what the user sees, in full precision. */
export type CellFormat = (value: number) => Entry;

/** The ids that need no code: ECMA-376, part 1, 18.8.30, with its East Asian and Thai tables. */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
const BUILT_IN_PERCENTAGES = [9, 10, 67, 68];
/** The serial number of 1 January 1970, by the year from which a workbook counts. */
const EPOCHS = { 1900: 25_569, 1904: 24_107 };
/** 1 January 10000, from which on Excel shows no date. */
const SERIAL_LIMIT = 2_958_466;

/** Midnight, and parts of a second, are left out. */
export const shortIso = (text: string): string =>
  text.replace(/(?:T00:00(?::00)?)?(?:\.\d+)?Z?$/, '');

function dateText(serial: number, epoch: number): Entry {
  if (serial < 0 || serial >= SERIAL_LIMIT) return serial;
  const text = new Date(1000 * Math.round(86_400 * (serial - epoch))).toISOString();
  return serial < 1 ? text.slice(11, 19) : shortIso(text);
}

/** 1.234% could be taken for a thousand and more, and 1.2340% cannot. */
const unambiguous = (percent: string): string => percent.replace(/(?<=\.\d{3})%/, '0%');

/** Undefined if the number stands for itself, whatever currency or unit is shown beside it. */
export function cellFormat(
  id: number,
  code: string | undefined,
  firstYear: keyof typeof EPOCHS,
): CellFormat | undefined {
  const isDate =
    code === undefined
      ? BUILT_IN_DATES.some(([first, last]) => id >= first && id <= last)
      : isDateFormat(code);
  if (isDate) return (serial) => dateText(serial, EPOCHS[firstYear]);
  if (code === undefined ? BUILT_IN_PERCENTAGES.includes(id) : isPercentFormat(code))
    return (value) => unambiguous(formatPercent(value));
  // A quoted sign or letter scales nothing: 5 is shown as 5%, or as the tenor 5Y.
  if (/"\s*%\s*"|\\%/.test(code ?? '')) return (value) => unambiguous(`${value}%`);
  const unit = /^(?:0|#|General)(?:" ?|\\)([DWMY])"?$/.exec(code ?? '')?.[1];
  return unit === undefined ? undefined : (value) => `${value}${unit}`;
}
