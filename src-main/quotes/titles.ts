// What the lines above a table say of its market.
import {
  isNumeric,
  parseFraction,
  parseNumber,
  readNumber,
} from '../../src-shared/input/numbers.ts';
import type { Entry, Row } from '../sheets/sheet.ts';
import type { Reading } from './reading.ts';
import { dateWithin } from './written-times.ts';

interface Dated {
  line: number;
  date: Entry;
}

export interface Titles {
  text: string;
  spot?: number;
  rate?: number;
  yield?: number;
  date?: Dated;
  expiry?: Dated;
}

const SPOT =
  /\b(?:spot(?: price| level| ref)?|last(?: price)?|underlying(?: price| value| level)?|index level|ref(?:erence)? price)\b[ :=\t]*\p{Sc}?(\d[\d.,']*)(?![\d.,']*[-/:%])/iu;
const RATE = /\brate[ :=\t]+(-?\d+(?:[.,]\d+)? ?%)/i;
const YIELD = /\b(?:yield|dividends?)[ :=\t]+(-?\d+(?:[.,]\d+)? ?%)/i;
const EXPIRY = /\b(?:expir\w*|maturity)(?: date)?[ :=\t]+(.*)/i;

function amountIn(written: Entry, hasDecimalComma: boolean): number | undefined {
  const text = String(written).replace(/[.,]$/, '');
  const amount = parseNumber(text, hasDecimalComma ? ',' : '.');
  return amount !== undefined && amount > 0 ? amount : undefined;
}

/** It settles the date, and gives the reading any rate and yield that its options lack. */
export function readTitles(reading: Reading, rows: Row[]): Titles {
  const { hasDecimalComma, options } = reading;
  const lines = rows.map(({ cells }) => cells.filter((cell) => cell !== '').join('\t'));
  const titles: Titles = { text: lines.join('\n') };
  rows.forEach(({ line, cells }, k) => {
    // The comma of "January 4, 2027" parts two cells, unless it is quoted.
    const text = lines[k].slice(0, 1000).replace(/(?<=\p{L}{3} \d\d?)\t(?=\d{4})/u, ' ');
    const expiry = dateWithin(EXPIRY.exec(text)?.[1] ?? '');
    const date = dateWithin(expiry ? text.replace(expiry, '') : text);
    if (expiry) titles.expiry ??= { line, date: expiry };
    if (date) titles.date ??= { line, date };
    titles.spot ??= amountIn(SPOT.exec(text)?.[1] ?? '', hasDecimalComma);
    titles.rate ??= parseFraction(RATE.exec(text)?.[1] ?? '');
    titles.yield ??= parseFraction(YIELD.exec(text)?.[1] ?? '');
    // Cboe's older form: "IDX (Example Index),2480.00,-3.10".
    const [name, level = '', change = ''] = cells;
    const isNameAndLevel = !isNumeric(name) && isNumeric(change) && readNumber(level, '.') !== 0;
    if (k === 0 && isNameAndLevel) titles.spot ??= amountIn(level, hasDecimalComma);
  });
  options.rate ??= titles.rate;
  options.yield ??= titles.yield;
  reading.settleDate(titles.date);
  return titles;
}
