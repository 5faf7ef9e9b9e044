// Lists, as people type and paste them.
import { looksLikeDate } from '../../../src-shared/input/dates.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { parseFraction } from '../../../src-shared/input/numbers.ts';
import { inOneUnit, readBox, type BoxKind } from '../../controls/box-reading.ts';

const RANGE = /^(\S+)\s+to\s+(\S+)\s+by\s+(\S+)$/i;
const FIRM_SEPARATOR = /[;\t\n]/;
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;
/** 15 Mar 2027 or Mar 15, 2027, whose spaces separate nothing. */
const SPACED_DATE = /(\d{1,2}\.? \p{L}{3,}\.?,? \d{2,4}\b|\p{L}{3,}\.? \d{1,2},? \d{4}\b)/u;

export function unlessBlank(text: string | undefined): string | undefined {
  return text?.trim() || undefined;
}

export function isNumber(text: string | undefined): boolean {
  return parseFraction(text ?? '') !== undefined;
}

/** Ten million as 1e7, which is easier to count. */
export function plainText(value: unknown): string {
  if (Array.isArray(value)) {
    const separator = value.some((entry) => String(entry).includes(',')) ? '; ' : ', ';
    return value.map(plainText).join(separator);
  }
  const isRound = typeof value === 'number' && value >= 1e6 && value % 1e5 === 0;
  return isRound ? value.toExponential().replace('+', '') : String(value ?? '');
}

function splitLoosely(text: string): string[] {
  const words = text.split(/,?\s+/).filter(Boolean);
  return words.flatMap((word) => {
    // 5,200 and 1,000,000 are numbers, and 90,100,110 with no space anywhere is a list.
    const isList = words.length === 1 && /^\d+(?:,[1-9]\d*){2,}$/.test(word);
    return GROUPED.test(word) && !isList ? word : word.split(',');
  });
}

/** Semicolons, tabs or lines separate where there are any, which leaves the comma free to be a decimal one. */
export function splitList(typed: string): string[] {
  const text = typed.trim().replace(/ +%/g, '%');
  const entries = FIRM_SEPARATOR.test(text)
    ? text.split(FIRM_SEPARATOR).flatMap((line) => (/, /.test(line) ? splitList(line) : line))
    : text
        .split(SPACED_DATE)
        .flatMap((part, k) => (k % 2 && looksLikeDate(part) ? part : splitLoosely(part)));
  return entries.map((entry) => entry.trim().replace(/,$/, '')).filter(Boolean);
}

/** A list, or a range such as "40 to 80 by 10". */
export function splitValues(text: string, kind: BoxKind = 'fraction'): (string | number)[] {
  const ends = inOneUnit(kind, RANGE.exec(text.trim())?.slice(1) ?? []);
  const [from, to, step] = ends.map((entry) => readBox(kind, entry)?.value);
  if (from === undefined || to === undefined || !step) return splitList(text);
  const stride = Math.abs(step) * (to < from ? -1 : 1);
  // One past the limit is enough for the schema to refuse it.
  const length = Math.min(Math.floor((to - from) / stride + 1e-9) + 1, LIMITS.cases + 1);
  return Array.from({ length }, (_, i) => Number((from + i * stride).toFixed(12)) + 0);
}

/** The widths of a network's layers. */
export function splitWidths(text: string): string[] {
  return text.split(/[\s,;]+/).filter(Boolean);
}
