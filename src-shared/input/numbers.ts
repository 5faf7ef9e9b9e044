// The one parser of numbers: as people type them, and as spreadsheets and data vendors write them.

export type DecimalMark = '.' | ',';

const LONGEST_NUMBER = 100;
/** Thousands come in threes, or in India in twos before the last three. */
const SYNTAX: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}([,\s'’_])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?=,?\d)(?:\d*|[1-9]\d{0,2}([.\s'’_])\d{3}(?:\1\d{3})*)(?:,\d*)?(?:e[+-]?\d+)?$/i,
};
const CURRENCY =
  /^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}) ?| ?(?:\p{Sc}|[A-Z]{3}|[円元원]|zł|kr\.?|руб\.?)$/u;
/** A percent sign, the K of 12.5K, or one of Eurostat's flags, such as p for provisional. */
const SUFFIX = / ?([%KMB万亿])$| [bdeprsu]{1,2}$/;
const POWERS: Partial<Record<string, number>> = { '%': -2, K: 3, M: 6, B: 9, 万: 4, 亿: 8 };
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const GAP =
  /^(?:|[-–—.?…]+|:(?: [a-z]+)?|#.*|<?n\.?\/?a\.?>?|nan|nat|n\/?d|null|nil|none|missing|\\N)$/i;

/** The number as JavaScript writes one, with a decimal point and no thousands separator. */
function digitsOf(written: string, mark: DecimalMark): string | undefined {
  if (written.length > LONGEST_NUMBER) return undefined;
  const text = written.normalize('NFKC').replace(/[−–]/g, '-');
  if (!SYNTAX[mark].test(text)) return undefined;
  return text.replace(mark === '.' ? /[,\s'’_]/g : /[.\s'’_]/g, '').replace(',', '.');
}

/** Moves the exponent, as dividing would make 0.7% and 0.007 differ in the last bit. */
function shifted(digits: string | undefined, power: number): number | undefined {
  if (digits === undefined) return undefined;
  const [mantissa, exponent = '0'] = digits.split(/e/i);
  const value = Number(`${mantissa}e${Number(exponent) + power}`);
  return Number.isFinite(value) ? value : undefined;
}

/** A lone point is a decimal one. But 1,234 is over a thousand in London, and about one in Paris. */
function typedDigits(text: string, mark?: DecimalMark): string | undefined {
  const [withPoint, withComma] = [digitsOf(text.trim(), '.'), digitsOf(text.trim(), ',')];
  if (withPoint === undefined || withComma === undefined) return withPoint ?? withComma;
  if (mark === ',') return withComma;
  return mark === undefined && text.includes(',') ? undefined : withPoint;
}

/** Reads 60, 1e7, 0,25, 1 000 or 1,234.5. The ambiguous 1,234 is read only if `mark` is given. */
export function parseNumber(text: string, mark?: DecimalMark): number | undefined {
  return shifted(typedDigits(text, mark), 0);
}

/** Reads a vol, rate, yield, weight or correlation: "20%" and "0.2" give the same number. */
export function parseFraction(text: string, mark?: DecimalMark): number | undefined {
  const digits = text.replace(/%\s*$/, '');
  return shifted(typedDigits(digits, mark), digits === text ? 0 : -2);
}

/** 20 as 0.2, with no trace of binary rounding. */
export const fromPercent = (percent: number): number => shifted(String(percent), -2) ?? NaN;

/** 0.2 as "20%", with no trace of binary rounding. */
export function formatPercent(fraction: number): string {
  return `${Number((fraction * 100).toPrecision(14))}%`;
}

/** A cell's number with a decimal point, and with no currency or thousands separator. */
export function bareNumber(written: string, mark: DecimalMark): string | undefined {
  return digitsOf(written.normalize('NFKC').replace(CURRENCY, ''), mark);
}

/** What one number says of the mark: 12.5 and 1.234,5 settle it, 1,234 fits either, 12 says nothing. */
export function markShownBy(written: string): DecimalMark | 'either' | undefined {
  const [withPoint, withComma] = [readNumber(written, '.'), readNumber(written, ',')];
  if (withPoint === withComma) return undefined;
  if (withPoint === undefined) return ',';
  return withComma === undefined ? '.' : 'either';
}

/**
 * Up to 15 digits and one mark, as nearly every cell of a large file is. Anything else is NaN.
 * Both sides of the division are exact, so it rounds as `Number` does.
 */
function readPlain(text: string, mark: DecimalMark): number {
  if (text.length >= POWERS_OF_TEN.length) return NaN;
  const markCode = mark.charCodeAt(0);
  let digits = 0;
  let markAt = -1;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 48 && code <= 57) digits = 10 * digits + (code - 48);
    else if (code === markCode && markAt < 0 && i > 0) markAt = i;
    else return NaN;
  }
  return markAt < 0 ? digits : digits / POWERS_OF_TEN[text.length - 1 - markAt];
}

/** A table's cell, under its column's mark: $5 is 5, 20% is 0.2, 1.5K is 1500 and (3) is -3. */
export function readNumber(cell: string | number, mark: DecimalMark): number | undefined {
  if (typeof cell === 'number') return cell;
  if (cell === '') return undefined;
  const plain = readPlain(cell, mark);
  if (!Number.isNaN(plain)) return plain;
  if (mark === '.' && /^-?\d+\.\d+$/.test(cell)) return Number(cell);
  if (!/\p{Nd}/u.test(cell)) return undefined;
  const signed = cell.replace(/^\((.*)\)$/, '-$1');
  const whole = bareNumber(signed, mark);
  if (whole !== undefined) return shifted(whole, 0);
  const suffix = SUFFIX.exec(signed);
  if (!suffix) return undefined;
  return shifted(bareNumber(signed.slice(0, suffix.index), mark), POWERS[suffix[1]] ?? 0);
}

export function isNumeric(cell: string | number): boolean {
  return (readNumber(cell, '.') ?? readNumber(cell, ',')) !== undefined;
}

/** Whether this is one of the ways in which data sources write "no value". */
export function isGap(cell: string | number): boolean {
  return typeof cell === 'string' && GAP.test(cell);
}
