import {
  chain,
  multiply,
  newJet,
  setTimeJet,
  type Frame,
  type Jet,
} from '../../../../network/jets.ts';
import { AS_IS, multiplyMatrices } from '../../../../network/matrices.ts';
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
  const channels = directions + 2;
  const last = channels - 1;
  // All [asset][channel]: the jets of aᵢ over aᵢ, the jets of a, and those of b.
  const rates = Float64Array.from(
    [...growth].flatMap((rate, i) => [
      1,
      ...loadings.subarray(i * directions, (i + 1) * directions),
      rate,
    ]),
  );
  const [holdings, pulls] = [rates.slice(), rates.slice()];

  return (a, varianceRate) => {
    for (let i = 0, entry = 0; i < n; i++) {
      for (let c = 0; c < channels; c++, entry++) holdings[entry] = a[i] * rates[entry];
    }
    multiplyMatrices(sigma, holdings, pulls, n, n, channels, AS_IS);
    setTimeJet(skew, 0, 0);
    for (let i = 0, row = 0; i < n; i++, row += channels) {
      const b = pulls[row];
      const ab = a[i] * b;
      let generator = b * (b * rates[row + last] + 2 * pulls[row + last]);
      for (let j = 1; j < last; j++) {
        const move = pulls[row + j];
        const carried = b * rates[row + j];
        skew[j] += ab * (carried + 2 * move);
        generator += move * (move + 2 * carried);
      }
      skew[0] += ab * b;
      skew[last] += a[i] * generator;
    }
    const inverse = 1 / varianceRate[0];
    const power = gain * inverse * Math.sqrt(inverse);
    chain(scale, varianceRate, power, -1.5 * power * inverse, 3.75 * power * inverse * inverse);
    multiply(skew, skew, scale);
    squash(skew, skew);
    return skew;
  };
}
