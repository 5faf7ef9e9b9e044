// By Itô's formula, a network N with a continuous gradient misses the true price by
//
//     E[∫ e^(−rh) R(t + h, S) dh] + e^(−rτ) E[payoff − N at maturity]
//
// where R is its Black-Scholes residual. Both are small, so a cheap estimate of them is precise.
import type { Activation } from '../../../../src-shared/experiment/method-settings.ts';
import { payoff } from '../../../../src-shared/finance/payoff.ts';
import { deriveSeed } from '../../../math/random.ts';
import { Sobol } from '../../../math/sobol.ts';
import { range } from '../../../math/vectors.ts';
import { logSpotScales } from '../forms/released/scales.ts';
import type { Frame } from '../../../network/jets.ts';
import { alignedFrame, diffuse } from '../sampling.ts';
import type { GreekList } from './greeks.ts';
import { lookAhead, type Samples } from './look-ahead.ts';
import { scoreMatrix } from './scores.ts';
import type { Locate, Surface } from './surface.ts';

/** Independent scramblings. Their scatter gives the standard error. */
export const REPLICATES = 32;
/** Of a log-spot's scale. It bends the small correction only, never the network's own Greeks. */
const BUMP = 0.01;

export function hasContinuousGradient(activation: Activation): boolean {
  return activation !== 'relu' && activation !== 'selu';
}

/** Estimates what a surface misses at one point, a block of samples at a time. */
export class Corrector {
  /** Blocks are short, so that the caller can report progress and be cancelled between them. */
  readonly blocks: number;
  /** [replicate][price, ∂/∂xᵢ, ∂²/∂xᵢ², Σⱼ Dⱼ²], summed over the blocks so far. */
  readonly state: Float64Array;
  /** [replicate][i][k]: ∂²/∂xᵢ∂xₖ for k < i. Empty unless asked for, or when the market is singular. */
  readonly mixed: Float64Array;
  private readonly surface: Surface;
  private readonly frame: Frame;
  private readonly spots: number[];
  private readonly time: number;
  private readonly origin: Float64Array;
  private readonly seed: number;
  private readonly blockSamples: number;
  /** B⁻ᵀ, [asset][direction], for likelihood ratios. Empty when B is too near singular. */
  private readonly scores: Float64Array[];
  /** In their place: how far each log-spot is bumped, with common random numbers. */
  private readonly bumps: number[];
  private readonly normals: Float64Array[];

  constructor(
    surface: Surface,
    spots: number[],
    time: number,
    samples: number,
    seed: number,
    withMixed = false,
  ) {
    const { market, option } = surface.problem;
    const n = spots.length;
    this.surface = surface;
    this.frame = alignedFrame(surface.problem);
    this.spots = spots;
    this.time = time;
    this.origin = Float64Array.from(spots, (spot, i) => Math.log(spot / market.spots[i]));
    this.seed = seed;
    this.scores = scoreMatrix(market, this.frame);
    const regular = this.scores.length > 0;
    const shrink = BUMP * Math.sqrt(1 - time / option.maturity);
    this.bumps = regular ? [] : logSpotScales(surface.problem).map((scale) => shrink * scale);

    const powerOfTwo = (x: number): number => 2 ** Math.max(0, Math.round(Math.log2(x)));
    const cost = 1 + (2 * this.bumps.length) / 3;
    const each = powerOfTwo(samples / REPLICATES / cost);
    this.blockSamples = Math.min(each, powerOfTwo(2 ** 15 / cost / (n + 2)));
    this.blocks = (REPLICATES * each) / this.blockSamples;
    this.state = new Float64Array(REPLICATES * (2 * n + 2));
    this.mixed = new Float64Array(withMixed && regular ? REPLICATES * n * n : 0);
    this.normals = range(this.blockSamples).map(() => new Float64Array(this.frame.directions));
  }

  addBlock(parameters: Float64Array, block: number): void {
    const width = this.state.length / REPLICATES;
    const replicate = block % REPLICATES;
    const sums = this.state.subarray(replicate * width, (replicate + 1) * width);
    const pairs = this.mixed.length / REPLICATES;
    const mixed = this.mixed.subarray(replicate * pairs, (replicate + 1) * pairs);
    const { market, option } = this.surface.problem;
    const left = option.maturity - this.time;
    for (const atMaturity of this.surface.form.meetsPayoff ? [false] : [false, true]) {
      const sobol = new Sobol(this.frame.directions + 1, deriveSeed(this.seed, replicate));
      sobol.seek(Math.floor(block / REPLICATES) * this.blockSamples);
      const samples = lookAhead(sobol, this.normals, { left, rate: market.rate, atMaturity });
      const values = this.integrand(parameters, samples, atMaturity);
      this.accumulate(sums, mixed, samples, values);
    }
  }

