import { valueBefore } from '../../src-shared/finance/events.ts';
import { isFlat } from '../../src-shared/finance/market.ts';
import {
  buildGreeks,
  quotedVols,
  QUANTITIES,
  RISK_MEASURES,
} from '../../src-shared/finance/measures.ts';
import { underlying, underlyingSlopes } from '../../src-shared/finance/payoff.ts';
import type { Problem, Product } from '../../src-shared/finance/problem.ts';
import { eventsOf, stateToday, isNote, PRODUCTS } from '../../src-shared/finance/products.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { modelOf, thetaOf } from '../models/model.ts';
import { thetaFromEquation } from './european-risk.ts';

const KINK = 'The payoff has a kink or a jump at these spots. Delta is the mean of its two sides.';
/** Relative to the spots: a level this near a strike or a barrier is on it. */
const NEAR = 1e-12;

/** The payoff's slope in the underlying, just beside `level`. */
function slopeAt(product: Product, level: number): number {
  const [event] = eventsOf(product).slice(-1);
  if (event.kind !== 'exercise') return event.settle(level, stateToday(product)).slope;
  const isPut = 'right' in product && product.right === 'put';
  return event.payoff(level) > 0 ? (isPut ? -1 : 1) : 0;
}

export function payoffToday(problem: Problem): Valuation {
  const { market, option } = problem;
  const { spots } = market;
  const level = underlying(option, spots);
  const [event] = eventsOf(option).slice(-1);
  const price = valueBefore(event, level, stateToday(option), () => 0);
  const shares = new Float64Array(spots.length);
  underlyingSlopes(option, spots, level, shares);
  const step = NEAR * shares.reduce((sum, share) => sum + Math.abs(share), 0);
  const [below, above] = [level - step, level + step].map((side) => slopeAt(option, side));
  const slope = (below + above) / 2;
  const kind = PRODUCTS[option.type].underlying;
  const isTied = (kind === 'best' || kind === 'worst') && shares.filter(Boolean).length > 1;
  const isOnBarrier =
    event.kind !== 'exercise' && event.barriers.some((at) => Math.abs(at - level) <= step);
  const isSmooth = below === above && !isOnBarrier && !(isTied && slope !== 0);

  const crossGamma = (i: number, j: number): number | null => {
    if (!isSmooth) return null;
    if (kind !== 'geometric' || slope === 0) return 0;
    const inLogs = (shares[i] * shares[j]) / level - (i === j ? shares[i] : 0);
    return (slope * inLogs) / (spots[i] * spots[j]);
  };
  const greeks = buildGreeks(
    spots.length,
    RISK_MEASURES,
    ({ quantity, assets: [i, j = i] }) => {
      if (quantity === 'price') return price;
      if (quantity === 'delta' || quantity === 'stickyStrikeDelta')
        return (slope * shares[i]) / spots[i] + 0;
      return quantity === 'gamma' || quantity === 'crossGamma' ? crossGamma(i, j) : 0;
    },
    quotedVols(market),
  );
  const warnings = [
    `The ${isNote(option) ? 'note' : 'option'} expires today, so this is its payoff.`,
  ];
  if (isSmooth) {
    const theta = isFlat(market)
      ? thetaFromEquation(market, greeks)
      : thetaOf(
          modelOf(market, 0),
          price,
          greeks.delta as number[],
          greeks.crossGamma as number[][],
        );
    return { ...greeks, theta, warnings };
  }
  const undefinedHere = QUANTITIES.filter((name) =>
    ['gamma', 'crossGamma', 'theta'].includes(name),
  );
  const missing = Object.fromEntries(undefinedHere.map((name) => [name, KINK]));
  return { ...greeks, theta: null, missing, warnings };
}
