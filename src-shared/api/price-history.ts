import { z } from 'zod';
import { LIMITS } from '../input/limits.ts';
import { DATE_ORDERS, DELIMITERS, ROW_ORDERS, VALUE_KINDS } from './price-history-choices.ts';

const name = z.string().max(1000);
const names = z.array(name).max(LIMITS.historyColumns);

/** Each overrides a guess. docs/markets.md explains them. */
export const priceHistoryOptionsSchema = z
  .strictObject({
    columns: names,
    from: name,
    to: name,
    periods: z.number(),
    sheet: names,
    field: name,
    values: z.enum(VALUE_KINDS),
    missing: z.array(z.number()).max(100),
    encoding: name,
    delimiter: z.enum(Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]),
    decimal: z.enum(['.', ',']),
    dateOrder: z.enum(DATE_ORDERS),
    header: z.int().min(1),
    dateColumn: name,
    tickerColumn: name,
    rowOrder: z.enum(ROW_ORDERS),
  })
  .partial();

export type PriceHistoryOptions = z.infer<typeof priceHistoryOptionsSchema>;
export type PriceHistoryOption = keyof PriceHistoryOptions;

/** What was taken for one option, whether it was guessed or given. */
export interface PriceHistoryGuess {
  option: PriceHistoryOption;
  value: string;
  /** The files that it holds for, unless it holds for all. */
  files?: string[];
}

export interface PriceHistoryReading {
  guesses: PriceHistoryGuess[];
  /** Every asset that was found, chosen or not. */
  available: string[];
  /** The columns that are no assets, and what each was taken for. `columns` can still name them. */
  leftOut: { name: string; role: string }[];
  /** Of the workbooks. */
  sheets: string[];
}

export interface PriceHistoryMarket extends PriceHistoryReading {
  names: string[];
  /** Null from a file of returns, which has no level. */
  spots: (number | null)[];
  vols: number[];
  correlation: number[][];
  rowsUsed: number;
  rowsSkipped: number;
  periodsPerYear: number;
  /** Null from a file with no dates. */
  firstDate: string | null;
  lastDate: string | null;
  /** The last few rows as they were read. */
  preview: { date: string; prices: number[] }[];
  warnings: string[];
}

/** A market, or else the problem that stands in its way. */
export interface PriceHistoryPreview extends PriceHistoryReading {
  market?: PriceHistoryMarket;
  problem?: { field: string; message: string };
}

export const OPTION_LABELS: Record<PriceHistoryOption, string> = {
  columns: 'Assets',
  from: 'From',
  to: 'To',
  periods: 'Rows a year',
  sheet: 'Sheets',
  field: 'Price field',
  values: 'Values',
  missing: 'No price',
  encoding: 'Encoding',
  delimiter: 'Delimiter',
  decimal: 'Decimal mark',
  dateOrder: 'Date order',
  header: 'Header line',
  dateColumn: 'Date column',
  tickerColumn: 'Ticker column',
  rowOrder: 'Row order',
};

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A message as the app shows it, where an option has a label and no flag. */
export const withLabels = (message: string): string =>
  Object.entries(OPTION_LABELS).reduce(
    (text, [option, label]) => text.replaceAll(flagOf(option), `“${label}”`),
    message,
  );

/** The first few of a list that may be long. */
export function someOf(items: string[], most = 5): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}

export const describeGuess = ({ value, files }: PriceHistoryGuess): string =>
  files ? `${value} (${someOf(files, 2)})` : value;

export const describeLeftOut = ({ leftOut }: PriceHistoryReading): string =>
  someOf(
    leftOut.map(({ name, role }) => `${name} (${role})`),
    20,
  );

export function describeRows(market: PriceHistoryMarket): string {
  const span =
    market.firstDate === null ? 'with no dates' : `from ${market.firstDate} to ${market.lastDate}`;
  const skipped = `${market.rowsSkipped} ${market.rowsSkipped === 1 ? 'row' : 'rows'}`;
  return `${market.rowsUsed} rows ${span}, at ${market.periodsPerYear} a year. ${skipped} with a gap left out.`;
}
