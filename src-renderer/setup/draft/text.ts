import { LIMITS } from '../../../src-shared/input/limits.ts';
import { formatPercent, parseFraction } from '../../../src-shared/input/numbers.ts';

const RANGE = /^(\S+)\s+to\s+(\S+)\s+by\s+(\S+)$/i;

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

/** As a percentage, unless that would lose a digit. */
export function percentText(value: number | undefined): string {
  if (value === undefined) return '';
  const text = formatPercent(value);
  return parseFraction(text) === value ? text : String(value);
}

/** Rewrites 0.2 as 20%, to show how it was read. */
export function settledPercent(text: string): string {
  const value = parseFraction(text);
  return value === undefined ? text : percentText(value);
}

/** Semicolons or tabs separate where there are any, which leaves the comma free to be a decimal one. */
export function splitList(text: string, otherwise = /[\s,]+/): string[] {
  const entries = text.replace(/\s+%/g, '%').split(/[;\t]/.test(text) ? /[;\t]/ : otherwise);
  return entries.map((entry) => entry.trim()).filter(Boolean);
}

/** A list, or a range such as "40 to 80 by 10". */
export function splitValues(text: string): (string | number)[] {
  const [from, to, step] =
    RANGE.exec(text.trim())
      ?.slice(1)
      .map((entry) => parseFraction(entry)) ?? [];
  if (from === undefined || to === undefined || !step) return splitList(text);
  const stride = Math.abs(step) * (to < from ? -1 : 1);
  // One past the limit is enough for the schema to refuse it.
  const length = Math.min(Math.floor((to - from) / stride + 1e-9) + 1, LIMITS.cases + 1);
  return Array.from({ length }, (_, i) => Number((from + i * stride).toFixed(12)) + 0);
}
