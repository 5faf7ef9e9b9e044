// The columns of a sheet of trades. A heading is a field's name, or a desk's word for it.
import { quoted } from '../../../src-shared/input/input-error.ts';
import { plainWord, suggest } from '../../../src-shared/input/suggest.ts';
import { lineError, type Row } from '../../sheets/sheet.ts';

type Kind =
  'text' | 'names' | 'number' | 'numbers' | 'time' | 'times' | 'schedule' | 'switch' | 'side';

export interface TradeColumn {
  column: number;
  text: string;
  /** A key, or two with a point between them. */
  field: string;
  kind: Kind;
  /** Whether the field belongs to the trade's `option`. */
  isTerm: boolean;
  /** For a list that is spread over columns, such as "asset 2": its place there, from 1. */
  place: number;
  inPercent: boolean;
}

type Spelling = [kind: Kind, ...otherWords: string[]];

const HOLDING: Record<string, Spelling> = {
  label: ['text', 'trade', 'tradeid', 'id', 'name', 'reference', 'ref'],
  assets: ['names', 'asset', 'underlying', 'underlyings'],
  quantity: ['number', 'qty', 'position', 'units'],
  side: ['side', 'buysell', 'longshort', 'direction'],
};

const TERMS: Record<string, Spelling> = {
  type: ['text', 'product', 'producttype'],
  maturity: ['time', 'expiry', 'maturitydate', 'expirydate', 'expiration', 'tenor'],
  start: ['time', 'startdate', 'strikedate'],
  strike: ['number'],
  right: ['text', 'callput', 'putcall'],
  weights: ['numbers', 'weight'],
  fixings: ['numbers', 'fixing', 'initiallevel', 'initiallevels'],
  notional: ['number', 'nominal'],
  exercise: ['schedule', 'exerciseevery', 'exercisetimes', 'style'],
  averaging: ['schedule', 'averagingevery', 'averagingtimes'],
  observations: [
    'schedule',
    'observation',
    'observationsevery',
    'observationstimes',
    'every',
    'frequency',
  ],
  issuerCall: ['schedule', 'issuercallevery', 'issuercalltimes'],
  coupon: ['number'],
  couponBarrier: ['number'],
  memory: ['switch'],
  autocall: ['numbers', 'autocallbarrier', 'autocalllevel', 'calllevel'],
  knockIn: ['number', 'knockinbarrier', 'ki'],
  knockInObserved: ['text'],
  knockedIn: ['switch'],
  missedCoupons: ['number'],
  paymentLag: ['number'],
  'history.file': ['text', 'history'],
  'calendar.roll': ['text', 'roll'],
  'calendar.holidays': ['times', 'holidays'],
  'calendar.endOfMonth': ['switch', 'endofmonth'],
};

const plain = (text: string): string =>
  plainWord(text)
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^option(?=.)/, '');

/** A field's own name comes before the other words for it. */
const FIELDS = new Map(
  Object.entries({ ...HOLDING, ...TERMS }).flatMap(([field, [kind, ...words]]) =>
    [plain(field), ...words].map((word, rank) => [word, { field, kind, rank }] as const),
  ),
);

function read(
  text: string,
): (Pick<TradeColumn, 'field' | 'kind' | 'place'> & { rank: number }) | undefined {
  const [, word, place] = /^(.*?)(\d*)$/.exec(plain(text.replace(/[([].*[)\]]$|\bin %$/, '')))!;
  const found = FIELDS.get(word);
  const isList = found?.kind === 'names' || found?.kind === 'numbers';
  return found && (isList || place === '') ? { ...found, place: Number(place) } : undefined;
}

export function countTradeHeadings({ cells }: Row): number {
  return cells.filter((cell) => read(String(cell))).length;
}

/** In the order in which a row's cells are to be read. */
export function tradeColumns({ line, cells }: Row, warn: (message: string) => void): TradeColumn[] {
  const ignored: string[] = [];
  const found = cells.map(String).flatMap((text, column) => {
    const heading = read(text);
    if (heading) return { ...heading, column, text };
    // A misspelt term that was passed over would change a price.
    const word = plain(text);
    const near =
      word.length > 3 ? suggest(word, [...Object.keys(TERMS), 'quantity', 'assets']) : undefined;
    if (near !== undefined && Math.abs(near.length - word.length) <= 2) {
      throw lineError(
        line,
        `the heading ${quoted(text)} is not understood. Did you mean "${near}"?`,
      );
    }
    if (text !== '') ignored.push(quoted(text));
    return [];
  });
  const columns = new Map<string, TradeColumn>();
  for (const { rank: _, ...one } of found.toSorted(
    (a, b) => a.place - b.place || a.rank - b.rank,
  )) {
    const key = `${one.field} ${one.place}`;
    const earlier = columns.get(key);
    if (!earlier)
      columns.set(key, {
        ...one,
        isTerm: one.field in TERMS,
        inPercent: /%|percent/i.test(one.text),
      });
    else if (one.field === 'label') ignored.push(quoted(one.text));
    else
      throw lineError(
        line,
        `the headings ${quoted(earlier.text)} and ${quoted(one.text)} mean the same`,
      );
  }
  if (ignored.length > 0)
    warn(`These columns are no terms, and were left out: ${ignored.join(', ')}.`);
  return [...columns.values()];
}
