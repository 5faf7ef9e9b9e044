// The numbers that the history shows of an experiment: its first case, and that case's best price.
import { createHash } from 'node:crypto';
import { counted } from '../../src-shared/api/wording.ts';
import { totalsOf } from '../../src-shared/experiment/book-totals.ts';
import { bookMarket, holdingsOf } from '../../src-shared/experiment/book.ts';
import type { Experiment, Task } from '../../src-shared/experiment/experiment.ts';
import { solvedProblem } from '../../src-shared/experiment/solve.ts';
import {
  bestResult,
  bestValues,
  isDone,
  type DoneResult,
  methodUsed,
  priceError,
} from '../../src-shared/finance/best-price.ts';
import { isFlat, type Market } from '../../src-shared/finance/market.ts';
import { describeMarket, describeTerms, shortTerms } from '../../src-shared/finance/describe.ts';
import { underlyingNames } from '../../src-shared/finance/words.ts';
import { formatValue } from '../../src-shared/finance/digits.ts';
import { pooledRepeats } from '../../src-shared/finance/repeats.ts';
import type { Result, Valuation } from '../../src-shared/finance/results.ts';
import { fromJson, type Connection } from './connection.ts';

const UNREADABLE = {
  terms: '',
  market: '',
  underlyings: '',
  cases: 0,
  price: null,
  error: null,
  method: null,
  text: '',
};

/** SQLite folds the case of ASCII alone, so searched text is folded here and stored. */
export function fold(text: string): string {
  return text.normalize('NFKC').toLowerCase();
}

/** Up to this many assets, a market's sentence lists every correlation. */
const SPELLED_OUT = 3;

/** The first market in words. Where words leave something out, a digest tells two runs apart. */
function marketText(first: Market, all: string[]): string {
  const words = describeMarket(first).replace(/^Market(?: on |: )|\.$/g, '');
  const distinct = [...new Set(all)];
  if (distinct.length === 1 && isFlat(first) && first.spots.length <= SPELLED_OUT) return words;
  const digest = createHash('sha256');
  for (const json of distinct) digest.update(json);
  return `${words}; market ${digest.digest('hex').slice(0, 6)}`;
}

type Headline = Record<keyof typeof UNREADABLE, unknown>;

/** Of every case, or of one. They lack what a headline does not read. */
function resultsOf(db: Connection, id: number, label: string | null = null): Result[] {
  type Row = Pick<Result, 'case' | 'label' | 'method' | 'status'>;
  const rows = db.all<Row & { repeat: number | null; valuation: string | null }>(
    `SELECT definition ->> 'case' AS "case", definition ->> 'label' AS label, status, valuation,
       definition ->> 'repeat' AS repeat, definition ->> '$.settings.method' AS method
     FROM tasks WHERE experiment = :id AND (:label IS NULL OR definition ->> 'case' = :label)
     ORDER BY task`,
    { id, label },
  );
  return rows.map(({ valuation, repeat, ...task }) => ({
    ...task,
    repeat: repeat ?? undefined,
    seed: 0,
    ...fromJson<Valuation>(valuation),
  }));
}

/** As on the run's page: an added reference competes, unless one method was asked for its answer. */
function bestOf(db: Connection, id: number, label: string): DoneResult | undefined {
  const own = pooledRepeats(resultsOf(db, id, label)).filter(isDone);
  const sql = 'SELECT valuation FROM added_references WHERE experiment = ? AND task = 0';
  const added = own.length === 1 ? undefined : db.get<{ valuation: string }>(sql, id);
  const reference = {
    case: label,
    label: 'auto',
    method: 'auto',
    status: 'done',
    seed: 0,
  } as const;
  return bestResult([
    ...own,
    ...(added ? [{ ...reference, ...fromJson<Valuation>(added.valuation) }] : []),
  ]);
}

/** A book shows the total of the first method that has priced every trade. */
function bookHeadline(db: Connection, id: number, book: Experiment): Headline {
  const market = bookMarket(book);
  const total = totalsOf(book, resultsOf(db, id)).find(({ missing }) => missing.length === 0);
  const trades = holdingsOf(book).map(({ label }) => label);
  const terms = `Book of ${counted(trades.length, 'trade')}`;
  const words = marketText(market, [JSON.stringify(market)]);
  const underlyings = market.names?.join(', ') ?? underlyingNames(market);
  const [price, error] = total
    ? [total.price, Math.hypot(total.stderr.price, total.accuracy?.price ?? 0)]
    : [null, null];
  const text = [
    terms,
    words,
    underlyings,
    ...trades,
    price === null ? '' : formatValue(price, error),
  ];
  return {
    terms,
    market: words,
    underlyings,
    cases: 1,
    price,
    error,
    method: total?.label ?? null,
    text: fold(text.join('\n')),
  };
}

function headlineOf(db: Connection, id: number): Headline {
  const book = db.get<{ definition: string }>(
    `SELECT definition FROM experiments WHERE id = ? AND definition -> 'trades' IS NOT NULL`,
    id,
  );
  if (book) return bookHeadline(db, id, JSON.parse(book.definition) as Experiment);
  const sql = 'SELECT definition FROM tasks WHERE experiment = ? AND task = 0';
  const task = JSON.parse(db.get<{ definition: string }>(sql, id)!.definition) as Task;
  const cases = db.all<{ names: string | null; market: string }>(
    `SELECT definition -> '$.problem.market.names' AS names, definition -> '$.problem.market' AS market
     FROM tasks WHERE experiment = ? GROUP BY definition ->> 'case'`,
    id,
  );
  const best = bestOf(db, id, task.case);
  const problem = solvedProblem(task, best ?? {});
  const price = best ? bestValues(best).price : null;
  const error = (best && priceError(best)?.size) ?? null;
  const names = new Set(cases.flatMap(({ names }) => fromJson<string[]>(names) ?? []));
  const market = marketText(
    problem.market,
    cases.map((one) => one.market),
  );
  const { spots, vols } = problem.market;
  const asTyped = [...spots, ...vols].filter((value) => typeof value === 'number').map(String);
  const words = [shortTerms(problem), describeTerms(problem), market, ...asTyped, ...names];
  if (price !== null) words.push(formatValue(price, error), String(price));
  return {
    terms: shortTerms(problem),
    market,
    underlyings: problem.market.names?.join(', ') ?? underlyingNames(problem.market),
    cases: cases.length,
    price,
    error,
    method: best ? methodUsed(best) : null,
    text: fold(words.join('\n')),
  };
}

/** Works out the headline of each experiment that lacks one: a new one, or one with new results. */
export function refreshHeadlines(db: Connection): void {
  const stale = (): { id: number }[] => db.all('SELECT id FROM experiments WHERE terms IS NULL');
  if (stale().length === 0) return;
  db.write(() => {
    for (const { id } of stale()) {
      let headline: Headline = UNREADABLE;
      try {
        headline = headlineOf(db, id);
      } catch {
        // One damaged experiment must not hide the others. Opening it reports the damage.
      }
      db.run(
        `UPDATE experiments SET terms = :terms, market = :market, underlyings = :underlyings,
           case_count = :cases, price = :price, price_error = :error, price_method = :method,
           contract_text = :text
         WHERE id = :id`,
        { ...headline, id },
      );
    }
  });
}
