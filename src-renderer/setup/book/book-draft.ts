// A book that is being put together: an experiment with trades, whose labels and quantities are text.
import { holdingsOf, sharedTerms, type TradeFields } from '../../../src-shared/experiment/book.ts';
import { today } from '../../../src-shared/experiment/calendar.ts';
import { parseExperiment } from '../../../src-shared/experiment/experiment-schema.ts';
import type {
  CaseFields,
  Experiment,
  MarketFields,
} from '../../../src-shared/experiment/experiment.ts';
import { OPTION_FIELDS } from '../../../src-shared/experiment/option-terms.ts';
import { UNTITLED } from '../../../src-shared/experiment/run-name.ts';
import type { InputIssue } from '../../../src-shared/input/input-error.ts';
import { refuse } from '../../../src-shared/input/lenient-parser.ts';
import { inFormWords, placeOf } from '../draft/issue-words.ts';
import { boxValue, valueText, withoutRefusals, type Fields } from '../draft/reading.ts';
import { unlessBlank } from '../draft/text.ts';
import { fieldsOfAssets, joinMarkets, namesOf, type Joined } from './join-markets.ts';
import { struckTerms } from './struck-terms.ts';

export interface TradeDraft extends Required<Pick<TradeFields, 'label' | 'option'>> {
  /** By name. */
  assets: string[];
  quantity: string;
}

export interface BookDraft extends Pick<Joined, 'market' | 'guessed'> {
  name: string;
  trades: TradeDraft[];
  /** How it is priced. */
  run: Omit<Experiment, 'name' | 'market' | 'option' | 'trades'>;
}

export const EMPTY_BOOK: BookDraft = {
  name: '',
  market: {},
  guessed: [],
  trades: [],
  run: { seed: 1, measures: 'all', methods: [{ method: 'auto' }] },
};

/** Each trade gets the terms that all share, so that one added later does not. */
export function bookDraftOf(book: Experiment): BookDraft {
  const { name, market = {}, option: _, trades = [], ...run } = book;
  const names = namesOf(market);
  const drafts = holdingsOf(book).map(({ label, assets, quantity }, t): TradeDraft => {
    const terms = { ...sharedTerms(book, assets), ...trades[t].option };
    const taken: readonly string[] = OPTION_FIELDS[terms.type!];
    return {
      label,
      assets: assets.map((i) => names[i]),
      quantity: valueText('amount', quantity),
      option: Object.fromEntries(Object.entries(terms).filter(([key]) => taken.includes(key))),
    };
  });
  return {
    name: name === UNTITLED ? '' : name,
    market: { ...market, names },
    guessed: [],
    trades: drafts,
    run,
  };
}

/** Throws an InputError that names each field at fault. */
export function bookOf({ name, market, trades, run }: BookDraft): Experiment {
  const typed = trades.map(({ label, quantity, ...rest }) => ({
    label: unlessBlank(label),
    quantity: boxValue('amount', quantity),
    ...rest,
  }));
  const refusals: InputIssue[] = [];
  const read = withoutRefusals({ trades: typed }, refusals) as Fields;
  if (refusals.length > 0) refuse(refusals);
  return parseExperiment({ name: unlessBlank(name), market, ...read, ...run });
}

/** An issue in the page's words: "N-101, Quantity: must be a number". */
export function issueText({ trades }: BookDraft, { field, message }: InputIssue): string {
  const [, place, rest = field] = /^trades\[(\d+)\]\.?(.*)$/.exec(field) ?? [];
  const trade = place && (trades.at(Number(place))?.label || `Trade ${Number(place) + 1}`);
  const what = /^(?:market|option)\./.test(rest) ? placeOf(rest, { methods: [] }) : rest;
  const where = [trade, what].filter(Boolean).join(', ');
  return (where && `${where}: `) + inFormWords(message.replace(/ \(trade ".*"\)$/, ''));
}

function marketOf(market: MarketFields, assets: string[]): MarketFields {
  const names = namesOf(market);
  const places = assets.map((name) => names.indexOf(name));
  return fieldsOfAssets(market, places);
}

/** One trade on its own assets, as a ticket holds it. */
export function ticketOf({ market }: BookDraft, { assets, option }: TradeDraft): CaseFields {
  return { market: marketOf(market, assets), option };
}

export function freeLabel({ trades }: BookDraft): string {
  const labels = new Set(trades.map(({ label }) => label));
  let number = trades.length + 1;
  while (labels.has(`Trade ${number}`)) number++;
  return `Trade ${number}`;
}

/** The book with a ticket's contract. It takes the place of any trade with its label. */
export function withTicket(
  book: BookDraft,
  ticket: CaseFields,
  { label, quantity }: Pick<TradeDraft, 'label' | 'quantity'>,
  winner: 'book' | 'ticket',
): BookDraft {
  const joined = joinMarkets(book, { date: today(), ...ticket.market }, winner);
  const { market, guessed, assets } = joined;
  // "Today's spots" and "1Y" are those of the market that was kept.
  const own = { date: today(), ...marketOf(market, assets) };
  const trade = { label: label.trim(), quantity, assets, option: struckTerms(own, ticket.option!) };
  const place = book.trades.findIndex((other) => other.label === trade.label);
  const trades = place < 0 ? [...book.trades, trade] : book.trades.with(place, trade);
  return { ...book, market, guessed, trades };
}
