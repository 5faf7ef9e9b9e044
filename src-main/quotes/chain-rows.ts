// From the rows of a chain to its options: those of one day and one underlying, each once.
import { someOf } from '../../src-shared/api/price-history.ts';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import type { Right } from '../../src-shared/finance/problem.ts';
import { parseDate, timeOfDay } from '../../src-shared/input/dates.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { isNumeric } from '../../src-shared/input/numbers.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { cellAt, type Entry, type Row } from '../sheets/sheet.ts';
import { rightUnder, type ChainLayout, type Side, type ValueRole } from './chain-columns.ts';
import { rightIn, wordsOf } from './headings.ts';
import type { Reading } from './reading.ts';
import { median } from './robust.ts';
import { symbolTerms } from './symbols.ts';
import type { Titles } from './titles.ts';
import { drop, kept, volsIn, type Terms } from './vol-quotes.ts';
import { dateWithin, tenorIn } from './written-times.ts';

/** A value is undefined where its cell is empty, and NaN where it holds text. */
export interface Listed
  extends Terms, Partial<Record<ValueRole | 'spot' | 'underlying' | 'forward', number>> {
  root: string;
  /** Seconds since midnight. */
  clock: number;
  isCrypto?: boolean;
  style: string;
}

/** The value that most of the rows give. */
export function usual(
  listed: Listed[],
  key: 'spot' | 'underlying' | 'forward',
): number | undefined {
  return median(listed.flatMap((one) => (one[key]! > 0 ? one[key]! : []))) || undefined;
}

/** The rows of the day of the quotes. Yahoo's files show that day only by their latest trade. */
function rowsOfTheDay(
  reading: Reading,
  { body, sides: [side] }: ChainLayout,
  titles: Titles,
): Row[] {
  if (side.date !== undefined) return reading.rowsOfOneDay(body, side.date);
  const { traded } = side;
  if (traded === undefined || (reading.options.date ?? titles.date)) return body;
  const dates = reading.dates(body.map((row) => ({ line: row.line, date: cellAt(row, traded) })));
  const date = dates.filter(Boolean).sort().at(-1);
  if (date) {
    reading.settleDate({ line: 0, date });
    reading.warn(
      `The file has no date, so that of its latest trade, ${date}, was taken. Set --date.`,
    );
  }
  return body;
}

/** Of a file that holds one expiry, and has no column for it. */
function soleExpiry(reading: Reading, titles: Titles): Time {
  const { expiry } = reading.options;
  if (expiry !== undefined) {
    const time =
      isNumeric(expiry) && Number(expiry) < 100
        ? Number(expiry)
        : (tenorIn(expiry) ?? parseDate(String(expiry)));
    if (time !== undefined) return time;
    throw new InputError('expiry', `must be a date, a tenor or years, not ${quoted(expiry)}`);
  }
  const named = dateWithin(reading.name);
  const [date] = reading.dates([titles.expiry ?? { line: 0, date: named ?? '' }]);
  if (!date) throw new InputError('expiry', 'the file names no expiry. Set --expiry');
  if (!titles.expiry)
    reading.warn(`The expiry, ${date}, is from the file's name. --expiry sets another.`);
  return date;
}

/** Of a file that holds calls alone or puts alone, and says so in its title or its name. */
function soleRight({ options, name }: Reading, titles: Titles): Right | undefined {
  const words = wordsOf(`${name} ${titles.text}`).filter((word) => word.length > 2);
  const rights = new Set(words.flatMap((word) => rightIn(word) ?? []));
  return options.right ?? (rights.size === 1 ? [...rights][0] : undefined);
}

