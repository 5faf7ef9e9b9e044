import { folded } from '../../../src-shared/input/suggest.ts';
import { means, mentions, parseHeading, SURE_RANK, type Heading } from '../headings.ts';
import type { Column } from '../layout/columns.ts';
import { isGap } from '../../../src-shared/input/numbers.ts';
import { cellAt } from '../../sheets/sheet.ts';
import { median } from '../statistics.ts';
import { closeAmong, findBars } from './bars.ts';
import {
  areOneAsset,
  behaviourOf,
  isCounter,
  isFlag,
  isLikePrice,
  isReturn,
  isSmoothed,
  isVolume,
  type Behaviour,
} from './behaviour.ts';

export type Role =
  | 'price'
  | 'open'
  | 'high'
  | 'low'
  | 'volume'
  | 'return'
  | 'counter'
  | 'other field'
  | 'text'
  | 'empty';

export interface Judged {
  column: Column;
  claim: Heading;
  behaviour: Behaviour;
  role: Role;
  /** Of a price that was chosen among the fields of its asset: all of them. */
  fields?: Judged[];
}

export function groupsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(item);
  }
  return [...groups.values()];
}

const foreignLetters = (text: string): number => text.replace(/[\p{ASCII}\P{L}]/gu, '').length;

/** The role that a column has whatever stands beside it. */
function ownRole(
  { heading, index, timeline, values }: Column,
  { field, stem }: Heading,
  behaviour: Behaviour,
): Role {
  const { rows, days } = timeline;
  if (behaviour.sample.length < Math.min(rows.length, 500)) {
    const words = rows.filter((row, r) => Number.isNaN(values[r]) && !isGap(cellAt(row, index)));
    if (words.length > 3 * behaviour.sample.length) return 'text';
    if (behaviour.sample.length === 0) return 'empty';
  }
  const isCalendar = means(heading, 'year') || means(heading, 'month') || mentions(heading, 'date');
  if (isCounter(behaviour, /^\W*$|^X$/.test(heading) || mentions(heading, 'counter') || isCalendar))
    return 'counter';
  const isPercent = String(
    cellAt(rows[values.findLastIndex((value) => !Number.isNaN(value))], index),
  ).endsWith('%');
  const isPriceLike = isLikePrice(behaviour) && !isPercent;
  if (field === 'return' && !isPriceLike) return 'return';
  // Beside a unit or a window, as in "Net assets (m)" and "SMA 200", the field is all there is.
  const isBare = stem === '' || /^\d{1,3}$/.test(stem) || heading.includes(`(${stem})`);
  if (field === 'other' && (!isPriceLike || (isBare && heading.length > 5))) return 'other field';
  // "Shares" and "Vol" may be part of a fund's name. "Volume" and the foreign words for it are not.
  const isSureWord = /[vw]olum/i.test(heading) || foreignLetters(heading) > foreignLetters(stem);
  if (field === 'volume' && (!isPriceLike || isSureWord || (stem === '' && heading.length > 4)))
    return 'volume';
  if (isReturn(behaviour)) return 'return';
  if (field === 'close') return 'price';
  const steps = days.slice(-50).map((day, r, last) => day - (last[r - 1] ?? day));
  if (isVolume(behaviour, median(steps) || 1, heading !== '')) return 'volume';
  const isCode =
    behaviour.isWhole && (means(heading, 'ticker') || means(heading, 'counter')) && !isPriceLike;
  const isDatePart =
    behaviour.isWhole &&
    isCalendar &&
    (heading !== heading.toUpperCase() || !isPriceLike || means(heading, 'year'));
  return isPercent || isFlag(behaviour) || behaviour.negative >= 0.1 || isCode || isDatePart
    ? 'other field'
    : 'price';
}

const isBarField = ({ claim: { field } }: Judged): boolean =>
  field === 'open' || field === 'high' || field === 'low';

function choose(price: Judged, fields: Judged[]): void {
  for (const other of fields) {
    if (other.role === 'price' && other !== price)
      other.role = isBarField(other) ? (other.claim.field as Role) : 'other field';
  }
  price.fields = fields;
}

/** Columns whose headings differ only in the field. LOW and OPEN are also tickers, so the data must agree. */
function settleByHeadings(group: Judged[]): void {
  const prices = group.filter(({ role }) => role === 'price');
  const closes = prices.filter(({ claim }) => claim.field === 'close' || !claim.field);
  if (closes.length === 0 || prices.length < 2) return;
  // A merge may leave an adjusted close that is mostly empty.
  const fullest = Math.max(...closes.map(({ behaviour }) => behaviour.sample.length));
  const best = closes
    .filter(({ behaviour }) => behaviour.sample.length >= fullest / 2)
    .reduce((a, b) => (b.claim.rank > a.claim.rank ? b : a));
  const has = (field: string): boolean => prices.some(({ claim }) => claim.field === field);
  const isSure =
    (has('high') && has('low') && (best.claim.rank >= SURE_RANK || has('open'))) ||
    best.claim.rank >= SURE_RANK;
  const fields = group.filter((other) => {
    const isTicker =
      /^[A-Z]{1,4}$/.test(other.column.heading) && /\p{Ll}/u.test(best.column.heading);
    return (
      other.role !== 'price' ||
      other === best ||
      (isSure && !isTicker) ||
      (other.claim.field !== 'return' && areOneAsset(best.column.values, other.column.values))
    );
  });
  if (fields.filter(({ role }) => role === 'price').length > 1) choose(best, fields);
}

