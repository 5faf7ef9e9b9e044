// A book's totals: each trade's values times its quantity, summed in the market's order of assets.
import { bestValues, isDone, type DoneResult } from '../finance/best-price.ts';
import { BASIC_MEASURES, buildGreeks, entryAt, mapGreeks, MEASURES } from '../finance/measures.ts';
import { quotedVols, RISK_MEASURES, type Entry, type RiskMeasure } from '../finance/measures.ts';
import { pooledRepeats } from '../finance/repeats.ts';
import type { Greeks, Result } from '../finance/results.ts';
import { bookMarket, holdingsOf, type BookFields, type Holding } from './book.ts';
import { groupBy } from '../group-by.ts';

/** One method's sum over the trades that it priced. A number that any of those lacks is null. */
export interface Total extends Omit<Greeks, 'price'> {
  label: string;
  /** Null when no trade was priced. */
  price: number | null;
  /** Each trade has a seed of its own, so their standard errors add in squares. */
  stderr: Greeks;
  /** The sum of the errors that deterministic methods state. */
  accuracy?: Greeks;
  /** The labels of the trades that were not priced, and are left out. */
  missing: string[];
  warnings: string[];
}

/** A trade, with its result by one method. */
export interface Mark extends Holding {
  result: Result;
}

/** The marks of each method, by its label. */
export function marksByMethod(book: BookFields, results: Result[]): Map<string, Mark[]> {
  const holdings = new Map(holdingsOf(book).map((holding) => [holding.label, holding]));
  const marks = pooledRepeats(results).map((result) => ({ ...holdings.get(result.case)!, result }));
  return groupBy(marks, ({ result }) => result.label);
}

/** With no surface among its assets, a trade's one Δ is sticky-strike, and a plain vol is one quote. */
function completed(greeks: Greeks): Greeks {
  return { stickyStrikeDelta: greeks.delta, vegaMap: greeks.vega, ...greeks };
}

/** One number of a trade's best values, for a quantity of 1, and its stated error. */
export function entryOfTrade(
  result: DoneResult,
  entry: Entry,
): { value: number | null; error: number } {
  const best = bestValues(result);
  const errors = best.stderr ?? best.accuracy;
  return {
    value: entryAt(completed(best), entry) ?? null,
    error: entryAt(errors && completed(errors), entry) ?? 0,
  };
}

/** An entry of a trade's result, as the entry of the book's that it adds to. */
function inBook({ quantity, assets }: Entry, places: number[]): Entry {
  const count = MEASURES[quantity].shape === 'pair' ? 2 : 1;
  return { quantity, assets: assets.map((asset, k) => (k < count ? places[asset] : asset)) };
}

function addAt(total: Greeks, entry: Entry, amount: number | null): void {
  const path = [entry.quantity, ...entry.assets];
  const key = path.pop()!;
  const holder = path.reduce<Record<string, unknown> | undefined>(
    (outer, step) => outer?.[step] as Record<string, unknown>,
    total as unknown as Record<string, unknown>,
  );
  const old = holder?.[key];
  if (typeof old === 'number') holder![key] = amount === null ? null : old + amount;
}

const LISTED = 5;

export function someLabels(labels: string[]): string {
  const more = labels.length > LISTED ? ` and ${labels.length - LISTED} more` : '';
  return labels.slice(0, LISTED).join(', ') + more;
}

/** One sentence for each reason for which trades were left out. */
export function leftOutWarnings(left: { label: string; why: string }[]): string[] {
  return [...groupBy(left, ({ why }) => why)].map(
    ([why, trades]) => `Left out: ${someLabels(trades.map(({ label }) => label))}. ${why}`,
  );
}

const MOST_WARNINGS = 8;

/** The warnings of some results, each once, after the labels of the trades that have it. */
export function tradeWarnings(results: Result[]): string[] {
  const all = results.flatMap((result) =>
    (result.warnings ?? []).map((text) => ({ text, label: result.case })),
  );
  const lines = [...groupBy(all, ({ text }) => text)].map(
    ([text, own]) => `${someLabels(own.map(({ label }) => label))}: ${text}`,
  );
  const more = lines.length - MOST_WARNINGS;
  return more > 1
    ? [...lines.slice(0, MOST_WARNINGS), `The trades' own results hold ${more} more warnings.`]
    : lines;
}

export const whyUnpriced = ({ message, status }: Result): string =>
  message ?? `Its task is ${status}.`;

function gapWarnings(priced: (Holding & { result: DoneResult })[], risks: RiskMeasure[]): string[] {
  return [...BASIC_MEASURES, ...risks].flatMap((quantity) => {
    const lacking = priced.filter(({ result }) => result.missing?.[quantity] !== undefined);
    if (lacking.length === 0) return [];
    const labels = someLabels(lacking.map(({ label }) => label));
    return `${MEASURES[quantity].name} has no total where it is unknown for ${labels}. ${lacking[0].result.missing?.[quantity]}`;
  });
}

export function totalsOf(book: BookFields, results: Result[]): Total[] {
  const market = bookMarket(book);
  return [...marksByMethod(book, results)].map(([label, marks]) => {
    const priced = marks.flatMap(({ result, ...own }) =>
      isDone(result) ? { ...own, result } : [],
    );
    const risks = RISK_MEASURES.filter((it) => priced.some(({ result }) => it in result));
    const blank = (): Greeks =>
      buildGreeks(market.spots.length, risks, () => 0, quotedVols(market));
    const [values, variances, accuracy] = [blank(), blank(), blank()];
    for (const { assets, quantity, result } of priced) {
      const best = bestValues(result);
      const add = (total: Greeks, own: Greeks, share: (value: number) => number): void => {
        const whole = completed(own);
        const addEntry = (entry: Entry): null => {
          const value = entryAt(whole, entry) ?? null;
          addAt(total, inBook(entry, assets), value === null ? null : share(quantity * value));
          return null;
        };
        const quotes = quotedVols({ vols: assets.map((i) => market.vols[i]) });
        buildGreeks(assets.length, risks, addEntry, quotes);
      };
      add(values, best, (value) => value);
      if (best.stderr) add(variances, best.stderr, (error) => error * error);
      if (best.accuracy) add(accuracy, best.accuracy, Math.abs);
    }
    const left = marks.filter(({ result }) => !isDone(result));
    const reasons = left.map(({ label, result }) => ({ label, why: whyUnpriced(result) }));
    return {
      label,
      ...(priced.length > 0 ? values : mapGreeks(values, () => null)),
      stderr: mapGreeks(variances, (variance) => Math.sqrt(variance)),
      ...(priced.some(({ result }) => bestValues(result).accuracy) && { accuracy }),
      missing: left.map(({ label }) => label),
      warnings: [
        ...leftOutWarnings(reasons),
        ...gapWarnings(priced, risks),
        ...tradeWarnings(priced.map(({ result }) => result)),
      ],
    };
  });
}
