import type { LogDerivatives } from '../../../../models/model-risk.ts';
import { range } from '../../../../math/vectors.ts';

/** Running sums of a value and of its first and second derivatives along n directions. */
export class DerivativeSums {
  /** The value, n firsts, then the seconds [j][k], of which those with k ≤ j count. */
  readonly numbers: Float64Array;
  private readonly n: number;

  constructor(n: number) {
    this.n = n;
    this.numbers = new Float64Array(1 + n + n * n);
  }

  /**
   * Adds an amount that came after the factors moved by `moves`, from `at` on, in `years`. Its derivatives are by
   * likelihood ratios, which hold across jumps too. `known` is a part that the move cannot change.
   */
  addOutcome(amount: number, moves: Float64Array, at: number, years: number, known = 0): void {
    const { numbers, n } = this;
    const rate = (amount - known) / years;
    numbers[0] += amount;
    for (let j = 0; j < n; j++) {
      const first = rate * moves[at + j];
      const second = first / years;
      const row = 1 + n + j * n;
      numbers[1 + j] += first;
      for (let k = 0; k <= j; k++) numbers[row + k] += second * moves[at + k];
      numbers[row + j] -= rate;
    }
  }

  /** The same from the ratios themselves. `second` is laid out as the sums are. */
  addRatios(amount: number, first: Float64Array, second: Float64Array, known = 0): void {
    const { numbers, n } = this;
    const rest = amount - known;
    numbers[0] += amount;
    for (let j = 0; j < n; j++) {
      numbers[1 + j] += rest * first[j];
      for (let at = j * n; at <= j * n + j; at++) numbers[1 + n + at] += rest * second[at];
    }
  }

  /**
   * Adds a jet, and the Hessian that the change of its slopes over a `step` of random `signs`
   * estimates (Hutchinson 1989). `jets` holds that jet at `at`, and the stepped one just after it.
   */
  addJet(weight: number, jets: Float64Array, at: number, signs: Float64Array, step: number): void {
    const { numbers, n } = this;
    const scale = (0.5 * weight) / step;
    numbers[0] += weight * jets[at];
    for (let j = 0; j < n; j++) {
      const slope = jets[at + 1 + j];
      const change = jets[at + n + 3 + j] - slope;
      const row = 1 + n + j * n;
      numbers[1 + j] += weight * slope;
      for (let k = 0; k <= j; k++) {
        numbers[row + k] +=
          scale * (change * signs[k] + (jets[at + n + 3 + k] - jets[at + 1 + k]) * signs[j]);
      }
    }
  }

  /** The means over `count`, by the log-spots. `scores` is B⁻ᵀ, for directions B. */
  means(scores: Float64Array[], count: number): LogDerivatives {
    const { numbers, n } = this;
    const along = (row: Float64Array, entry: (j: number) => number): number =>
      row.reduce((total, score, j) => total + score * entry(j), 0);
    const second = (j: number, k: number): number =>
      numbers[1 + n + Math.max(j, k) * n + Math.min(j, k)];
    const half = scores.map((row) => range(n).map((k) => along(row, (j) => second(j, k))));
    const entry = (i: number, l: number): number =>
      along(scores[Math.min(i, l)], (k) => half[Math.max(i, l)][k]) / count;
    return {
      value: numbers[0] / count,
      first: scores.map((row) => along(row, (j) => numbers[1 + j]) / count),
      second: scores.map((_, i) => scores.map((_, l) => entry(i, l))),
    };
  }
}

export function addLogs(a: LogDerivatives, b: LogDerivatives): LogDerivatives {
  return {
    value: a.value + b.value,
    first: a.first.map((entry, i) => entry + b.first[i]),
    second: a.second.map((row, i) => row.map((entry, k) => entry + b.second[i][k])),
  };
}
