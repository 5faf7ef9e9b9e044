// Twins are assets that move as one. Only the best or the worst of them can ever be chosen.
import { buildGreeks, entryAt, risksIn } from '../../../../src-shared/finance/measures.ts';
import type { Greeks, Valuation } from '../../../../src-shared/finance/results.ts';
import { mapValuation } from '../../../../src-shared/finance/unit-problem.ts';
import { range, sum } from '../../../math/vectors.ts';
import { marketOfAssets } from '../../../../src-shared/finance/market.ts';
import type { Contract } from '../../contract.ts';
import { NO_VARIANCE } from '../../formulas/black.ts';
import { KINK } from '../../formulas/evaluate.ts';
import { RainbowLegs } from './legs.ts';

/** Legs this close, as a share of their size, differ by rounding alone. */
const TIE = 1e-13;

export interface WithoutTwins {
  /** It has one asset for each group. */
  reduced: Contract;
  /** The assets that lead their twins. A group of several is tied. */
  groups: number[][];
  /** The group that is riskless and tied with the strike, or −1. */
  onStrike: number;
}

export function withoutTwins(contract: Contract): WithoutTwins {
  const { assets, rank, amounts, ratioVariances } = new RainbowLegs(contract, false);
  const areTwins = (i: number, j: number): boolean => ratioVariances[i][j] < NO_VARIANCE;
  const lead = (i: number, j: number): number => (rank * (amounts[i] - amounts[j])) / amounts[i];
  const all = range(assets);
  const groups: number[][] = [];
  for (const i of all.filter((i) => !all.some((j) => areTwins(i, j) && lead(i, j) < -TIE))) {
    const group = groups.find(([first]) => areTwins(first, i));
    if (group) group.push(i);
    else groups.push([i]);
  }
  return {
    reduced: {
      ...contract,
      market: marketOfAssets(
        contract.market,
        groups.map(([first]) => first),
      ),
    },
    groups,
    onStrike: groups.findIndex(([i]) => areTwins(i, assets) && Math.abs(lead(i, assets)) <= TIE),
  };
}

/** From the reduced contract's valuation to the whole one's. Tied assets share their Δ equally. */
export function withTwins(
  { market }: Contract,
  { groups, onStrike }: WithoutTwins,
  reduced: Valuation,
): Valuation {
  const { spots, dividends } = market;
  const places = spots.map((_, i) => groups.findIndex((group) => group.includes(i)));
  const isKinked = (place: number): boolean =>
    (groups[place].length > 1 || place === onStrike) && reduced.delta[place] !== 0;
  const widen = (greeks: Greeks): Greeks =>
    buildGreeks(spots.length, risksIn(greeks), ({ quantity, assets }) => {
      const among = assets.map((i) => places[i]);
      if (among.includes(-1)) return 0;
      const isAcrossKink = among.length > 0 && among.every((it) => it === among[0] && isKinked(it));
      const isOwnCorrelation = quantity === 'correlationRisk' && assets[0] === assets[1];
      const isFirstOrder = quantity === 'delta' || quantity === 'dividendRho' || isOwnCorrelation;
      if (isAcrossKink && !isFirstOrder) return null;
      const value = entryAt(greeks, { quantity, assets: among }) ?? 0;
      const isBySpot = ['delta', 'gamma', 'crossGamma'].includes(quantity);
      return among.reduce((share, place, k) => {
        const group = groups[place];
        return (share / group.length) * (isBySpot ? spots[group[0]] / spots[assets[k]] : 1);
      }, value);
    });
  const whole = mapValuation(reduced, widen);
  if (!groups.some((_, place) => isKinked(place))) return whole;
  // Tied assets may have different yields, which their shares of Δ then earn.
  const extraYield = (i: number): number => dividends[i] - dividends[groups[places[i]][0]];
  const income = sum(groups.flat().map((i) => extraYield(i) * spots[i] * (whole.delta[i] ?? 0)));
  const missing: Valuation['missing'] = { gamma: KINK, crossGamma: KINK, vega: KINK };
  if (whole.correlationRisk?.flat().includes(null)) missing.correlationRisk = KINK;
  return { ...whole, theta: (whole.theta ?? 0) + income, missing };
}
