import type { FlatMarket } from '../../../../../src-shared/finance/market.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { normalPdf, normalTail } from '../../../../math/normal.ts';
import { newJet, type Frame, type Jet } from '../../../../network/jets.ts';
import { partingVols } from './soft-extreme.ts';

/** So many deviations behind, an asset has no chance that a float64 can hold beside 1. */
const OUT_OF_THE_RACE = 9;
const MOST_STEPS = 30;
/** One more step then leaves about the cube of this. */
const CLOSE_ENOUGH = 1e-3;
const PEAK = normalPdf(0);

/**
 * The best or the worst discounted forward, smoothed. With yᵢ their logs, the best has the log
 *
 *     min over m of  m + Σ E[(yᵢ + hᵢZ − m)⁺]
 *
 * At that m the chances pᵢ = Φ((yᵢ − m) / hᵢ) add up to 1. Two assets alone are smoothed by a normal
 * of deviation hᵢ + hₖ, which is chosen to be about their own. The jets cost n².
 */
export class NormalExtreme {
  readonly logLevel: Jet;
  /** Σ hᵢφ(zᵢ) / √τ: a vol, which falls to zero as one asset pulls ahead. */
  readonly tieDensity: Jet;
  /** The jets of the pᵢ. */
  readonly chances: Jet[];
  private readonly frame: Frame;
  private readonly side: number;
  /** hᵢ / √τ */
  private readonly vols: Float64Array;
  private readonly logSpots: Float64Array;
  private readonly yields: Float64Array;
  /** ±yᵢ / √τ, so that the largest leads. */
  private readonly scores: Float64Array;
  private readonly z: Float64Array;
  private readonly densities: Float64Array;
  /** Σⱼ (Dⱼzᵢ)² */
  private readonly spreads: Float64Array;
  /** Dⱼm */
  private readonly slopes: Float64Array;

  /** `side` is 1 for the best and −1 for the worst. There must be two assets or more. */
  constructor(market: FlatMarket, side: 1 | -1, frame: Frame) {
    this.frame = frame;
    this.side = side;
    this.vols = Float64Array.from(partingVols(market), (vol) => vol / Math.SQRT2);
    this.logSpots = Float64Array.from(market.spots, Math.log);
    this.yields = Float64Array.from(market.dividends);
    [this.scores, this.z, this.densities, this.spreads] = [0, 1, 2, 3].map(() => this.vols.slice());
    this.slopes = new Float64Array(frame.directions);
    this.logLevel = newJet(frame);
    this.tieDensity = newJet(frame);
    this.chances = market.spots.map(() => newJet(frame));
  }

  visit(left: number, x: Float64Array): void {
    const { scores, logSpots, yields, side } = this;
    const root = Math.sqrt(left);
    for (let i = 0; i < scores.length; i++)
      scores[i] = (side * (logSpots[i] + x[i] - yields[i] * left)) / root;
    this.solve();
    this.differentiate(root);
  }

