// A book's totals in a desk's units, and each of them opened into its trades.
import { entryOfTrade, marksByMethod, totalsOf, whyUnpriced } from '../experiment/book-totals.ts';
import type { Mark, Total } from '../experiment/book-totals.ts';
import { bookMarket } from '../experiment/book.ts';
import { isDone } from '../finance/best-price.ts';
import { shortTerms } from '../finance/describe.ts';
import { assetName } from '../finance/words.ts';
import { formatMoney } from '../finance/digits.ts';
import type { Market } from '../finance/market.ts';
import { entryAt, MEASURES, QUANTITIES, spotFactor } from '../finance/measures.ts';
import type { Entry, Measure, Quantity } from '../finance/measures.ts';
import type { ExperimentRecord, Greeks } from '../finance/results.ts';
import type { Cell, Table } from './table.ts';
import { counted } from './wording.ts';

/** A book by one method. */
export interface MarkedBook {
  market: Market;
  total: Total;
  marks: Mark[];
  /** Each trade's terms in a few words, by its label. */
  terms: Map<string, string>;
}

/** `entries[row][column]` says which total a cell holds. */
export interface TotalsTable {
  table: Table;
  entries: Entry[][];
}

export const PRICE: Entry = { quantity: 'price', assets: [] };
const DIGITS = 5;

export function markedBooks({
  experiment,
  tasks,
  results,
}: Pick<ExperimentRecord, 'experiment' | 'tasks' | 'results'>): MarkedBook[] {
  const market = bookMarket(experiment);
  const marks = marksByMethod(experiment, results);
  const terms = new Map(tasks.map((task) => [task.case, shortTerms(task.problem)]));
  return totalsOf(experiment, results).map((total) => ({
    market,
    total,
    marks: marks.get(total.label)!,
    terms,
  }));
}

const textCell = (text: string, note?: string): Cell => ({
  kind: 'text',
  value: null,
  text,
  ...(note && { note }),
});

/** An amount in its desk unit, and its error. */
function deskCells(
  { spots }: Market,
  entry: Entry,
  plain: number | null | undefined,
  error: number,
): [Cell, Cell] {
  if (plain == null) return [textCell('n/a'), textCell('')];
  const scale = spotFactor(entry, spots) * MEASURES[entry.quantity].desk.factor;
  const [value, size] = [plain * scale + 0, error * scale];
  return [
    {
      kind: 'value',
      value,
      text: formatMoney(value, size, entry.quantity === 'price' ? undefined : DIGITS),
    },
    size > 0 ? { kind: 'value', value: size, text: formatMoney(size, size) } : textCell(''),
  ];
}

export function totalCells({ market, total }: MarkedBook, entry: Entry): [Cell, Cell] {
  const error = Math.hypot(entryAt(total.stderr, entry) ?? 0, entryAt(total.accuracy, entry) ?? 0);
  return deskCells(market, entry, entryAt(total as Greeks, entry), error);
}

function measureName(quantity: Quantity): string {
  const { name, desk } = MEASURES[quantity];
  return quantity === 'price' ? 'Value' : `${name}, ${desk.unit}`;
}

const quantitiesIn = ({ total }: MarkedBook, shape: Measure['shape']): Quantity[] =>
  QUANTITIES.filter((it) => MEASURES[it].shape === shape && total[it] !== undefined);

function wholeTable(book: MarkedBook): TotalsTable {
  const { total, marks } = book;
  const entries = quantitiesIn(book, 'one').map((quantity) => [{ quantity, assets: [] }]);
  const priced = counted(marks.length - total.missing.length, 'trade');
  const table: Table = {
    title: `Totals (${total.label})`,
    headings: ['Total'],
    columns: [{ label: 'Amount' }, { label: 'Error' }],
    rows: entries.map(([entry]) => ({
      headers: [measureName(entry.quantity)],
      cells: totalCells(book, entry),
    })),
    notes: [
      total.missing.length > 0
        ? `These hold ${priced} of ${marks.length}.`
        : `These hold ${priced}.`,
      ...total.warnings,
    ],
  };
  return { table, entries };
}

