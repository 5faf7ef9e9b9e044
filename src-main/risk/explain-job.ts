// One trade's way from its earlier mark to its later one, a move at a time.
import { isDeepStrictEqual } from 'node:util';
import { problemIdentity } from '../../src-shared/experiment/task-seed.ts';
import { accrual, SAME_TIME, yearsSinceQuoted } from '../../src-shared/finance/curves.ts';
import {
  dividendParts,
  type Curve,
  type Dividends,
  type Market,
} from '../../src-shared/finance/market.ts';
import type { Problem, Product } from '../../src-shared/finance/problem.ts';
import { isNote, rulesOf } from '../../src-shared/finance/products.ts';
import { spotFactorFor, type Smile } from '../../src-shared/finance/scenario-set.ts';
import { livedThrough, settled } from '../../src-shared/finance/standing.ts';
import { describeError } from '../../src-shared/input/describe-error.ts';
import { sum } from '../math/vectors.ts';
import type { Position } from './portfolio.ts';
import { revalue, type Effort, type Moved } from './revalue.ts';

export const MARKET_MOVES = ['time', 'spots', 'vols', 'rates', 'dividends', 'correlation'] as const;

export interface ExplainJob {
  earlier: Position;
  later: Problem;
  years: number;
  smile?: Smile;
  effort: Effort;
}

/** For the earlier quantity. */
export type Explained =
  | {
      payments: number;
      /** The gain so far after each of `MARKET_MOVES`, with the payments. */
      gains: number[];
      stderr: number;
      /** Whether the later terms are other than the earlier ones have become. */
      isAmended: boolean;
      /** Whether a date passed between the marks, and no history says what happened on it. */
      isGuessed: boolean;
    }
  | { why: string };

/** The same forward rates, with times from `years` later. */
function rolled(curve: Curve, years: number): Curve {
  if (typeof curve === 'number' || years <= 0) return curve;
  const left = curve.times.filter((time) => time > years + SAME_TIME);
  const times = left.length > 0 ? left : [years + 1];
  return {
    times: times.map((time) => time - years),
    rates: times.map((time) => (accrual(curve, time) - accrual(curve, years)) / (time - years)),
  };
}

function rolledDividends(dividends: Dividends, years: number): Dividends {
  const parts = dividendParts(dividends);
  const cash = parts.cash.flatMap(({ time, amount }) =>
    time > years + SAME_TIME ? { time: time - years, amount } : [],
  );
  return cash.length > 0 ? { yield: rolled(parts.yield, years), cash } : rolled(parts.yield, years);
}

/** The markets after the moves of the vols, the rates, the dividends and the correlation. */
function marketsOnTheWay(earlier: Market, later: Market, years: number): Market[] {
  const age = yearsSinceQuoted(earlier) + years - yearsSinceQuoted(later);
  const quantoFrom = (rates: Market, correlations: Market): Market['quanto'] =>
    later.quanto?.map((own, i) => {
      const [rate, correlated] = [rates, correlations].map(({ quanto }) => quanto?.[i] ?? own);
      if (!own || !rate || !correlated) return own;
      return {
        ...own,
        rate: rolled(rate.rate, rates === later ? 0 : age),
        correlation: correlated.correlation,
      };
    });
  const dividends = {
    ...later,
    correlation: earlier.correlation,
    quanto: quantoFrom(later, earlier),
  };
  const rates = {
    ...dividends,
    dividends: earlier.dividends.map((own) => rolledDividends(own, age)),
  };
  const vols = {
    ...rates,
    rate: rolled(earlier.rate, age),
    creditSpread:
      earlier.creditSpread === undefined ? undefined : rolled(earlier.creditSpread, age),
    quanto: quantoFrom(earlier, earlier),
  };
  return [vols, rates, dividends, later];
}

/** The terms that neither time nor the spots change, and unless it has `ended` its dates and levels. */
function termsOf(option: Product, ended: boolean): unknown {
  const changing = /^(?:standing|missedCoupons|knockedIn|averaged|paymentTimes)$/;
  const dated = /^(?:maturity|observations|exercise|averaging|autocall|issuerCall)$/;
  const kept = Object.entries(option).filter(
    ([key]) => !changing.test(key) && !(ended && dated.test(key)),
  );
  return JSON.parse(JSON.stringify(Object.fromEntries(kept)), (_, value: unknown) =>
    typeof value === 'number' ? Number(value.toFixed(8)) + 0 : value,
  );
}

export async function explainTrade({
  earlier,
  later,
  years,
  smile,
  effort,
}: ExplainJob): Promise<Explained> {
  const base = settled(earlier.problem).problem;
  const { notional = 1 } = base.option;
  const withLaterSpots = (problem: Problem): Problem => ({
    ...problem,
    market: spotFactorFor(smile).moved(problem.market, (_, i) => later.market.spots[i]),
  });
  const still = livedThrough(base, years);
  const guessed = base.option.maturity === 0 ? still : livedThrough(withLaterSpots(base), years);
  const actual = settled(later).problem.option;
  const ended = [guessed.problem.option, actual].some(({ maturity }) => maturity === 0);
  const isAmended = !isDeepStrictEqual(
    termsOf(guessed.problem.option, ended),
    termsOf(actual, ended),
  );

  const [from, to] = [earlier.problem.market.date, later.market.date];
  const diary = isAmended || !from || !to ? undefined : later.option.standing?.life?.payments;
  const paid = diary
    ? sum(diary.flatMap(({ date, amount }) => (date > from! && date <= to! ? amount : [])))
    : notional * guessed.paid;
  const option = isAmended ? guessed.problem.option : actual;
  const markets = [
    withLaterSpots(still.problem).market,
    ...marketsOnTheWay(base.market, later.market, years),
  ];
  const steps: Moved[] = [
    { problem: still.problem, paid: notional * still.paid },
    ...markets.map((market) => ({ problem: { market, option }, paid })),
  ];
  // A move that changes nothing is the step before it, and is valued once.
  const keys = steps.map(
    ({ problem: { market, option }, paid }) => problemIdentity({ market, option }) + String(paid),
  );
  const distinct = steps.filter((_, k) => keys.indexOf(keys[k]) === k);
  try {
    const found = await revalue({ ...earlier, network: undefined }, distinct, effort);
    const gains = keys.map((key) => found[distinct.indexOf(steps[keys.indexOf(key)])]);
    const [next] = rulesOf(base.option).dates(base.option);
    const mayPay = isNote(base.option) ? next : base.option.maturity;
    return {
      payments: earlier.quantity * paid + 0,
      gains: gains.map(({ pnl }) => pnl),
      stderr: gains[gains.length - 1].stderr,
      isAmended,
      isGuessed: !diary && mayPay > 0 && mayPay < years - SAME_TIME,
    };
  } catch (error) {
    return { why: describeError(error).message };
  }
}