function listedOn(
  reading: Reading,
  rows: Row[],
  header: Row,
  side: Side,
  titles: Titles,
): Listed[] {
  const cellsOf = (column: number): { row: Row; column: number }[] =>
    rows.map((row) => ({ row, column }));
  const timeColumn = side.expiry ?? (side.contract === undefined ? side.time : undefined);
  const expiries =
    timeColumn === undefined ? [] : reading.times(cellsOf(timeColumn), cellAt(header, timeColumn));
  const sole =
    (timeColumn ?? side.contract) === undefined ? soleExpiry(reading, titles) : undefined;
  const [vols, bidVols, askVols] = [side.vol, side.bidVol, side.askVol].map((column) =>
    column === undefined ? [] : volsIn(reading, cellsOf(column)),
  );
  const rightHeading = side.right === undefined ? '' : cellAt(header, side.right);
  const usualRight = side.of ?? soleRight(reading, titles);
  let above: Time | undefined;
  return rows.flatMap((row, r) => {
    const entry = (column?: number): Entry => (column === undefined ? '' : cellAt(row, column));
    const number = (column?: number): number | undefined =>
      column === undefined ? undefined : reading.number({ row, column });
    const named = symbolTerms(entry(side.contract));
    // A report writes each expiry once, on the first of its rows.
    above = expiries[r] ?? named?.expiry ?? sole ?? (entry(timeColumn) === '' ? above : undefined);
    const terms = {
      line: row.line,
      expiry: named && !parseDate(String(above)) ? named.expiry : above,
      strike: number(side.strike ?? (named ? undefined : side.moneyness)) ?? named?.strike ?? NaN,
      right:
        rightUnder(rightHeading, entry(side.right)) ??
        named?.right ??
        (side.right === undefined ? usualRight : undefined),
    };
    const values = {
      ...{ bid: number(side.bid), ask: number(side.ask) },
      ...{ price: number(side.price), last: number(side.last) },
      ...{ vol: vols[r], bidVol: bidVols[r], askVol: askVols[r] },
    };
    const { expiry, strike, right } = terms;
    const lacksRight = (side.right ?? side.contract) !== undefined && !right;
    if (expiry === undefined || !(strike > 0) || lacksRight) {
      const lacking = expiry === undefined ? 'expiry' : lacksRight ? 'right' : 'strike';
      // A row with no number to its name is a note or a footer.
      if (Object.values(values).some(Number.isFinite))
        drop(reading, terms, `its ${lacking} cannot be read`);
      return [];
    }
    return {
      ...{ ...terms, expiry, ...values },
      ...{
        spot: number(side.spot),
        underlying: number(side.underlying),
        forward: number(side.forward),
      },
      root: named?.root ?? String(entry(side.root)),
      clock: timeOfDay(entry(side.date)),
      isCrypto: named?.isCrypto,
      style: String(entry(side.style)),
    };
  });
}

/** An index has roots for its weeklies, such as SPX and SPXW, which begin alike. A title has one spot. */
function ofOneUnderlying(reading: Reading, listed: Listed[], titles: Titles): Listed[] {
  const roots = [...new Set(listed.map(({ root }) => root))].sort();
  const asked = reading.options.root?.toUpperCase();
  if (asked !== undefined) {
    const own = listed.filter(({ root }) => root.toUpperCase() === asked);
    if (own.length > 0) return own;
    throw new InputError(
      'root',
      `${quoted(asked)} is not in the file, which has ${someOf(roots.map(quoted))}`,
    );
  }
  const [stem = ''] = roots;
  const isAlike = (root: string): boolean =>
    root.startsWith(stem) && root.length <= stem.length + 2;
  if (titles.spot === undefined && stem !== '' && !roots.every(isAlike)) {
    throw new InputError(
      'root',
      `the file holds options on ${someOf(roots.map(quoted))}. Set --root to one`,
    );
  }
  // After a corporate action, a root with a digit added delivers something else.
  return kept(
    reading,
    listed,
    ({ root }) =>
      root !== stem && /^\d$/.test(root.slice(stem.length)) && `${root} is an adjusted contract`,
  );
}

export function listedOptions(reading: Reading, layout: ChainLayout, titles: Titles): Listed[] {
  const [{ expiry, time, contract, date }] = layout.sides;
  const isNamed =
    expiry ??
    time ??
    contract ??
    titles.expiry ??
    reading.options.expiry ??
    dateWithin(reading.name);
  if (isNamed === undefined && date !== undefined) {
    reading.warn(
      `The file names no expiry, so ${quoted(cellAt(layout.header, date))} was taken for it.`,
    );
    for (const side of layout.sides) [side.expiry, side.date] = [date, undefined];
  }
  const rows = rowsOfTheDay(reading, layout, titles);
  const listed = layout.sides.flatMap((side) =>
    listedOn(reading, rows, layout.header, side, titles),
  );
  return kept(
    reading,
    ofOneUnderlying(reading, listed, titles),
    (one) => reading.years(one.expiry) <= 0 && 'expired',
  );
}

/** Two roots may settle at different hours, so an expiry keeps the one with the most quotes. */
export function withoutRepeats<Quote extends Listed & { halfSpread?: number }>(
  reading: Reading,
  quotes: Quote[],
): Quote[] {
  return [...groupBy(quotes, ({ expiry }) => expiry).values()].flatMap((own) => {
    const [{ root }] = [...groupBy(own, (quote) => quote.root).values()].reduce((most, some) =>
      some.length > most.length ? some : most,
    );
    const ranked = kept(
      reading,
      own,
      (quote) => quote.root !== root && `its expiry is taken from the root ${root}`,
    ).sort(
      (one, other) =>
        one.strike - other.strike ||
        other.clock - one.clock ||
        (one.halfSpread ?? 0) - (other.halfSpread ?? 0),
    );
    const seen = new Set<string>();
    return kept(
      reading,
      ranked,
      ({ strike, right }) =>
        seen.size === seen.add(`${strike}${right}`).size && 'a repeat of another quote',
    );
  });
}
