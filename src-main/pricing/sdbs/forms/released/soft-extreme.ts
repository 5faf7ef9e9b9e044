import type { FlatMarket } from '../../../../../src-shared/finance/market.ts';
import { UNSET } from '../../../../math/unset.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { sum } from '../../../../math/vectors.ts';
import { newJet, type Frame, type Jet } from '../../../../network/jets.ts';

/** A Gumbel law of this scale has about the spread, and the extremes, of a standard normal. */
const TEMPERATURE = 0.6;
/** An asset with less weight than this is left out of the sums. */
const NEGLIGIBLE = 1e-16;
const MOST_NEWTON_STEPS = 30;

/** A vol for each asset, such that a pair parts like two independent assets with the mean of theirs. */
export function partingVols({ vols, correlation }: FlatMarket): number[] {
  const n = vols.length;
  const totals = vols.map((a, i) =>
    sum(
      vols.map((b, k) => Math.sqrt(Math.max(a * a + b * b - 2 * correlation[i][k] * a * b, 0) / 2)),
    ),
  );
  const mean = sum(totals) / Math.max(n * (n - 1), 1);
  const least = Math.max(0.3 * mean, 0.05 * Math.max(...vols), 1e-3);
  // The least-squares fit over all pairs.
  return totals.map((total) => Math.max(n > 2 ? (2 * total - n * mean) / (n - 2) : mean, least));
}

/**
 * The best or the worst of the discounted forwards, blurred as a horizon H blurs it. With yᵢ their
 * logs, it is the level m at which the weights pᵢ = exp(±(yᵢ − m) / hᵢ) add up to 1, where
 * hᵢ ∝ √H. The jets come by implicit differentiation, and cost n².
 */
export class SoftExtreme {
  /** m */
  readonly logLevel: Jet;
  /** Half the weights' collision entropy, −½ ln Σ pᵢ²: 0 with one leader, and ½ ln n with n equals. */
  readonly entropy: Jet;
  private readonly frame: Frame;
  private readonly sign: number;
  /** ±√H / hᵢ */
  private readonly sharpness: Float64Array;
  private readonly logSpots: Float64Array;
  private readonly yields: Float64Array;
  private readonly logs: Float64Array;
  private readonly weights: Float64Array;
  /** Gpᵢ / pᵢ */
  private readonly rates: Float64Array;
  private inverseRoot = UNSET;

  constructor(market: FlatMarket, sign: 1 | -1, frame: Frame) {
    this.frame = frame;
    this.sign = sign;
    this.sharpness = Float64Array.from(partingVols(market), (vol) => sign / (TEMPERATURE * vol));
    this.logSpots = Float64Array.from(market.spots, Math.log);
    this.yields = Float64Array.from(market.dividends);
    this.logs = this.yields.slice();
    this.weights = this.yields.slice();
    this.rates = this.yields.slice();
    this.logLevel = newJet(frame);
    this.entropy = newJet(frame);
  }

  /** The horizon shortens as time passes. */
  visit(horizon: number, x: Float64Array): void {
    const { weights, entropy, logLevel } = this;
    this.inverseRoot = 1 / Math.sqrt(horizon);
    this.solve(horizon, x);
    let squares = 0;
    for (let i = 0; i < weights.length; i++) squares += weights[i] * weights[i];
    entropy[0] = -0.5 * Math.log(squares);
    // A frame that moves nothing has no derivatives.
    if (logLevel.length > 2 || this.frame.clock) this.differentiate(horizon, squares);
  }

  /** Writes the jet of pᵢ at the last point visited. */
  writeWeight(out: Jet, asset: number): void {
    const { logLevel } = this;
    const { directions, loadings } = this.frame;
    const weight = (out[0] = this.weights[asset]);
    const slope = weight * this.sharpness[asset] * this.inverseRoot;
    for (let j = 1, entry = asset * directions; j <= directions; j++, entry++) {
      out[j] = slope * (loadings[entry] - logLevel[j]);
    }
    out[directions + 1] = logLevel.length > 2 || this.frame.clock ? weight * this.rates[asset] : 0;
  }

  /** ln Σ pᵢ is convex in m, so Newton's method closes in from the unblurred extreme. */
  private solve(horizon: number, x: Float64Array): void {
    const { logs, weights, sharpness, inverseRoot, sign, logSpots, yields } = this;
    let level = -sign * Infinity;
    for (let i = 0; i < logs.length; i++) {
      logs[i] = logSpots[i] + x[i] - yields[i] * horizon;
      if (sign * logs[i] > sign * level) level = logs[i];
    }
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      let total = 0;
      let slope = 0;
      let bend = 0;
      for (let i = 0; i < logs.length; i++) {
        const steep = sharpness[i] * inverseRoot;
        const weight = (weights[i] = fastExp(steep * (logs[i] - level)));
        total += weight;
        slope += weight * steep;
        bend += weight * steep * steep;
      }
      const excess = Math.log(total);
      slope /= total;
      // Halley's correction, which vanishes when the vols are equal.
      const spread = 0.5 * (bend / (total * slope * slope) - 1);
      const move = excess / slope / Math.max(1 - excess * spread, 0.5);
      level += move;
      if (Math.abs(excess) > 1e-5 && Math.abs(spread) > 1e-14) continue;
      for (let i = 0; i < logs.length; i++) {
        const shift = (slope - sharpness[i] * inverseRoot) * move;
        weights[i] *= (1 + shift * (1 + 0.5 * shift)) / total;
      }
      break;
    }
    this.logLevel[0] = level;
  }

  private differentiate(horizon: number, squares: number): void {
    const { logs, weights, rates, sharpness, inverseRoot, logLevel, entropy, yields } = this;
    const { directions, loadings, drift, clock } = this.frame;
    const last = directions + 1;
    const sharpening = (0.5 * clock) / horizon;
    let slope = 0;
    for (let j = 1; j < last; j++) logLevel[j] = entropy[j] = 0;
    for (let i = 0; i < weights.length; i++) slope += weights[i] * sharpness[i];
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] < NEGLIGIBLE) continue;
      const share = (weights[i] * sharpness[i]) / slope;
      for (let j = 1, entry = i * directions; j < last; j++, entry++)
        logLevel[j] += share * loadings[entry];
    }
    // First each weight's rate as if m stood still. Their sum then gives m's own.
    let excess = 0;
    let concentration = 0;
    let entropySlope = 0;
    for (let i = 0; i < weights.length; i++) {
      rates[i] = 0;
      if (weights[i] < NEGLIGIBLE) continue;
      const steep = sharpness[i] * inverseRoot;
      const share = (weights[i] * weights[i]) / squares;
      let spread = 0;
      for (let j = 1, entry = i * directions; j < last; j++, entry++) {
        const lead = steep * (loadings[entry] - logLevel[j]);
        spread += lead * lead;
        entropy[j] -= share * lead;
      }
      rates[i] =
        steep * (drift[i] + clock * yields[i] + sharpening * (logs[i] - logLevel[0])) +
        0.5 * spread;
      excess += weights[i] * rates[i];
      concentration += share * (rates[i] + 0.5 * spread);
      entropySlope += share * steep;
    }
    const rate = (logLevel[last] = excess / (slope * inverseRoot));
    for (let i = 0; i < weights.length; i++) rates[i] -= sharpness[i] * inverseRoot * rate;
    entropy[last] = entropySlope * rate - concentration;
    for (let j = 1; j < last; j++) entropy[last] += entropy[j] * entropy[j];
  }
}
