// A book is an experiment whose cases are trades, each on some of the assets of one market.
import { z } from 'zod';
import { marketOfAssets, type Market } from '../finance/market.ts';
import type { Problem } from '../finance/problem.ts';
import { dateFault } from '../input/dates.ts';
import { InputError, quoted, type InputIssue } from '../input/input-error.ts';
import { refuse } from '../input/lenient-parser.ts';
import { LIMITS } from '../input/limits.ts';
import { didYouMean, folded } from '../input/suggest.ts';
import { checkOptionFields } from './cases.ts';
import type { Experiment, MarketFields, OptionFields } from './experiment.ts';
import { labelSchema, optionSchema, perAsset } from './field-schemas.ts';
import { completeMarket } from './market-terms.ts';
import { completeProduct } from './option-terms.ts';
import { sweepsOf, varies } from './sweeps.ts';

export const BOOK_LIMITS = { assets: LIMITS.bookAssets, trades: 10_000 } as const;

export interface TradeFields {
  label?: string;
  /** By name, or by number from 1. All of the market's when left out. */
  assets?: (string | number)[];
  /** Negative for a short position. 1 when left out. */
  quantity?: number;
  option?: OptionFields;
}

/** A trade's place in its book. `assets` are places in the book's market, from 0. */
export interface Holding {
  label: string;
  assets: number[];
  quantity: number;
}

export type BookFields = Pick<Experiment, 'market' | 'option'> & { trades?: TradeFields[] };

export const tradesSchema = z
  .array(
    z
      .strictObject({
        label: labelSchema,
        assets: perAsset(z.union([labelSchema, z.number().int().min(1)])),
        quantity: z.number().min(-LIMITS.amount).max(LIMITS.amount),
        option: optionSchema,
      })
      .partial(),
  )
  .min(1)
  .max(BOOK_LIMITS.trades);

/** Finds an asset's place, or says why it has none. A name wins over a number. */
function assetFinder({
  names = [],
  spots = [],
}: MarketFields): (asset: string | number) => number | string {
  const places = new Map(names.map((name, i) => [folded(name), i]));
  names.forEach((name, i) => places.set(name, i));
  return (asset) => {
    const text = String(asset);
    const named = places.get(text) ?? places.get(folded(text));
    if (named !== undefined) return named;
    if (/^[1-9]\d*$/.test(text) && Number(text) <= spots.length) return Number(text) - 1;
    const hint =
      names.length > 0
        ? didYouMean(text, names)
        : `Give the market "names", or use numbers from 1 to ${spots.length}`;
    return `${quoted(asset)} is not in the market. ${hint}`;
  };
}

export function holdingsOf({ market = {}, trades = [] }: BookFields): Holding[] {
  const find = assetFinder(market);
  const all = [...(market.spots ?? []).keys()];
  const labels = new Set<string>();
  const issues: InputIssue[] = [];
  const holdings = trades.map(({ label, assets: written, quantity = 1 }, t): Holding => {
    const report = (key: string, message: string): void =>
      void issues.push({ field: `trades[${t}].${key}`, message: message + inTrade(label) });
    const own = label ?? `trade ${t + 1}`;
    if (labels.has(own)) report('label', 'is used twice. Labels must differ');
    labels.add(own);
    const found = written?.map(find) ?? all;
    found.forEach((place, k) => {
      if (typeof place === 'string') report(`assets[${k}]`, place);
      else if (found.indexOf(place) < k)
        report(`assets[${k}]`, `${quoted(written?.[k])} is listed twice`);
    });
    if (found.length > LIMITS.assets)
      report('assets', `is required, with ${LIMITS.assets} at most`);
    return { label: own, assets: found as number[], quantity };
  });
  return issues.length > 0 ? refuse(issues) : holdings;
}

const inTrade = (label?: string): string =>
  label === undefined ? '' : ` (trade ${quoted(label)})`;

/** The whole market of a book. */
export function bookMarket({ market: fields = {} }: BookFields): Market {
  const issues: InputIssue[] = [];
  const report = (key: string, message: string, suffix = ''): void =>
    void issues.push({ field: `market.${key}${suffix}`, message });
  const badDate = fields.date !== undefined && dateFault(fields.date);
  if (badDate) throw new InputError('market.date', badDate);
  fields.names?.forEach((name, i, names) => {
    if (names.indexOf(name) < i) report('names', `${quoted(name)} is used twice`, `[${i}]`);
  });
  const market = completeMarket(fields, report);
  return market && issues.length === 0 ? market : refuse(issues);
}

/** The terms that all trades share may hold one history, with a level for each asset of the market. */
export function sharedTerms({ option = {}, market }: BookFields, assets: number[]): OptionFields {
  const { history } = option;
  if (!history) return option;
  const levels = history.levels.map((row) =>
    Array.isArray(row) && row.length === market?.spots?.length ? assets.map((i) => row[i]) : row,
  );
  return { ...option, history: { ...history, levels } };
}

/** Each trade's problem, for a quantity of 1 and with the assets in its own order. */
export function planTrades(book: BookFields): { label: string; problem: Problem }[] {
  const whole = bookMarket(book);
  const issues: InputIssue[] = [];
  const planned = holdingsOf(book).flatMap(({ label, assets }, t) => {
    const { option: own = {}, label: given } = book.trades![t];
    const market = marketOfAssets(whole, assets);
    const report = (key: string, message: string, suffix = ''): void => {
      const isShared = !(key in own) && key in (book.option ?? {});
      const field = `${isShared ? '' : `trades[${t}].`}option.${key}${suffix}`;
      issues.push({ field, message: message + inTrade(isShared ? label : given) });
    };
    const { spots, date } = market;
    const option = completeProduct(
      { ...sharedTerms(book, assets), ...own },
      { spots, date },
      report,
    );
    if (!option) return [];
    checkOptionFields(own, [option], `trades[${t}]`);
    return { label, problem: { market, option } };
  });
  if (issues.length > 0) refuse(issues);
  checkOptionFields(
    book.option,
    planned.map(({ problem }) => problem.option),
  );
  return planned;
}

/** Refuses what would make totals of more than one market or one set of terms. */
export function checkBook(experiment: Experiment): void {
  if (experiment.cases) {
    throw new InputError('cases', 'cannot go with trades, which are the cases of a book');
  }
  if (sweepsOf(experiment).some((sweep) => varies(sweep))) {
    const message = `of a book may vary a method's setting alone. To move its market, use "sdbs risk"`;
    throw new InputError('sweep', message);
  }
  if (experiment.solve) throw new InputError('solve', 'is for one contract, and not for a book');
}
