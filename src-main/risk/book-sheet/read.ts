// A sheet with a row for each trade, as the `trades` that a user could have written in JSON.
import { z } from 'zod';
import { DATE_ORDERS } from '../../../src-shared/api/price-history-choices.ts';
import { BOOK_LIMITS, tradesSchema } from '../../../src-shared/experiment/book.ts';
import { parseTenor } from '../../../src-shared/experiment/calendar.ts';
import { isDate, isoDate } from '../../../src-shared/input/dates.ts';
import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { lenientParser } from '../../../src-shared/input/lenient-parser.ts';
import { formatPercent, fromPercent, readNumber } from '../../../src-shared/input/numbers.ts';
import type { DecimalMark } from '../../../src-shared/input/numbers.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { findMarks } from '../../sheets/column-numbers.ts';
import { readDates } from '../../sheets/date-order.ts';
import { readTable, type Table } from '../../sheets/read.ts';
import { cellAt, checkCell, lineError, type Entry, type Row } from '../../sheets/sheet.ts';
import { countTradeHeadings, tradeColumns, type TradeColumn } from './headings.ts';

const parseOptions = lenientParser(
  z
    .strictObject({
      sheet: z.string(),
      encoding: z.string(),
      decimal: z.enum(['.', ',']),
      dateOrder: z.enum(DATE_ORDERS),
    })
    .partial(),
);
const parseTrade = lenientParser(tradesSchema.element);

type Fields = Record<string, unknown>;

/** Words that stand for a value of some columns. */
const WORDS: Partial<Record<TradeColumn['kind'], Partial<Record<string, unknown>>>> = {
  switch: {
    yes: true,
    y: true,
    true: true,
    x: true,
    1: true,
    no: false,
    n: false,
    false: false,
    0: false,
  },
  side: { buy: 1, long: 1, b: 1, sell: -1, short: -1, s: -1 },
  schedule: {
    weekly: { every: '1W' },
    monthly: { every: '1M' },
    quarterly: { every: '3M' },
    semiannual: { every: '6M' },
    annual: { every: '1Y' },
    yes: true,
    no: false,
  },
};

const isBlank = (entry: Entry): boolean => /^[-–—]?$/.test(String(entry));
const holdsNumbers = ({ kind }: TradeColumn): boolean => kind === 'number' || kind === 'time';
const holdsDates = ({ kind }: TradeColumn): boolean => ['time', 'times', 'schedule'].includes(kind);
const isWrittenDate = (entry: Entry): boolean =>
  /\d\D+\d|[a-z]{3}/i.test(String(entry)) && isDate(entry);

/** A cell may list several values. A comma parts them only where nothing else does. */
function entriesIn(entry: Entry, { kind }: TradeColumn): Entry[] {
  if (typeof entry === 'number' || (kind !== 'names' && isWrittenDate(entry))) return [entry];
  const text = entry.replace(/^\[(.*)\]$/, '$1');
  const parting = [/[;|]/, /, /, kind === 'numbers' ? /[\s/]+/ : /,/, /,/].find((it) =>
    it.test(text),
  );
  return (parting ? text.split(parting) : [text]).map((one) =>
    one.trim().replace(/^"(.*)"$/, '$1'),
  );
}

/** Reads the cells of one table, whose decimal marks and order of day and month hold throughout. */
class CellReader {
  private readonly marks: Map<number, DecimalMark>;
  private readonly dates: Map<Entry, string>;
  private readonly names: string[];

  constructor(
    table: Table,
    columns: TradeColumn[],
    options: ReturnType<typeof parseOptions>,
    names: string[],
    warn: (message: string) => void,
  ) {
    const numeric = columns.filter(holdsNumbers).map(({ column }) => column);
    const marks = findMarks(table, table.rows, numeric, options.decimal);
    for (const { error, warning } of marks) {
      if (error) throw error;
      if (warning !== undefined) warn(warning);
    }
    this.marks = new Map(numeric.map((column, c) => [column, marks[c].mark]));
    const written = columns.filter(holdsDates).flatMap((column) =>
      table.rows.flatMap((row) =>
        entriesIn(cellAt(row, column.column), column)
          .filter((date) => isWrittenDate(date) && !/^\d+[.,]\d+$/.test(String(date)))
          .map((date) => ({ line: row.line, date })),
      ),
    );
    const days = readDates(written, { given: options.dateOrder, mayYield: false }, { warn });
    this.dates = new Map(written.map(({ date }, k) => [date, isoDate(days[k])]));
    this.names = names;
  }

  /** What cannot be read is left as text, for the schema to refuse. */
  value(entry: Entry, column: TradeColumn): unknown {
    const word = WORDS[column.kind]?.[folded(String(entry)).replace(/^(.*al)ly$/, '$1')];
    if (word !== undefined && typeof word !== 'function') return word;
    const entries = entriesIn(entry, column);
    switch (column.kind) {
      case 'number':
        return this.number(entry, column);
      case 'time':
        return this.time(entry, column);
      case 'times':
        return entries.map((one) => this.time(one, column));
      case 'names':
        return entries.flatMap((one) =>
          this.isListOfNames(one) ? String(one).split(/[\s/+]+/) : one,
        );
      case 'numbers':
        return entries.map((one) =>
          isBlank(one) || one === 'null' ? null : this.number(one, column),
        );
      case 'schedule': {
        const step = String(entry).replace(/^every /i, '');
        if (parseTenor(step)) return { every: step };
        if (!/\d/.test(step)) return step.toLowerCase();
        const times = entries.map((one) => this.time(one, column));
        return times.length === 1 && typeof times[0] === 'number' ? { every: times[0] } : { times };
      }
      default:
        return String(entry);
    }
  }

