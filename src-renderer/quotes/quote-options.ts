// The options of a file of quotes, as the dialog offers them.
import { DATE_ORDERS, DELIMITERS } from '../../src-shared/api/price-history-choices.ts';
import { flagOf } from '../../src-shared/api/price-history.ts';
import * as choices from '../../src-shared/api/quote-choices.ts';
import type { QuoteOptions } from '../../src-shared/api/quotes.ts';
import { inWords } from '../../src-shared/api/wording.ts';
import type { Part } from './summary.ts';

export type OptionName = keyof QuoteOptions;
/** Each as it was typed or picked. A blank leaves it to the reader. */
export type TypedOptions = Partial<Record<OptionName, string>>;

/** A list of choices, or null for a box of text. */
type Offered = Partial<Record<OptionName, readonly string[] | null>>;

const OF_ANY_TABLE: Offered = {
  unit: choices.QUOTE_UNITS,
  timeUnit: choices.TIME_UNITS,
  decimal: ['.', ','],
  dateOrder: DATE_ORDERS,
  delimiter: Object.keys(DELIMITERS),
  sheet: null,
  encoding: null,
};

export const OFFERED: Record<Part, Offered> = {
  vols: {
    spot: null,
    date: null,
    exercise: choices.CHAIN_EXERCISES,
    axis: choices.STRIKE_AXES,
    rows: choices.GRID_ROWS,
    use: choices.CHAIN_VALUES,
    expiry: null,
    right: ['call', 'put'],
    root: null,
    ...OF_ANY_TABLE,
  },
  dividends: { kind: choices.DIVIDEND_KINDS, column: null, ...OF_ANY_TABLE },
  curve: {
    kind: choices.CURVE_KINDS,
    compounding: choices.COMPOUNDINGS,
    date: null,
    column: null,
    ...OF_ANY_TABLE,
  },
};

/** The options that these messages speak of, which are the ones worth showing. */
export function optionsIn(part: Part, messages: string[]): OptionName[] {
  const flags = new Set(messages.join(' ').match(/--[a-z-]+/g));
  return (Object.keys(OFFERED[part]) as OptionName[]).filter((name) => flags.has(flagOf(name)));
}

/** A message as the app shows it, where an option has a label and no flag. */
export function inLabels(message: string): string {
  return message
    .replace(/--rate\b/g, "the market's rate")
    .replace(/--([a-z-]+)/g, (_, flag: string) => `“${inWords(flag.replaceAll('-', ' '))}”`);
}

/** A warning that only says which of the usual readings was taken. */
export const isGuess = (warning: string): boolean =>
  /--[a-z-]+ (?:changes that|\w+ another)/.test(warning);
