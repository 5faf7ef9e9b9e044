import { chain, multiply, newJet, type Frame, type Jet } from '../jets.ts';
import { squash } from './hinge.ts';

/**
 * The input 3·Σ aᵢbᵢ² / (a′Σa)^1.5 with b = Σa, in units of the largest volatility, squashed. To
 * first order it is the basket's skewness, which is all that a normal smoothing gets wrong.
 * `sigma` is Σ, flat. `growth` is Gaᵢ / aᵢ, and Dⱼaᵢ must be aᵢBᵢⱼ.
 */
export function skewInput(
  sigma: Float64Array,
  growth: Float64Array,
  frame: Frame,
): (a: Float64Array, varianceRate: Jet) => Jet {
  const { directions, loadings } = frame;
  const n = growth.length;
  const gain = 3 / (Math.sqrt(Math.max(...sigma)) || 1);
  const [skew, scale] = [newJet(frame), newJet(frame)];
  /** Dⱼaₖ, [direction][asset]. */
  const moves = new Float64Array(directions * n);

  return (a, varianceRate) => {
    for (let k = 0; k < n; k++) {
      for (let j = 0; j < directions; j++) moves[j * n + k] = a[k] * loadings[k * directions + j];
    }
    skew.fill(0);
    for (let i = 0, row = 0; i < n; i++, row += n) {
      let b = 0;
      let bGrowth = 0;
      for (let k = 0; k < n; k++) {
        b += sigma[row + k] * a[k];
        bGrowth += sigma[row + k] * a[k] * growth[k];
      }
      let generator = b * (b * growth[i] + 2 * bGrowth);
      for (let j = 0; j < directions; j++) {
        let bMove = 0;
        for (let k = 0; k < n; k++) bMove += sigma[row + k] * moves[j * n + k];
        const loading = loadings[i * directions + j];
        skew[j + 1] += a[i] * b * (b * loading + 2 * bMove);
        generator += bMove * (bMove + 2 * b * loading);
      }
      skew[0] += a[i] * b * b;
      skew[directions + 1] += a[i] * generator;
    }
    const inverse = 1 / varianceRate[0];
    const power = gain * inverse * Math.sqrt(inverse);
    chain(scale, varianceRate, power, -1.5 * power * inverse, 3.75 * power * inverse * inverse);
    multiply(skew, skew, scale);
    squash(skew, skew);
    return skew;
  };
}