  /** Spaces and slashes part names, unless they are part of one. */
  private isListOfNames(entry: Entry): boolean {
    const isKnown = (text: string): boolean =>
      /^\d+$/.test(text) || this.names.some((name) => folded(name) === folded(text));
    return (
      !isKnown(String(entry)) &&
      String(entry)
        .split(/[\s/+]+/)
        .every(isKnown)
    );
  }

  /** A percentage stays one, since a strike of 90% is not a strike of 0.9. */
  private number(entry: Entry, { column, inPercent }: TradeColumn): Entry {
    const mark = this.marks.get(column) ?? (/,\d\d?%?$/.test(String(entry)) ? ',' : '.');
    const value = readNumber(entry, mark);
    if (value === undefined) return entry;
    if (String(entry).endsWith('%')) return formatPercent(value);
    return inPercent ? formatPercent(fromPercent(value)) : value;
  }

  private time(entry: Entry, column: TradeColumn): Entry {
    if (parseTenor(String(entry))) return entry;
    return this.dates.get(entry) ?? this.number(entry, column);
  }
}

/** Some terms are one value or a list, and some are written as a word. */
function tidied({ side = 1, quantity, ...trade }: Fields, option: Fields): Fields {
  for (const key of ['fixings', 'autocall']) {
    const [first, ...others] = [option[key]].flat();
    const isOne = key === 'autocall' || typeof first === 'string';
    if (first !== undefined && others.length === 0 && isOne) option[key] = first;
  }
  const type = String(option.type).toLowerCase();
  if (type === 'call' || type === 'put')
    Object.assign(option, { type: 'basket', right: option.right ?? type });
  if (type === 'note') option.type = 'autocallable';
  if (option.right === 'C' || option.right === 'P')
    option.right = option.right === 'C' ? 'call' : 'put';
  const isShort = side === -1 && (quantity === undefined || typeof quantity === 'number');
  return { ...trade, quantity: isShort ? -Math.abs(quantity ?? 1) : quantity, option };
}

function tradeIn(row: Row, columns: TradeColumn[], cells: CellReader): Fields | undefined {
  const trade: Fields = {};
  const option: Fields = {};
  for (const column of columns) {
    checkCell(row, column.column);
    const entry = cellAt(row, column.column);
    if (isBlank(entry)) continue;
    const value = cells.value(entry, column);
    if (column.kind === 'side' && typeof value !== 'number') {
      throw lineError(row.line, `${column.text}: must be buy or sell, not ${quoted(entry)}`);
    }
    const [key, inner] = column.field.split('.') as [string, string?];
    const fields = column.isTerm ? option : trade;
    if (inner) fields[key] = { ...(fields[key] as Fields), [inner]: value };
    else
      fields[key] = column.place
        ? [...((fields[key] ?? []) as unknown[]), ...[value].flat()]
        : value;
  }
  const isTotal = /^(?:grand )?total/i.test(String(trade.label));
  if (!trade.assets && !option.type && (isTotal || !(option.maturity ?? option.strike)))
    return undefined;
  if (trade.side === 1 && Number(trade.quantity) < 0) {
    throw lineError(row.line, 'the trade is a buy, but its quantity is negative');
  }
  const { history, ...terms } = option;
  try {
    const checked = parseTrade(tidied(trade, terms));
    return { ...checked, option: { ...checked.option, ...(history ? { history } : {}) } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ field, message }] = error.issues;
    const key = field.replace(/^option\.|\[.*/g, '');
    const heading = columns.find((one) => one.field === key)?.text ?? key;
    throw lineError(row.line, `${heading}: ${message}`);
  }
}

export async function readTrades(
  bytes: Uint8Array,
  written: unknown,
  names: unknown,
  warn: (message: string) => void,
): Promise<Fields[]> {
  const options = parseOptions(written);
  const table = await readTable(bytes, { ...options, countHeadings: countTradeHeadings });
  if (!table) {
    const example = 'label, assets, quantity, type, maturity and strike';
    throw new InputError('file', `has no row of headings near its top. Use such as ${example}`);
  }
  if (table.rows.length > BOOK_LIMITS.trades) {
    throw new InputError(
      'file',
      `has ${table.rows.length} trades, and the limit is ${BOOK_LIMITS.trades}`,
    );
  }
  table.warnings.forEach(warn);
  const columns = tradeColumns(table.header, warn);
  const known = Array.isArray(names) ? names.map(String) : [];
  const cells = new CellReader(table, columns, options, known, warn);
  const width = table.header.cells.length;
  const trades = table.rows.flatMap((row): Fields[] => {
    if (row.cells.slice(width).some((cell) => cell !== '')) {
      throw lineError(row.line, `has ${row.cells.length} cells, but there are ${width} headings`);
    }
    const trade = tradeIn(row, columns, cells);
    if (!trade) warn(`Line ${row.line} holds no trade, and was left out.`);
    // In JSON, no assets means all of them. An empty cell more likely means a slip.
    else if (!trade.assets && known.length > 1 && columns.some(({ field }) => field === 'assets')) {
      throw lineError(row.line, 'names no assets');
    }
    return trade ? [trade] : [];
  });
  if (trades.length === 0) throw new InputError('file', 'has headings, but no trades under them');
  return trades;
}