  /** What each replicate would add to the network's own Greeks. */
  replicates(parameters: Float64Array): GreekList[] {
    const { spots, frame } = this;
    const { rate } = this.surface.problem.market;
    const n = spots.length;
    const here = this.surface.jets(parameters, frame, 1, (_, x) => (x.set(this.origin), this.time));
    const residual = here[frame.directions + 1] - rate * here[0];
    const count = (this.blocks * this.blockSamples) / REPLICATES;
    return range(REPLICATES).map((replicate) => {
      const mean = (k: number): number => this.state[replicate * (2 * n + 2) + k] / count;
      // The miss e solves Ge − r·e = −R, which leaves its theta as the one unknown.
      let theta = rate * mean(0) - residual - 0.5 * mean(2 * n + 1);
      frame.drift.forEach((drift, i) => (theta -= drift * mean(1 + i)));
      const delta = spots.map((spot, i) => mean(1 + i) / spot);
      const gamma = spots.map((spot, i) => (mean(1 + n + i) - mean(1 + i)) / spot ** 2);
      return [mean(0), ...delta, ...gamma, theta];
    });
  }

  /** What a replicate would add to the cross gamma of two different assets, if that is known. */
  crossGamma(replicate: number, i: number, k: number): number | null {
    if (this.mixed.length === 0) return null;
    const n = this.spots.length;
    const total = this.mixed[(replicate * n + Math.max(i, k)) * n + Math.min(i, k)];
    return (total * REPLICATES) / (this.blocks * this.blockSamples * this.spots[i] * this.spots[k]);
  }

  /** [sample][at +Z, at −Z, at Z = 0, then at +Z with each asset bumped up and down] */
  private integrand(parameters: Float64Array, samples: Samples, atMaturity: boolean): Float64Array {
    const { market, option } = this.surface.problem;
    const { frame, origin, bumps, time } = this;
    const stencil = 3 + 2 * bumps.length;
    const values = new Float64Array(samples.horizons.length * stencil);
    const spots = new Float64Array(origin.length);
    const locate: Locate = (point, x) => {
      const place = point % stencil;
      const s = (point - place) / stencil;
      const horizon = samples.horizons[s];
      const side = place === 1 ? -1 : place === 2 ? 0 : 1;
      diffuse(x, origin, frame, horizon, side * Math.sqrt(horizon), samples.normals[s]);
      if (place > 2) x[(place - 3) >> 1] += (place % 2 ? 1 : -1) * bumps[(place - 3) >> 1];
      if (!atMaturity) return Math.min(time + horizon, option.maturity * (1 - 1e-15));
      for (let i = 0; i < x.length; i++) spots[i] = market.spots[i] * Math.exp(x[i]);
      values[point] = payoff(option, spots);
      return option.maturity;
    };
    const jets = this.surface.jets(parameters, frame, values.length, locate);
    const channels = frame.directions + 2;
    for (let point = 0; point < values.length; point++) {
      const price = jets[point * channels];
      values[point] += atMaturity ? -price : jets[(point + 1) * channels - 1] - market.rate * price;
    }
    return values;
  }

  private accumulate(
    sums: Float64Array,
    mixed: Float64Array,
    samples: Samples,
    values: Float64Array,
  ): void {
    const { scores, bumps } = this;
    const n = this.spots.length;
    const lengths = scores.map((row) => row.reduce((total, entry) => total + entry * entry, 0));
    const latest = new Float64Array(n);
    let evenTotal = 0;
    for (let s = 0; s < samples.horizons.length; s++) {
      const at = s * (3 + 2 * bumps.length);
      const weight = samples.weights[s];
      const z = samples.normals[s];
      const mean = 0.5 * (values[at] + values[at + 1]);
      const odd = (weight * (values[at] - mean)) / Math.sqrt(samples.horizons[s]);
      const even = (weight * (mean - values[at + 2])) / samples.horizons[s];
      sums[0] += weight * mean;
      for (let j = 0; j < z.length; j++) sums[2 * n + 1] += even * (z[j] * z[j] - 1);
      for (let i = 0; i < scores.length; i++) {
        let score = 0;
        for (let j = 0; j < z.length; j++) score += scores[i][j] * z[j];
        sums[1 + i] += odd * score;
        sums[1 + n + i] += even * (score * score - lengths[i]);
        if (mixed.length === 0) continue;
        latest[i] = score;
        for (let k = 0; k < i; k++) mixed[i * n + k] += even * score * latest[k];
      }
      evenTotal += even;
      for (let i = 0; i < bumps.length; i++) {
        const [up, down] = [values[at + 3 + 2 * i], values[at + 4 + 2 * i]];
        sums[1 + i] += (weight * (up - down)) / (2 * bumps[i]);
        sums[1 + n + i] += (weight * (up - 2 * values[at] + down)) / bumps[i] ** 2;
      }
    }
    for (let i = 0; i < n && mixed.length > 0; i++) {
      for (let k = 0; k < i; k++) {
        const overlap = scores[i].reduce((total, entry, j) => total + entry * scores[k][j], 0);
        mixed[i * n + k] -= evenTotal * overlap;
      }
    }
  }
}
