import { Matrix, pseudoInverse } from 'ml-matrix';
import type { FlatMarket } from '../../../../src-shared/finance/market.ts';
import { eigenPairs } from '../../../math/covariance.ts';
import type { Frame } from '../../../network/jets.ts';

/**
 * B⁻ᵀ, [asset][direction]. It turns a step's normals into likelihood ratios, and a jet into a
 * gradient. Empty when B is too near singular.
 */
export function scoreMatrix({ vols, correlation }: FlatMarket, frame: Frame): Float64Array[] {
  const n = vols.length;
  const isRegular =
    eigenPairs(correlation)[n - 1].value > 1e-4 && Math.min(...vols) > 1e-2 * Math.max(...vols);
  if (!isRegular) return [];
  const inverse = pseudoInverse(Matrix.from1DArray(n, n, frame.loadings));
  return inverse
    .transpose()
    .to2DArray()
    .map((row) => Float64Array.from(row));
}
