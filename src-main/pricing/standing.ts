// Adds what is already decided, and today's choice, to the value of a unit contract that goes on.
import { bestValues } from '../../src-shared/finance/best-price.ts';
import { discountAt } from '../../src-shared/finance/curves.ts';
import { MODEL_KINDS, type Market } from '../../src-shared/finance/market.ts';
import {
  buildGreeks,
  entryAt,
  mapGreeks,
  quotedVols,
  RISK_MEASURES,
  type Entry,
  type Quantity,
} from '../../src-shared/finance/measures.ts';
import { payoff } from '../../src-shared/finance/payoff.ts';
import type { Problem, Product, Standing } from '../../src-shared/finance/problem.ts';
import { isNote, OPTIONS } from '../../src-shared/finance/products.ts';
import type { Greeks, Valuation } from '../../src-shared/finance/results.ts';
import { dot, sum } from '../math/vectors.ts';
import { growthToday } from '../models/model.ts';
import { payoffToday } from './expiry.ts';
import type { Solver } from './solver.ts';

const withWarning = (valuation: Valuation, warning: string): Valuation => ({
  ...valuation,
  warnings: [...(valuation.warnings ?? []), warning],
});

/** Payments that no asset can change. */
function valueOfCash(market: Market, payments: NonNullable<Standing['due']>): Greeks {
  const values = payments.map(({ time, amount }) => amount * discountAt(market, time));
  const price = sum(values);
  const rho =
    0 -
    dot(
      values,
      payments.map(({ time }) => time),
    );
  const theta = -price * growthToday((time) => discountAt(market, time));
  const own: Partial<Record<Quantity, number>> = { price, theta, rho, creditRho: rho };
  const valueOf = ({ quantity }: Entry): number => own[quantity] ?? 0;
  return buildGreeks(market.spots.length, RISK_MEASURES, valueOf, quotedVols(market));
}

/** Whether the contract expires today, or has no averaging date left. */
export function isDecided(product: Product): boolean {
  return product.maturity === 0 || (!isNote(product) && !!product.averaged && !product.averaging);
}

/** The payoff of a contract that is decided, from the day on which it is paid. */
function decidedValue(problem: Problem): Valuation {
  const { market, option } = problem;
  const time = option.paymentTimes?.[0] ?? option.maturity;
  if (!isNote(option) && option.averaged) {
    return valueOfCash(market, [{ time, amount: payoff(option, option.averaged.means) }]);
  }
  const now = payoffToday(problem);
  if (time === 0) return now;
  const { rho, creditRho } = valueOfCash(market, [{ time, amount: now.price }]);
  return { ...now, ...mapGreeks(now, (value) => value * discountAt(market, time)), rho, creditRho };
}

/** With nothing left to chance every method gives the payoff. Its Greeks are the limits as expiry nears. */
export const expiry: Solver<unknown, null, Product, Market> = {
  handles: {
    models: MODEL_KINDS,
    products: [...OPTIONS, 'autocallable'],
    events: [],
    measures: RISK_MEASURES,
  },
  threaded: false,
  coreSeconds: () => 1e-4,
  partCount: () => 1,
  runPart: () => Promise.resolve(null),
  combine: ({ problem }) => ({ valuation: decidedValue(problem) }),
};

/** A contract that has ended is worth nothing more. */
export const ended: Solver<unknown, null, Product, Market> = {
  ...expiry,
  combine: ({ problem }) => ({ valuation: valueOfCash(problem.market, []) }),
};

function changed(
  valuation: Valuation,
  change: (greeks: Greeks) => Greeks,
  bound: (side: number) => number,
): Valuation {
  const { corrected, bounds } = valuation;
  const [lower, upper] = [bounds?.lower, bounds?.upper].map((it) =>
    it == null ? null : bound(it),
  );
  return {
    ...valuation,
    ...change(valuation),
    ...(corrected && { corrected: { ...corrected, ...change(corrected) } }),
    ...(bounds && { bounds: { ...bounds, lower, upper } }),
  };
}

/** The better of going on and of ending the contract today, for whoever may choose. */
export function withChoice(problem: Problem, paidAt: number, waiting: Valuation): Valuation {
  const { market, option } = problem;
  const { price } = bestValues(waiting);
  const now = isNote(option)
    ? valueOfCash(market, [{ time: paidAt, amount: 1 }])
    : decidedValue({
        market,
        option: { ...option, maturity: 0, exercise: undefined, paymentTimes: [paidAt] },
      });
  const pick = isNote(option) ? Math.min : Math.max;
  const isTaken = now.price > 0 && pick(now.price, price) !== price;
  const taken = (greeks: Greeks): Greeks =>
    mapGreeks(greeks, (_, entry) =>
      entry.quantity === 'theta' ? 0 : (entryAt(now, entry) ?? null),
    );
  const best = changed(waiting, isTaken ? taken : (same) => same, (side) => pick(side, now.price));
  if (!isTaken) return best;
  const premium = (waiting.earlyExercisePremium ?? 0) + now.price - price;
  return isNote(option)
    ? withWarning(best, 'The issuer may call today, and gains by it. The price is that repayment.')
    : withWarning(
        { ...best, earlyExercisePremium: premium },
        'Today is an exercise date, and exercise pays more than waiting. The price is that payoff.',
      );
}

export function withStanding(problem: Problem, going: Valuation): Valuation {
  const { today, due = [], warnings = [], life } = problem.option.standing ?? {};
  let valuation = today?.hasChoice ? withChoice(problem, today.paidAt, going) : going;
  if (due.length > 0) {
    const cash = valueOfCash(problem.market, due);
    const added = (greeks: Greeks): Greeks =>
      mapGreeks(greeks, (value, entry) => value + (entryAt(cash, entry) ?? 0));
    valuation = changed(valuation, added, (side) => side + cash.price);
  }
  return { ...warnings.reduce(withWarning, valuation), ...(life && { life }) };
}

export function withoutStanding(problem: Problem): Problem {
  const { standing, ...option } = problem.option;
  return standing ? { ...problem, option } : problem;
}