function settleByData(set: Judged[]): void {
  const open = set.filter(({ role, fields }) => role === 'price' && !fields?.some(isBarField));
  const judgedOf = (column: Column): Judged => open.find((one) => one.column === column)!;
  for (const { high, low, inside } of findBars(open.map(({ column }) => column))) {
    // A word for "price" may stand in every heading, beside unknown words for the fields.
    const rankOf = (column: Column): number => {
      const { field, rank } = judgedOf(column).claim;
      return field === 'close' ? rank : field ? -2 : -1;
    };
    const best = Math.max(...inside.map(rankOf));
    const likeliest = inside.filter((column) => rankOf(column) === best);
    const close = judgedOf(best >= SURE_RANK ? likeliest[0] : closeAmong(likeliest));
    judgedOf(high).role = 'high';
    judgedOf(low).role = 'low';
    if (inside.length === 2)
      judgedOf(inside.find((column) => column !== close.column)!).role = 'open';
    choose(close, [high, low, ...inside].map(judgedOf));
  }
}

/** Beside the only bar of a table, other columns are mostly figures about the same asset. */
function settleBesideBar(set: Judged[]): void {
  const prices = set.filter(({ role }) => role === 'price');
  const bars = prices.filter(({ fields }) => fields?.some(({ role }) => role === 'high'));
  if (bars.length !== 1) return;
  const [bar] = bars;
  const isUnnamed = bar.claim.field === 'close' && bar.claim.stem === '';
  for (const other of prices.filter((price) => price !== bar)) {
    const { behaviour, column } = other;
    const isOwn =
      isUnnamed ||
      !isLikePrice(behaviour) ||
      isSmoothed(behaviour) ||
      areOneAsset(bar.column.values, column.values);
    if (!isOwn) continue;
    other.role = 'other field';
    bar.fields!.push(other);
  }
}

/** Beside a lone "Close", an average or a band is no asset. */
function settleBesideClose(set: Judged[]): void {
  const prices = set.filter(({ role }) => role === 'price');
  const closes = prices.filter(({ claim }) => claim.rank >= SURE_RANK && claim.stem === '');
  if (closes.length !== 1) return;
  for (const other of prices.filter((price) => price !== closes[0])) {
    const isIndicator = other.claim.field === 'other' && other.claim.stem === '';
    if (isIndicator || isSmoothed(other.behaviour)) other.role = 'other field';
  }
}

/** Judges the columns of one ticker, or all those of a table that has no tickers. */
function settle(set: Judged[]): void {
  // Open, High, Low, Close, Open, High, Low, Close is two assets.
  const seen = new Map<string, number>();
  const groups = groupsOf(
    set,
    ({ claim, column: { heading } }) =>
      `${folded(claim.stem)}\n${seen.set(heading, (seen.get(heading) ?? 0) + 1).get(heading)}`,
  );
  groups.forEach(settleByHeadings);
  settleByData(set);
  settleBesideBar(set);
  settleBesideClose(set);
}

/** A ticker has one price. `onDoubt` hears of a choice that neither headings nor data made. */
function settleTicker(set: Judged[], onDoubt: (chosen: Judged, prices: Judged[]) => void): void {
  const prices = set.filter(({ role }) => role === 'price');
  if (prices.length === 0) return;
  const score = ({ claim, fields, behaviour }: Judged): number =>
    (claim.field === 'close' ? 2 + claim.rank : 0) +
    Number(fields !== undefined) +
    Number(isLikePrice(behaviour)) / 2;
  const best = prices.reduce((a, b) => (score(b) > score(a) ? b : a));
  if (prices.some((other) => other !== best && score(other) === score(best))) onDoubt(best, prices);
  choose(best, set);
}

/** What each column is, by its heading and by its numbers. */
export function judgeColumns(
  columns: Column[],
  onDoubt: (chosen: Judged, prices: Judged[]) => void,
): Judged[] {
  const claims = new Map<string, Heading>();
  const judged = columns.map((column): Judged => {
    const { heading } = column;
    const claim = claims.get(heading) ?? claims.set(heading, parseHeading(heading)).get(heading)!;
    const behaviour = behaviourOf(column.values);
    return { column, claim, behaviour, role: ownRole(column, claim, behaviour) };
  });
  for (const ofTicker of groupsOf(judged, ({ column }) => column.ticker)) {
    groupsOf(ofTicker, ({ column }) => column.timeline).forEach(settle);
    if (ofTicker[0].column.ticker) settleTicker(ofTicker, onDoubt);
  }
  return judged;
}
