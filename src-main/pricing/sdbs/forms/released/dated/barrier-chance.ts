import type { FlatMarket } from '../../../../../../src-shared/finance/market.ts';
import { normalCdf, normalPdf } from '../../../../../math/normal.ts';
import {
  blend,
  chain,
  multiply,
  newJet,
  setTimeJet,
  type Frame,
  type Jet,
} from '../../../../../network/jets.ts';
import { logDrifts } from '../../../../paths/path-source.ts';
import type { Horizon } from '../../../dated/model/mean-vols.ts';
import { MovingFrame } from '../../../dated/model/moving-frame.ts';
import { LocalDistances } from '../../../dated/model/local-distances.ts';

/** Beyond this many deviations a chance is 0 or 1, to rounding. */
const CERTAIN = 8.3;

/**
 * Each asset's chance of ending above a barrier. That solves the Black-Scholes equation, and their
 * product has the very jump of a payment on the worst asset. Correlation adds Σ ρᵢⱼ·hᵢ·hⱼ times the
 * product, with h = φ/Φ: the first term of the tetrachoric series. Without it the residual is
 * largest where two assets are at the barrier together, in a corner too small for a network to learn.
 */
export class BarrierChance {
  private readonly frame: Frame;
  private readonly logSpots: Float64Array;
  private readonly drifts: Float64Array;
  private readonly vols: Float64Array;
  private readonly correlation: number[][];
  private readonly hazards: Jet[];
  private readonly partners: Jet;
  private readonly pairs: Jet;
  /** The assets that are near the barrier. */
  private readonly near: Int32Array;
  private readonly local?: LocalDistances;

  constructor(market: FlatMarket, frame: Frame) {
    this.frame = frame;
    this.logSpots = Float64Array.from(market.spots, Math.log);
    this.drifts = Float64Array.from(logDrifts(market));
    this.vols = Float64Array.from(market.vols, (vol) => Math.max(vol, 1e-3));
    this.correlation = market.correlation;
    this.hazards = market.vols.map(() => newJet(frame));
    this.partners = newJet(frame);
    this.pairs = newJet(frame);
    this.near = new Int32Array(market.vols.length);
    if (frame instanceof MovingFrame) this.local = new LocalDistances(market, frame);
  }

  /** Writes the assets' chances from `each[first]` on, and their product. */
  write(
    logBarrier: number,
    horizon: number,
    until: Horizon,
    x: Float64Array,
    each: Jet[],
    first: number,
    product: Jet,
  ): void {
    const { logSpots, drifts, vols, local } = this;
    const { directions, loadings, drift, clock } = this.frame;
    const root = Math.sqrt(horizon);
    let count = 0;
    setTimeJet(product, 1, 0);
    for (let i = 0; i < vols.length; i++) {
      const chance = each[first + i];
      const slope = 1 / (vols[i] * root);
      const d = local
        ? local.write(chance, i, logBarrier, horizon, until)
        : slope * (logSpots[i] + x[i] + drifts[i] * horizon - logBarrier);
      if (Math.abs(d) > CERTAIN) {
        setTimeJet(chance, +(d > 0), 0);
        if (d < 0) setTimeJet(product, 0, 0);
        continue;
      }
      if (!local) {
        chance[0] = d;
        for (let j = 0; j < directions; j++) chance[j + 1] = slope * loadings[i * directions + j];
        chance[directions + 1] =
          slope * (drift[i] - clock * drifts[i]) + (0.5 * clock * d) / horizon;
      }
      const density = normalPdf(d);
      const above = normalCdf(d);
      const h = density / above;
      const hSlope = -h * (d + h);
      chain(this.hazards[i], chance, h, hSlope, -h - hSlope * (d + 2 * h));
      chain(chance, chance, above, density, -d * density);
      multiply(product, product, chance);
      this.near[count++] = i;
    }
    if (count > 1 && product[0] > 0) this.correlate(product, count);
  }

  private correlate(product: Jet, count: number): void {
    const { near, hazards, partners, pairs, correlation } = this;
    setTimeJet(pairs, 1, 0);
    for (let a = 1; a < count; a++) {
      setTimeJet(partners, 0, 0);
      for (let b = 0; b < a; b++) {
        blend(partners, 1, partners, correlation[near[a]][near[b]], hazards[near[b]]);
      }
      multiply(partners, partners, hazards[near[a]]);
      blend(pairs, 1, pairs, 1, partners);
    }
    multiply(product, product, pairs);
  }
}
