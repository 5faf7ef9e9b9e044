// One Gauss-Newton step of a slice's fit. A closer fit to noisy quotes would buy spikes in the local
// vol, so the quotes are trusted as far as their own scatter allows (Wahba's posterior, 1983).
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../../math/vectors.ts';
import type { Slice } from './local-vol.ts';
import type { SmileMisses } from './smile-misses.ts';

/** What is expected of ln σ: the root of ∫(its second, first and no derivative)², in asinh(x / width). */
const USUAL = { bend: 1.6, slope: 6, level: 30 };
/** In vol: the scatter that is first assumed, and the least that ever is. */
const NOISE = { first: 1e-3, least: 1e-5 };
/** A fixed number, so that the answer is continuous in the quotes. */
const NOISE_ROUNDS = 4;
/** A miss of more than so many times the scatter pulls no harder, as in Huber's loss. */
const OUTLIER = 3;

/**
 * Quotes whose total variance falls would drive the local vol to nothing, where no time step can
 * follow it. So it is held above this share of the vol at the money, give or take `slack` in its log.
 */
const FLOOR = { share: 0.2, slack: 0.02 };

/** The penalty is dᵀ·matrix·d, where d is the coefficients less the log of a usual vol. */
function penaltyMatrix({ step, logVols: { length } }: Slice): number[][] {
  const matrix = Array.from({ length }, () => new Array<number>(length).fill(0));
  const add = (difference: number[], weight: number): void => {
    for (let first = 0; first + difference.length <= length; first++) {
      difference.forEach((one, i) =>
        difference.forEach((other, k) => (matrix[first + i][first + k] += weight * one * other)),
      );
    }
  };
  add([1, -2, 1], 1 / (USUAL.bend ** 2 * step ** 3));
  add([1, -1], 1 / (USUAL.slope ** 2 * step));
  add([1], step / USUAL.level ** 2);
  return matrix;
}

/** The penalty at some coefficients, with half of its gradient and of its Hessian. */
export interface Penalty {
  cost: number;
  pull: number[];
  matrix: number[][];
}

/** `usual` is the vol at the money. */
export function penaltyOf(slice: Slice, usual: number): Penalty {
  const matrix = penaltyMatrix(slice);
  const offsets = slice.logVols.map((logVol) => logVol - Math.log(usual));
  const pull = matrix.map((row) => dot(row, offsets));
  let cost = dot(pull, offsets);
  offsets.forEach((offset, k) => {
    const under = offset - Math.log(FLOOR.share);
    if (under >= 0) return;
    matrix[k][k] += FLOOR.slack ** -2;
    pull[k] += under / FLOOR.slack ** 2;
    cost += (under / FLOOR.slack) ** 2;
  });
  return { cost, pull, matrix };
}

/** The inverse of JᵀWJ + penalty, where W holds one over each quote's variance. */
export function covarianceOf(
  jacobian: Float64Array[],
  precisions: number[],
  penalty: number[][],
): number[][] {
  const size = penalty.length;
  const hessian = penalty.map((row) => [...row]);
  jacobian.forEach((row, q) => {
    for (let i = 0; i < size; i++) {
      const [weighted, into] = [precisions[q] * row[i], hessian[i]];
      for (let k = 0; k <= i; k++) into[k] += weighted * row[k];
    }
  });
  for (let i = 0; i < size; i++) for (let k = 0; k < i; k++) hessian[k][i] = hessian[i][k];
  return new CholeskyDecomposition(hessian).solve(Matrix.eye(size)).to2DArray();
}

export interface Step {
  change: number[];
  /** One over each quote's variance. */
  precisions: number[];
}

/** `trust` is each quote's weight before its miss is known. */
export function penalisedStep(
  { misses, jacobian }: SmileMisses,
  trust: number[],
  { pull, matrix: penalty }: Penalty,
): Step {
  let precisions = trust.map((weight) => weight / NOISE.first ** 2);
  for (let round = 0; ; round++) {
    const covariance = covarianceOf(jacobian, precisions, penalty);
    const gradient = [...pull];
    jacobian.forEach((row, q) => {
      for (let k = 0; k < row.length; k++) gradient[k] += precisions[q] * misses[q] * row[k];
    });
    const change = covariance.map((row) => -dot(row, gradient));
    if (round === NOISE_ROUNDS) return { change, precisions };

    const squares = jacobian.map((row, q) => trust[q] * (misses[q] + dot(row, change)) ** 2);
    const fitted = covariance.reduce((total, row, k) => total + 1 - dot(row, penalty[k]), 0);
    const counted = trust.reduce((total, weight) => total + Math.min(100 * weight, 1), 0);
    const free = Math.max(counted - fitted, 0) + 0.5;
    const tempered = (variance: number, square: number): number =>
      1 / Math.sqrt(1 + square / (OUTLIER ** 2 * variance));
    let variance = squares.reduce((total, square) => total + square, 0) / free + NOISE.least ** 2;
    for (let pass = 0; pass < 3; pass++) {
      const kept = squares.reduce(
        (total, square) => total + square * tempered(variance, square),
        0,
      );
      variance = kept / free + NOISE.least ** 2;
    }
    precisions = trust.map((weight, q) => (weight * tempered(variance, squares[q])) / variance);
  }
}
