import { mapGreeks } from '../../../../src-shared/finance/measures.ts';
import { payoff } from '../../../../src-shared/finance/payoff.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../../math/random.ts';
import { Sobol } from '../../../math/sobol.ts';
import { dot, range } from '../../../math/vectors.ts';
import type { Frame } from '../../../network/jets.ts';
import { withEuropeanRisk } from '../../european-risk.ts';
import { fromReplicates } from '../../statistics.ts';
import type { Estimate } from '../ensemble.ts';
import { REPLICATES, type Correction, type Sampling } from '../evaluation/correction.ts';
import { usualSize } from '../evaluation/error-bars.ts';
import type { Locate } from '../evaluation/evaluator.ts';
import type { Point } from '../evaluation/greeks.ts';
import { withRarePaths } from '../evaluation/rare-paths.ts';
import { scoreMatrix } from '../evaluation/scores.ts';
import { logSpotScales, notional } from '../forms/released/scales.ts';
import { alignedFrame, diffuse } from '../sampling.ts';
import { lookAhead, widthsOf, type Samples } from './look-ahead.ts';
import { jetsOf, problemAt, type EuropeanNetwork } from './network.ts';

/** Of a log-spot's scale. It bends the small correction only, never the network's own Greeks. */
const BUMP = 0.01;

/** What a European network misses at one point, from its residual at points ahead. */
export class EuropeanCorrection implements Correction {
  readonly blocks: number;
  readonly state: Float64Array[];
  /** [replicate][price, ∂/∂xᵢ, ∂²/∂xᵢ², Σⱼ Dⱼ²] */
  private readonly sums: Float64Array;
  /** [replicate][i][k]: ∂²/∂xᵢ∂xₖ for k < i. Empty unless asked for, or when the market is singular. */
  private readonly mixed: Float64Array;
  private readonly network: EuropeanNetwork;
  private readonly frame: Frame;
  private readonly spots: number[];
  private readonly time: number;
  private readonly origin: Float64Array;
  private readonly seed: number;
  private readonly withRisk: boolean;
  private readonly blockSamples: number;
  /** B⁻ᵀ, [asset][direction], for likelihood ratios. Empty when B is too near singular. */
  private readonly scores: Float64Array[];
  /** In their place: how far each log-spot is bumped, with common random numbers. */
  private readonly bumps: number[];
  private readonly normals: Float64Array[];

  constructor(
    network: EuropeanNetwork,
    { spots, time }: Point,
    { paths, seed, withRisk }: Sampling,
  ) {
    const { market, option } = network.problem;
    const n = spots.length;
    this.network = network;
    this.frame = alignedFrame(network.problem);
    this.spots = spots;
    this.time = time;
    this.origin = Float64Array.from(spots, (spot, i) => Math.log(spot / market.spots[i]));
    this.seed = seed;
    this.withRisk = withRisk;
    this.scores = scoreMatrix(market, this.frame);
    const regular = this.scores.length > 0;
    const shrink = BUMP * Math.sqrt(1 - time / option.maturity);
    this.bumps = regular ? [] : logSpotScales(network.problem).map((scale) => shrink * scale);

    const powerOfTwo = (x: number): number => 2 ** Math.max(0, Math.round(Math.log2(x)));
    const cost = 1 + (2 * this.bumps.length) / 3;
    const each = powerOfTwo(paths / REPLICATES / cost);
    this.blockSamples = Math.min(each, powerOfTwo(2 ** 15 / cost / (n + 2)));
    this.blocks = (REPLICATES * each) / this.blockSamples;
    this.sums = new Float64Array(REPLICATES * (2 * n + 2));
    this.mixed = new Float64Array(withRisk && regular ? REPLICATES * n * n : 0);
    this.state = withRisk ? [this.sums, this.mixed] : [this.sums];
    this.normals = range(this.blockSamples).map(() => new Float64Array(this.frame.directions));
  }

  addBlock(block: number): void {
    const width = this.sums.length / REPLICATES;
    const replicate = block % REPLICATES;
    const sums = this.sums.subarray(replicate * width, (replicate + 1) * width);
    const pairs = this.mixed.length / REPLICATES;
    const mixed = this.mixed.subarray(replicate * pairs, (replicate + 1) * pairs);
    const { market, option } = this.network.problem;
    const left = option.maturity - this.time;
    for (const atMaturity of this.network.form.meetsPayoff ? [false] : [false, true]) {
      const sobol = new Sobol(this.frame.directions + 1, deriveSeed(this.seed, replicate));
      sobol.seek(Math.floor(block / REPLICATES) * this.blockSamples);
      const samples = lookAhead(sobol, this.normals, { left, rate: market.rate, atMaturity });
      const values = this.integrand(samples, atMaturity);
      this.accumulate(sums, mixed, samples, values);
    }
  }

  result(own: Greeks): Estimate {
    const { spots, frame, sums, mixed, time } = this;
    const problem = problemAt(this.network.problem, { spots, time });
    const { rate } = problem.market;
    const n = spots.length;
    const here = jetsOf(this.network, frame, 1, (_, x) => (x.set(this.origin), time));
    const residual = here[frame.directions + 1] - rate * here[0];
    const count = (this.blocks * this.blockSamples) / REPLICATES;
    const replicates = range(REPLICATES).map((replicate) => {
      const mean = (k: number): number => sums[replicate * (2 * n + 2) + k] / count;
      const first = spots.map((_, i) => mean(1 + i));
      const gamma = spots.map(
        (spot, i) => Number(own.gamma[i]) + (mean(1 + n + i) - first[i]) / spot ** 2,
      );
      const crossGamma = own.crossGamma?.map((row, i) =>
        row.map((value, k) => {
          if (i === k || mixed.length === 0) return i === k ? gamma[i] : null;
          const total = mixed[(replicate * n + Math.max(i, k)) * n + Math.min(i, k)];
          return Number(value) + total / (count * spots[i] * spots[k]);
        }),
      );
      // The miss e solves Ge − r·e = −R, which leaves its theta as the one unknown.
      const theta =
        rate * mean(0) - residual - 0.5 * mean(2 * n + 1) - dot([...frame.drift], first);
      return withEuropeanRisk(problem, {
        price: own.price + mean(0),
        delta: spots.map((spot, i) => Number(own.delta[i]) + first[i] / spot),
        gamma,
        theta: Number(own.theta) + theta,
        ...(this.withRisk && { crossGamma }),
      });
    });
    const corrected = fromReplicates(replicates);
    // Sampling cannot see the rounding in the network's own values.
    const rounding = 1e-14 * (notional(problem) + Math.abs(own.price));
    corrected.stderr = mapGreeks(corrected.stderr, (error, entry) =>
      Math.hypot(error, rounding * usualSize(problem, entry)),
    );
    return withRarePaths(
      problem,
      { own, corrected },
      count * REPLICATES,
      widthsOf(frame.directions),
    );
  }

  /** [sample][at +Z, at −Z, at Z = 0, then at +Z with each asset bumped up and down] */
  private integrand(samples: Samples, atMaturity: boolean): Float64Array {
    const { market, option } = this.network.problem;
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
    const jets = jetsOf(this.network, frame, values.length, locate);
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
