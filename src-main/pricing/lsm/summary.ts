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
import type { LsmPlan } from './plan.ts';
import { PREMIUM } from './sampler.ts';

/**
 * Waiting for the next date costs the interest on the strike or the yields of the assets, for about
 * three tenths of the gap between dates. `exercised` is the share of the paths that were paid.
 */
function americanWarning(
  contract: Contract,
  dates: number,
  price: number,
  exercised: number,
): string {
  const { market, option } = contract;
  const shares = new Float64Array(market.spots.length);
  underlyingSlopes(option, market.spots, underlying(option, market.spots), shares);
  const carry =
    Math.abs(market.rate * option.strike) +
    sum(market.dividends.map((it, i) => Math.abs(it * shares[i])));
  const loss = (0.3 * carry * option.maturity * Math.max(exercised, 0.5)) / dates;
  const size =
    loss < price
      ? `up to about ${Number(((100 * loss) / price).toPrecision(1))}%`
      : 'as much as the price itself';
  const advice = loss > 0.02 * price ? ' Use quadrature or fdm.' : '';
  return `American exercise is approximated by today and ${dates} even dates. Waiting for them makes the price low by ${size}.${advice}`;
}

const RULE_ERROR =
  'The standard errors leave out the error of the fitted exercise rule. It makes the price a ' +
  'little low, and can move the Greeks by a few percent.';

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
  const warnings = samplingWarnings(contract, paths, sum(groups.map((it) => it.exercised)));
  if (!option.exercise) {
    return { ...waiting, ...(warnings.length > 0 && { warnings }), settings: { paths } };
  }
  const isAmerican = option.exercise === 'american';
  const isExercised = isAmerican && payoff(option, market.spots) > Math.max(waiting.price, 0);
  const best = isExercised ? exercisedToday(contract, waiting) : waiting;
  if (isAmerican) {
    const exercised = sum(groups.map((it) => it.exercised)) / paths;
    const today = `American exercise is approximated by today and ${dates} even dates. Exercise today pays more than waiting for them.`;
    warnings.push(isExercised ? today : americanWarning(contract, dates, waiting.price, exercised));
  }
  return {
    ...best,
    bounds: {
      lower: best.price,
      lowerStderr: best.stderr?.price ?? 0,
      upper: null,
      upperStderr: null,
    },
    earlyExercisePremium: Math.max(extras[PREMIUM] + best.price - waiting.price, 0),
    warnings: [...warnings, RULE_ERROR],
    settings: { paths, fitPaths, dates },
  };
}
