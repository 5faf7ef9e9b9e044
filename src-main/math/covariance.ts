import { EigenvalueDecomposition } from 'ml-matrix';
import type { FlatMarket } from '../../src-shared/finance/market.ts';
import { range } from './vectors.ts';

/** A variance this small, as a share of the whole, is rounding left over from a singular matrix. */
const NEGLIGIBLE = 1e-13;

/** The covariance of log returns, a year. */
export function covariance({ vols, correlation }: FlatMarket): number[][] {
  return correlation.map((row, i) => row.map((rho, j) => rho * vols[i] * vols[j]));
}

/** Lower triangular L with LL′ = correlation. A column is zero where the matrix is singular. */
function cholesky(correlation: number[][]): number[][] {
  const lower = correlation.map((row) => row.map(() => 0));
  for (let j = 0; j < lower.length; j++) {
    for (let i = j; i < lower.length; i++) {
      let rest = correlation[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && rest <= 10 * NEGLIGIBLE) break;
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  }
  return lower;
}

/** B = diag(σ)·L, n × n, so that BB′ is the covariance. */
export function diffusionMatrix({ vols, correlation }: FlatMarket): number[][] {
  return cholesky(correlation).map((row, i) => row.map((entry) => vols[i] * entry));
}

/** The eigenvalues of a symmetric matrix, largest first, each with its unit eigenvector. */
export function eigenPairs(symmetric: number[][]): { value: number; vector: number[] }[] {
  if (symmetric.length === 0) return [];
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, k) => ({ value, vector: eigenvectorMatrix.getColumn(k) }))
    .sort((a, b) => b.value - a.value);
}

/** The eigenpairs that are more than rounding. */
export function principalAxes(symmetric: number[][]): ReturnType<typeof eigenPairs> {
  const pairs = eigenPairs(symmetric);
  return pairs.filter(({ value }) => value > NEGLIGIBLE * pairs[0].value);
}

/** B, n × rank, with BB′ the covariance and the strongest factor first. */
export function principalFactors(market: FlatMarket): number[][] {
  const axes = principalAxes(covariance(market));
  return range(market.vols.length).map((i) =>
    axes.map(({ value, vector }) => (market.vols[i] === 0 ? 0 : Math.sqrt(value) * vector[i])),
  );
}