/** A row for each asset, or pair of assets, that some trade is on. */
function tableByAssets(book: MarkedBook, shape: 'asset' | 'pair'): TotalsTable[] {
  const quantities = quantitiesIn(book, shape);
  const lists = book.marks.flatMap(({ assets }) =>
    assets.flatMap((i) =>
      shape === 'asset' ? [[i]] : assets.flatMap((j) => (i < j ? [[i, j]] : [])),
    ),
  );
  const held = [...new Map(lists.map((list) => [list.join(), list])).values()].sort(
    (a, b) => a[0] - b[0] || a[1] - b[1],
  );
  if (quantities.length === 0 || held.length === 0) return [];
  const entries = held.map((assets) => quantities.map((quantity) => ({ quantity, assets })));
  const cellOf = (entry: Entry): Cell => totalCells(book, entry)[0];
  const table: Table = {
    title: `Totals by ${shape}`,
    headings: [shape === 'asset' ? 'Asset' : 'Pair'],
    columns: quantities.map((it) => ({ group: MEASURES[it].name, label: MEASURES[it].desk.unit })),
    rows: held.map((assets, r) => ({
      headers: [namesOf(book.market, assets)],
      cells: entries[r].map(cellOf),
    })),
    notes: [],
  };
  return [{ table, entries }];
}

const namesOf = (market: Market, assets: number[]): string =>
  assets.map((asset) => assetName(market, asset)).join(', ');

export function totalsTables(book: MarkedBook): TotalsTable[] {
  return [wholeTable(book), ...tableByAssets(book, 'asset'), ...tableByAssets(book, 'pair')];
}

/** The trades that make up one total. Those that were not priced are listed too. */
export function tradesTable(book: MarkedBook, entry = PRICE): Table {
  const { market, marks, terms } = book;
  const name = measureName(entry.quantity);
  const rows = marks
    .filter(({ assets }) => entry.assets.every((asset) => assets.includes(asset)))
    .map(({ label, assets, quantity, result }) => {
      const own = { ...entry, assets: entry.assets.map((asset) => assets.indexOf(asset)) };
      const share = isDone(result) && entryOfTrade(result, own);
      const amounts = share
        ? deskCells(
            market,
            entry,
            share.value === null ? null : quantity * share.value,
            Math.abs(quantity) * share.error,
          )
        : [textCell('left out', whyUnpriced(result)), textCell('')];
      const held: Cell = {
        kind: 'value',
        value: quantity,
        text: quantity.toLocaleString('en-US', { maximumSignificantDigits: 12 }),
      };
      return {
        headers: [label, namesOf(market, assets), terms.get(label) ?? ''],
        cells: [held, ...amounts],
      };
    });
  const [amount, error] = totalCells(book, entry).map(({ text }) => text);
  return {
    title: `${MEASURES[entry.quantity].name.replace('Price', 'Value')}${entry.assets.length > 0 ? ` in ${namesOf(market, entry.assets)}` : ''} by trade`,
    headings: ['Trade', 'Assets', 'Terms'],
    columns: ['Quantity', name, 'Error'].map((label) => ({ label })),
    rows,
    notes: [`In all: ${amount}${error && ` ± ${error}`}.`],
  };
}

/** For the terminal and the exports: each method's totals, and then its trades. */
export function bookTables(
  record: Pick<ExperimentRecord, 'experiment' | 'tasks' | 'results'>,
): Table[] {
  const books = markedBooks(record);
  return books.flatMap((book) => {
    const [whole, ...others] = [...totalsTables(book).map(({ table }) => table), tradesTable(book)];
    const named = (table: Table): Table => ({
      ...table,
      title: `${table.title}, ${book.total.label}`,
    });
    return [whole, ...(books.length > 1 ? others.map(named) : others)];
  });
}
