import { normalQuantile } from '../../../math/normal.ts';
import type { Sobol } from '../../../math/sobol.ts';
import { range } from '../../../math/vectors.ts';

/** Wider normals reach the tails, where a network is worst, and tame the cube's faces. */
export function widthsOf(directions: number): number[] {
  return range(directions).map((j) => Math.sqrt(1 + Math.min(1, j ? 2 / directions : 1)));
}

/** Sample s looks `horizons[s]` ahead along ±normals[s], and counts for `weights[s]`. */
export interface Samples {
  horizons: Float64Array;
  weights: Float64Array;
  normals: Float64Array[];
}

/** Fills `normals` with samples of a discounted integral over the time `left`, or of its end alone. */
export function lookAhead(
  sobol: Sobol,
  normals: Float64Array[],
  { left, rate, atMaturity }: { left: number; rate: number; atMaturity: boolean },
): Samples {
  const directions = sobol.dimensions - 1;
  const cube = new Float64Array(directions + 1);
  const [horizons, weights] = [0, 1].map(() => new Float64Array(normals.length));
  const widths = widthsOf(directions);
  const widening = widths.reduce((a, b) => a * b, 1);
  for (let s = 0; s < normals.length; s++) {
    sobol.next(cube);
    let exponent = 0;
    for (let j = 0; j < directions; j++) {
      const narrow = normalQuantile(cube[j + 1]);
      const wide = (normals[s][j] = widths[j] * narrow);
      exponent += 0.5 * (narrow * narrow - wide * wide);
    }
    // h = τ·sin²θ smooths the square roots at both ends.
    const share = Math.min(Math.max(Math.sin(0.5 * Math.PI * cube[0]) ** 2, 1e-12), 1 - 1e-12);
    horizons[s] = atMaturity ? left : left * share;
    const span = atMaturity ? 1 : Math.PI * left * Math.sqrt(share * (1 - share));
    weights[s] = span * widening * Math.exp(exponent - rate * horizons[s]);
  }
  return { horizons, weights, normals };
}
