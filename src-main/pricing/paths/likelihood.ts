// What the likelihood-ratio and pathwise estimators need to know of a market.
import type { Entry, RiskMeasure } from '../../../src-shared/finance/measures.ts';
import type { FlatMarket } from '../../../src-shared/finance/market.ts';
import type { FlatProblem } from '../../../src-shared/finance/problem.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { principalAxes } from '../../math/covariance.ts';
import { apply, dot, range, scale, transpose } from '../../math/vectors.ts';

const NO_DENSITY =
  'The likelihood-ratio gamma needs a density in the asset: a vol above zero, and no exact tie to ' +
  'other assets through a singular correlation matrix.';

/**
 * For each asset, the row of the inverse covariance at `time`, if the noise can move that asset
 * alone. It cannot when the asset has no volatility, or is tied to others by a singular correlation.
 */
function precisionRows(market: FlatMarket, time: number): (number[] | undefined)[] {
  const spreads = market.vols.map((vol) => vol * Math.sqrt(time));
  const axes = principalAxes(
    market.correlation.map((row, i) =>
      row.map((rho, j) => (spreads[i] > 0 && spreads[j] > 0 ? rho : 0)),
    ),
  );
  const vectors = spreads.map((_, i) => axes.map(({ vector }) => vector[i]));
  return vectors.map((own, i) => {
    if (dot(own, own) < 1 - 1e-9) return undefined;
    const inverse = own.map((entry, k) => entry / axes[k].value);
    return vectors.map((other, j) =>
      spreads[j] > 0 ? dot(inverse, other) / (spreads[i] * spreads[j]) : 0,
    );
  });
}

/**
 * With the noise in ln S(time) equal to `loadings` times Z, the likelihood-ratio weight of ln Sᵢ(0)
 * is row i times Z. The row is all zeros where there is no such weight.
 */
export function scoreRows(market: FlatMarket, time: number, loadings: number[][]): number[][] {
  const columns = transpose(loadings);
  return precisionRows(market, time).map((row) =>
    row ? apply(columns, row) : columns.map(() => 0),
  );
}

/**
 * Each asset's own Brownian motion in terms of the principal factors, for the pathwise vega. An
 * asset with no vol is in no factor, so it gets its regression on them.
 */
export function motionRows({ vols, correlation }: FlatMarket, factors: number[][]): number[][] {
  const columns = transpose(factors);
  return vols.map((vol, i) => {
    if (vol > 0) return scale(factors[i], 1 / vol);
    const covariances = vols.map((other, j) => correlation[i][j] * other);
    return columns.map((column) => dot(column, covariances) / dot(column, column));
  });
}

/** The rough size of each asset's slope in its log price, relative to the others. */
export function slopeSizes({ market, option }: FlatProblem): number[] {
  if (!('weights' in option)) return market.spots.map(() => 1);
  return option.weights.map((it, i) => (option.type === 'geometric' ? it : it * market.spots[i]));
}

/**
 * A mixed derivative is asset i's slope times asset j's weight, or the reverse. For each pair with
 * j < i this is the share of the first, by inverse variance. `sizes` are the slopes' rough sizes.
 */
export function pairShares(scores: number[][], sizes: number[]): number[] {
  const noises = scores.map((row) => dot(row, row));
  return noises.flatMap((_, i) =>
    range(i).map((j) => {
      if (noises[i] === 0 || noises[j] === 0) return +(noises[j] > 0);
      const [first, second] = [sizes[i] ** 2 * noises[j], sizes[j] ** 2 * noises[i]];
      return first + second > 0 ? second / (first + second) : 0.5;
    }),
  );
}

/** Which entries a market's likelihood ratios reach, and the reason for the others. */
export function reachOfScores(
  market: FlatMarket,
  measures: readonly RiskMeasure[],
): { isKnown: (entry: Entry) => boolean; missing?: Valuation['missing'] } {
  const hasScore = precisionRows(market, 1).map((row) => row !== undefined);
  const isKnown = ({ quantity, assets }: Entry): boolean => {
    if (quantity === 'correlationRisk') {
      if (assets[0] === assets[1] || assets.some((i) => market.vols[i] === 0)) return true;
    } else if (quantity !== 'gamma' && quantity !== 'crossGamma') return true;
    return assets.some((i) => hasScore[i]);
  };
  const all = range(hasScore.length);
  const lacking = (['gamma', ...measures] as const).filter((quantity) =>
    all.some((i) => all.some((j) => !isKnown({ quantity, assets: [i, j] }))),
  );
  const missing = Object.fromEntries(lacking.map((quantity) => [quantity, NO_DENSITY]));
  return { isKnown, ...(lacking.length > 0 && { missing }) };
}
