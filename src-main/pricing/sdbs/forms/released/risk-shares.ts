import type { Frame } from '../../../../network/jets.ts';
import type { Numbers } from '../form.ts';

const GAIN = 2;

/**
 * The inputs 2pᵢ, with pᵢ = σᵢaᵢ / ‖σa‖, less today's values. With z and τ they fix a basket up to its
 * scale, which the form carries. `growth` is Gaᵢ / aᵢ, and Dⱼaᵢ must be aᵢBᵢⱼ.
 */
export function riskShares(
  today: Float64Array,
  vols: number[],
  growth: Float64Array,
  { directions, loadings }: Frame,
): (a: Float64Array, inputs: Numbers, at: number) => number {
  const n = today.length;
  const norm = Math.hypot(...today.map((holding, i) => holding * vols[i])) || 1;
  const scales = Float64Array.from(vols, (vol) => vol / norm);
  const centres = today.map((holding, i) => GAIN * scales[i] * holding);
  // G(aᵢ²) / 2aᵢ²
  const squareGrowth = growth.map((rate, i) => {
    for (let j = 0; j < directions; j++) rate += 0.5 * loadings[i * directions + j] ** 2;
    return rate;
  });
  /** Dⱼ ln ‖σa‖ */
  const normSlopes = new Float64Array(directions);

  return (a, inputs, at) => {
    let squares = 1e-200;
    let normGrowth = 0;
    for (let j = 0; j < directions; j++) normSlopes[j] = 0;
    for (let i = 0, entry = 0; i < n; i++) {
      const square = (scales[i] * a[i]) ** 2;
      squares += square;
      normGrowth += square * squareGrowth[i];
      for (let j = 0; j < directions; j++) normSlopes[j] += square * loadings[entry++];
    }
    const inverse = 1 / squares;
    // ‖σa‖ · G(1 / ‖σa‖)
    let shrinking = -normGrowth * inverse;
    for (let j = 0; j < directions; j++) shrinking += 1.5 * (normSlopes[j] *= inverse) ** 2;
    const unit = GAIN * Math.sqrt(inverse);
    for (let i = 0, entry = 0; i < n; i++) {
      const share = unit * scales[i] * a[i];
      let rate = growth[i] + shrinking;
      inputs[at++] = share - centres[i];
      for (let j = 0; j < directions; j++, entry++) {
        rate -= loadings[entry] * normSlopes[j];
        inputs[at++] = share * (loadings[entry] - normSlopes[j]);
      }
      inputs[at++] = share * rate;
    }
    return at;
  };
}
