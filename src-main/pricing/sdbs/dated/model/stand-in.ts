import { discountAt, forwardAt } from '../../../../../src-shared/finance/curves.ts';
import { isFlat, type FlatMarket } from '../../../../../src-shared/finance/market.ts';
import type { StoredNetwork } from '../../../../../src-shared/finance/network.ts';
import type { FlatProblem, Problem } from '../../../../../src-shared/finance/problem.ts';
import { eventKinds } from '../../../../../src-shared/finance/products.ts';
import { RISK_FACTORS } from '../../../../../src-shared/finance/risk-factors.ts';

/** What a chain of networks prices. Its forms see `problem`, and its paths follow `model`, if any. */
export type Subject = Pick<StoredNetwork, 'problem' | 'model' | 'dates' | 'ranges'> &
  Partial<Pick<StoredNetwork, 'form'>>;

/** Whether the forms for flat markets alone can serve. */
export function needsNoModel(problem: Problem): problem is FlatProblem {
  const kinds = eventKinds(problem.option);
  return isFlat(problem.market) && !kinds.includes('payment lag') && !kinds.includes('issuer call');
}

/** The flat market with the same discount, forwards and at-the-money vols at the maturity. */
function standInFor({ market, option: { maturity } }: Problem): FlatMarket {
  if (isFlat(market)) return market;
  const { spots, correlation, quanto } = market;
  const rate = -Math.log(discountAt(market, maturity)) / maturity;
  const vols = spots.map((_, i) => RISK_FACTORS.vol.level(market, maturity, [i]));
  const dividends = spots.map((spot, i) => {
    const { correlation: withCurrency = 0, fxVol = 0 } = quanto?.[i] ?? {};
    const growth = Math.log(forwardAt(market, i, maturity) / spot) / maturity;
    return rate - growth + withCurrency * fxVol * vols[i];
  });
  return { rate, spots, vols, dividends, correlation };
}

/** It fits nothing, so it is quick. */
export function subjectOf(problem: Problem): Subject {
  const { market, option } = problem;
  if (needsNoModel(problem)) return { problem };
  return { problem: { market: standInFor(problem), option }, model: { market } };
}
