import {
  buildGreeks,
  entryAt,
  quotedVols,
  risksIn,
  type Entry,
} from '../../src-shared/finance/measures.ts';
import { withStrike } from '../../src-shared/finance/payoff.ts';
import { marketOfAssets, type FlatMarket, type Market } from '../../src-shared/finance/market.ts';
import type {
  RainbowOption,
  WeightedOption,
  Option,
  Problem,
} from '../../src-shared/finance/problem.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { mapValuation } from '../../src-shared/finance/unit-problem.ts';
import { range } from '../math/vectors.ts';

/** A problem as the baselines see it: there is always a strike, and every asset counts. */
export interface Contract<Kind = WeightedOption | RainbowOption> {
  market: FlatMarket;
  option: Kind;
}

/** The assets that the payoff depends on, and at least one. */
function activeAssets({ market, option }: Problem<Option>): number[] {
  const all = range(market.spots.length);
  const active = 'weights' in option ? all.filter((i) => option.weights[i] !== 0) : all;
  return active.length > 0 ? active : [0];
}

/** Leaves out the assets of zero weight. */
export function contractOf<Quoted extends Market>(
  problem: Problem<Option, Quoted>,
): Problem<Contract['option'], Quoted> {
  const active = activeAssets(problem);
  const { averaged } = problem.option;
  const option = {
    ...withStrike(problem.option),
    ...(averaged && { averaged: { ...averaged, means: active.map((i) => averaged.means[i]) } }),
  };
  return {
    market: marketOfAssets(problem.market, active),
    option:
      'weights' in option ? { ...option, weights: active.map((i) => option.weights[i]) } : option,
  };
}

/** Turns a valuation of `contractOf(problem)` into one of the problem, with zeros for the assets left out. */
export function forAllAssets(problem: Problem<Option>, valuation: Valuation): Valuation {
  if (!Number.isFinite(valuation.price)) {
    throw new RangeError('The price overflowed: the vols, rates or weights are too large');
  }
  const active = activeAssets(problem);
  if ([valuation.delta, valuation.gamma].some((values) => values.length !== active.length)) {
    throw new Error('The method gave a malformed result.');
  }
  const { length } = problem.market.spots;
  const places = range(length).map((i) => active.indexOf(i));
  return mapValuation(valuation, (greeks) => {
    const valueAt = ({ quantity, assets }: Entry): number | null => {
      // After its asset, an entry of the vega map has the place of a quote.
      const among = assets.map((i, k) => (k > 0 && quantity === 'vegaMap' ? i : places[i]));
      return among.includes(-1) ? 0 : (entryAt(greeks, { quantity, assets: among }) ?? null);
    };
    return buildGreeks(length, risksIn(greeks), valueAt, quotedVols(problem.market));
  });
}

export function isBasket(contract: Contract): contract is Contract<WeightedOption> {
  return contract.option.type === 'basket';
}

/** 1 for a call and −1 for a put. */
export function rightSign({ option }: Contract): number {
  return option.right === 'call' ? 1 : -1;
}

export function forwards({ market, option }: Contract): number[] {
  const { spots, rate, dividends } = market;
  return spots.map((spot, i) => spot * Math.exp((rate - dividends[i]) * option.maturity));
}

export function discountFactor({ market, option }: Contract): number {
  return Math.exp(-market.rate * option.maturity);
}

/** The standard deviation of each log price at expiry. */
export function deviations({ market, option }: Contract): number[] {
  return market.vols.map((vol) => vol * Math.sqrt(option.maturity));
}