  /** Balances the leader's chance to lose against the others' chances to win, in logs. */
  private solve(): void {
    const { scores, vols, z, densities, chances } = this;
    const n = scores.length;
    let leader = 0;
    for (let i = 1; i < n; i++) if (scores[i] > scores[leader]) leader = i;
    let lead = Infinity;
    for (let i = 0; i < n; i++) {
      if (i !== leader)
        lead = Math.min(lead, (scores[leader] - scores[i]) / (vols[leader] + vols[i]));
    }
    // This start is exact with one rival.
    let level = scores[leader] - lead * vols[leader];
    for (let step = 0; step < MOST_STEPS; step++) {
      // The chance that a rival wins, and minus its first two derivatives in the level.
      let rivals = 0;
      let slope = 0;
      let bend = 0;
      let losing = 0;
      for (let i = 0; i < n; i++) {
        const distance = (z[i] = (scores[i] - level) / vols[i]);
        const size = Math.abs(distance);
        const isFar = size > 2 * OUT_OF_THE_RACE;
        const density = (densities[i] = isFar ? 0 : PEAK * fastExp(-0.5 * size * size));
        const tail = isFar ? 0 : normalTail(size, density);
        chances[i][0] = distance > 0 ? 1 - tail : tail;
        if (i === leader) losing = distance > 0 ? tail : 1 - tail;
        else {
          rivals += chances[i][0];
          slope += density / vols[i];
          bend += (density * distance) / (vols[i] * vols[i]);
        }
      }
      if (lead > OUT_OF_THE_RACE) return;
      // Halley's method.
      const excess = Math.log(rivals / losing);
      const fall = slope / rivals;
      const rise = densities[leader] / (vols[leader] * losing);
      const curve = rise * (rise - z[leader] / vols[leader]) - bend / rivals - fall * fall;
      const newton = excess / (fall + rise);
      const move = newton / Math.max(1 - (0.5 * newton * curve) / (fall + rise), 0.5);
      if (Math.abs(excess) < CLOSE_ENOUGH) return this.shift(move);
      level += move;
    }
  }

  /** Moves the level a little, by Taylor's formula. */
  private shift(move: number): void {
    const { vols, z, densities, chances } = this;
    for (let i = 0; i < z.length; i++) {
      const change = -move / vols[i];
      const exponent = -change * (z[i] + 0.5 * change);
      chances[i][0] += densities[i] * change * (1 - 0.5 * z[i] * change);
      densities[i] *= 1 + exponent * (1 + 0.5 * exponent);
      z[i] += change;
    }
  }

  private differentiate(root: number): void {
    const { scores, vols, z, densities, spreads, slopes, chances, logLevel, tieDensity } = this;
    const { side, yields } = this;
    const { directions, loadings, drift, clock } = this.frame;
    const n = scores.length;
    const last = directions + 1;
    const sharpening = (0.5 * clock) / (root * root);
    let total = 1e-300;
    for (let i = 0; i < n; i++) total += densities[i] / vols[i];
    for (let j = 0; j < directions; j++) slopes[j] = 0;
    for (let c = 0; c <= last; c++) logLevel[c] = tieDensity[c] = 0;
    for (let i = 0, entry = 0; i < n; i++) {
      const share = densities[i] / (vols[i] * total);
      const chance = chances[i][0];
      for (let j = 0; j < directions; j++, entry++) {
        slopes[j] += share * loadings[entry];
        logLevel[j + 1] += chance * loadings[entry];
      }
    }
    // First each Gpᵢ as if m stood still. Their sum, which must vanish, then gives m's own rate.
    let excess = 0;
    for (let i = 0, entry = 0; i < n; i++) {
      const jet = chances[i];
      const density = densities[i];
      const steep = side / (vols[i] * root);
      const pull = vols[i] * z[i] * density;
      let spread = 0;
      for (let j = 0; j < directions; j++, entry++) {
        const move = steep * (loadings[entry] - slopes[j]);
        spread += move * move;
        jet[j + 1] = density * move;
        tieDensity[j + 1] -= pull * move;
      }
      spreads[i] = spread;
      const growth = drift[i] + clock * yields[i];
      excess += jet[last] = density * (steep * growth + z[i] * (sharpening - 0.5 * spread));
      tieDensity[0] += vols[i] * density;
      logLevel[0] += side * root * jet[0] * vols[i] * z[i];
      logLevel[last] += jet[0] * growth + 0.5 * side * root * vols[i] * density * spread;
    }
    for (let i = 0; i < n; i++) {
      const rate = (chances[i][last] -= (excess * densities[i]) / (vols[i] * total));
      tieDensity[last] -= vols[i] * (z[i] * rate + 0.5 * densities[i] * spreads[i]);
    }
    const level = scores[0] - vols[0] * z[0];
    logLevel[0] += side * root * (level + tieDensity[0]);
    logLevel[last] -= side * root * tieDensity[0] * sharpening;
  }
}
