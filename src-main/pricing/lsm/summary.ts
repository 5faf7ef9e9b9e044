import { mapGreeks, type RiskMeasure } from '../../../src-shared/finance/measures.ts';
import { payoff, underlying, underlyingSlopes } from '../../../src-shared/finance/payoff.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { sum } from '../../math/vectors.ts';
import { rightSign, type Contract } from '../contract.ts';
import { roundingErrors } from '../greeks-vector.ts';
import { samplingWarnings } from '../paths/warnings.ts';
import { summariseDated } from '../paths/dated-summary.ts';
import { layoutOf } from '../paths/layout.ts';
import type { Moments } from '../paths/moments.ts';
import { LOST_SHARE } from '../paths/option-payments.ts';
import type { LsmPlan } from './plan.ts';
import { ruleErrorOf, scarcityOf } from './rule-error.ts';
import { PREMIUM } from './sampler.ts';

/** The most that waiting a year costs: the interest on the strike, and the yields that are forgone. */
function carryOf(contract: Contract): number {
  const { market, option } = contract;
  const sign = rightSign(contract);
  const shares = new Float64Array(market.spots.length);
  underlyingSlopes(option, market.spots, underlying(option, market.spots), shares);
  const costs = [-market.rate * option.strike, ...market.dividends.map((it, i) => it * shares[i])];
  return sum(costs.map((cost) => Math.max(sign * cost, 0)));
}

/** What the standard errors leave out, and its likely size. `chance` is that of a path being paid. */
function shortfallWarning(
  contract: Contract,
  plan: LsmPlan,
  price: number,
  premium: number,
  chance: number,
): string {
  const { market, option } = contract;
  const isAmerican = option.exercise === 'american';
  const waits = isAmerican
    ? (LOST_SHARE.smooth * carryOf(contract) * option.maturity * chance) / plan.dates
    : 0;
  const loss =
    waits + 2 * ruleErrorOf(market.spots.length, price, premium, scarcityOf(plan.fitPaths, chance));
  const percent = Math.max(Number(((100 * loss) / price).toPrecision(1)) || 0, 0.01);
  const causes = `the fitted exercise rule${isAmerican ? `, and of exercise on today and ${plan.dates} even dates alone` : ''}`;
  const advice = percent >= 2 ? ' Use more paths, or quadrature or fdm.' : '';
  return `The standard errors leave out the error of ${causes}. It makes the price low by up to about ${percent}%, and can move the Greeks by a few percent.${advice}`;
}

/** An American option that is exercised today is its payoff, which only the spots move. */
function exercisedToday(contract: Contract, waiting: Valuation): Valuation {
  const { market, option } = contract;
  const level = underlying(option, market.spots);
  const shares = new Float64Array(market.spots.length);
  underlyingSlopes(option, market.spots, level, shares);
  const greeks = mapGreeks(waiting, (_, { quantity, assets: [i, j = i] }) => {
    const sign = rightSign(contract);
    if (quantity === 'price') return payoff(option, market.spots);
    if (quantity === 'delta') return (sign * shares[i]) / market.spots[i] + 0;
    if (option.type !== 'geometric' || (quantity !== 'gamma' && quantity !== 'crossGamma'))
      return 0;
    const inLogs = (shares[i] * shares[j]) / level - (i === j ? shares[i] : 0);
    return (sign * inLogs) / (market.spots[i] * market.spots[j]);
  });
  return { ...waiting, ...greeks, stderr: roundingErrors(greeks) };
}

export function summarise(
  contract: Contract,
  plan: LsmPlan,
  measures: readonly RiskMeasure[],
  groups: Moments[],
): Valuation {
  const { market, option } = contract;
  const { paths, fitPaths, dates } = plan;
  const layout = layoutOf(market.spots.length, measures);
  const { valuation: waiting, extras } = summariseDated(market, layout, groups);
  const exercised = sum(groups.map((it) => it.exercised));
  const warnings = samplingWarnings(contract, paths, exercised);
  if (!option.exercise) {
    return { ...waiting, ...(warnings.length > 0 && { warnings }), settings: { paths } };
  }
  const isAmerican = option.exercise === 'american';
  const isExercised = isAmerican && payoff(option, market.spots) > Math.max(waiting.price, 0);
  const best = isExercised ? exercisedToday(contract, waiting) : waiting;
  const premium = Math.max(extras[PREMIUM] + best.price - waiting.price, 0);
  const warning = isExercised
    ? `American exercise is approximated by today and ${dates} even dates. Exercise today pays more than waiting for them.`
    : shortfallWarning(contract, plan, waiting.price, premium, exercised / paths);
  return {
    ...best,
    bounds: {
      lower: best.price,
      lowerStderr: best.stderr?.price ?? 0,
      upper: null,
      upperStderr: null,
    },
    earlyExercisePremium: premium,
    warnings: [...warnings, warning],
    settings: { paths, fitPaths, dates },
  };
}
