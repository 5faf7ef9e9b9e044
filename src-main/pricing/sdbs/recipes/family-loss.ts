import { underlying, underlyingSlopes } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { Random } from '../../../math/random.ts';
import { Sobol } from '../../../math/sobol.ts';
import type { Batch } from '../../../network/engines/engine.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Loss } from '../../../network/training/loss.ts';
import { putResidual, type FormJets } from '../forms/form.ts';
import { rainbowFamilyForm, suitsRainbowFamily } from '../forms/rainbow-family.ts';
import { familyForm, type FamilyForm } from '../forms/released/family/form.ts';
import { MarketSampler } from '../family/market-sampler.ts';
import { underlyingValue } from '../family/underlying-value.ts';

/** The share of the points that keep the contract's own strike. The rest draw one near the money. */
const OWN_STRIKE = 0.4;
/** The width of those draws: the scale of a logistic law, in the underlying's deviations. */
const STRIKE_WIDTH = 1;
/** The spots start as spread out as they would be after this share of the maturity. */
const HEAD_START = 0.05;
/** Residuals are counted in this share of the underlying's value over the option's life. */
const UNIT = 0.01;
/** Of a random diffusion. More would cost more, and teach no more. */
const DIRECTIONS = 2;

/** A little wider than asked, as errors grow at an edge. Vega needs the vols to move in any case. */
function trainedRanges({ spot, vol, correlation }: Ranges): Ranges {
  return {
    spot: Math.min(spot + 0.03, (1 + spot) / 2),
    vol: Math.min(Math.max(1.06 * vol, 0.15), 1),
    correlation: 1.04 * correlation + 0.01,
  };
}

/**
 * The Black-Scholes residual, with a market of its own at every point. The points are forwards, in
 * a market with no rate and no yields: the form makes every other market out of those.
 */
export class FamilyLoss implements Loss {
  readonly termNames = ['Black-Scholes'];
  readonly pathLength = 1;
  readonly channels: number;
  private readonly problem: FlatProblem<Option>;
  private readonly batch: number;
  private readonly seed: number;
  private readonly scale: number;
  private readonly sampler: MarketSampler;
  private readonly form: FamilyForm;
  private readonly takesAnyDiffusion: boolean;
  private readonly frame: Frame;
  private readonly jets: FormJets;
  private readonly sobol: Sobol;
  private readonly cube = new Float64Array(3);
  private readonly origin: Float64Array;
  private readonly normals: Float64Array;
  private readonly slopes: Float64Array;
  /** Each log-spot's move for one deviation of the underlying, a year. */
  private readonly betas: Float64Array;

  constructor(
    problem: FlatProblem<Option>,
    ranges: Ranges,
    plan: { batch: number; pdeWeight: number },
    seed: number,
  ) {
    const { market, option } = problem;
    const n = market.spots.length;
    this.takesAnyDiffusion = suitsRainbowFamily(problem);
    // A geometric option moves with one factor alone.
    const directions = option.type === 'geometric' ? 1 : this.takesAnyDiffusion ? DIRECTIONS : n;
    this.problem = problem;
    this.batch = plan.batch;
    this.seed = seed;
    this.scale = (Math.sqrt(plan.pdeWeight) * option.maturity) / UNIT;
    this.channels = directions + 2;
    this.sampler = new MarketSampler(market, trainedRanges(ranges), this.takesAnyDiffusion);
    const { spots, vols, correlation } = this.sampler;
    this.form = this.takesAnyDiffusion ? rainbowFamilyForm(problem, true) : familyForm(problem);
    const dividends = spots.map(() => 0);
    this.form.market = { spots, vols, correlation, dividends, rate: 0, strike: 0, time: 0 };
    const [loadings, drift] = [new Float64Array(n * directions), new Float64Array(n)];
    this.frame = { directions, loadings, drift, clock: 1 };
    this.jets = this.form.inFrame(this.frame);
    this.sobol = new Sobol(this.cube.length, seed);
    [this.origin, this.normals, this.slopes, this.betas] = [0, 1, 2, 3].map(
      () => new Float64Array(n),
    );
  }

  fill({ points, inputs, rows }: Batch, epoch: number, first: number): void {
    const { channels, jets, cube } = this;
    const { option } = this.problem;
    this.sobol.seek((epoch * this.batch + first) % 2 ** 32);
    for (let point = 0; point < points; point++) {
      this.sobol.next(cube);
      // The share of the maturity that is left reaches a little past today.
      const share = 1e-6 + 1.03 * cube[0];
      const random = new Random(this.seed, epoch, first + point);
      this.drawForwards(share, random);
      if (this.takesAnyDiffusion) this.drawDiffusion(random);
      this.drawStrike(share * option.maturity);
      const time = (1 - share) * option.maturity;
      jets.visit(time, this.origin, inputs, point * this.form.inputCount * channels);

      let weight = this.scale / underlyingValue(option, this.sampler.spots);
      // Where kinks cross, residuals grow without bound towards maturity.
      if (!('weights' in option)) weight *= Math.sqrt(share + 0.01);
      putResidual(jets, 0, weight, rows, point);
    }
  }

  /** Draws a scenario at or before the point's time, and lets its forwards diffuse to that time. */
  private drawForwards(share: number, random: Random): void {
    const { sampler, normals } = this;
    const { market, option } = this.problem;
    const { spots, vols, lower } = sampler;
    const { loadings, drift, directions } = this.frame;
    const n = spots.length;
    sampler.draw(random);
    random.fillNormals(normals);
    // Most scenarios are today's, and the others start later.
    const elapsed = Math.max(1 - share, 0) * Math.min(1, 3 * random.uniform());
    const horizon = (share + elapsed) * option.maturity;
    const spread = Math.sqrt((elapsed + HEAD_START) * option.maturity);
    for (let i = 0; i < n; i++) {
      let shock = 0;
      for (let j = 0; j <= i; j++) shock += lower[i * n + j] * normals[j];
      const carry = (market.rate - market.dividends[i]) * horizon;
      spots[i] *= Math.exp(carry + vols[i] * spread * shock);
      drift[i] = -0.5 * vols[i] * vols[i];
      if (directions !== n || this.takesAnyDiffusion) continue;
      for (let j = 0; j <= i; j++) loadings[i * n + j] = vols[i] * lower[i * n + j];
    }
    this.findBetas();
    if (option.type === 'geometric' && n > 1) loadings.set(this.betas);
  }

  /**
   * The price depends on time only through the covariance that is left. So it solves the equation of
   * any diffusion that uses that up. The market's own checks only the sum of the vegas, and a random
   * one checks each of them.
   */
  private drawDiffusion(random: Random): void {
    const { normals } = this;
    const { vols, lower } = this.sampler;
    const { loadings, drift, directions } = this.frame;
    const n = vols.length;
    drift.fill(0);
    for (let j = 0; j < directions; j++) {
      random.fillNormals(normals);
      let squares = 0;
      for (let i = 0; i < n; i++) squares += normals[i] * normals[i];
      const scale = Math.sqrt(n / (directions * squares));
      for (let i = 0; i < n; i++) {
        let shock = 0;
        for (let k = 0; k <= i; k++) shock += lower[i * n + k] * normals[k];
        const loading = (loadings[i * directions + j] = scale * vols[i] * shock);
        drift[i] -= 0.5 * loading * loading;
      }
    }
  }

  private findBetas(): void {
    const { slopes, betas } = this;
    const { option } = this.problem;
    const { spots, vols, correlation } = this.sampler;
    if ('weights' in option) underlyingSlopes(option, spots, 1, slopes);
    else return betas.set(vols);
    let variance = 1e-200;
    for (let i = 0; i < spots.length; i++) {
      let total = 0;
      for (let k = 0; k < spots.length; k++) total += correlation[i][k] * vols[k] * slopes[k];
      betas[i] = vols[i] * total;
      variance += slopes[i] * betas[i];
    }
    const perDeviation = variance > 0 ? 1 / Math.sqrt(variance) : 0;
    for (let i = 0; i < spots.length; i++) betas[i] *= perDeviation;
  }

  /** A strike is a level at which the underlying may end, so that every strike is learned. */
  private drawStrike(left: number): void {
    const { cube, betas, slopes: ends } = this;
    const { option } = this.problem;
    const { market } = this.form;
    if (option.type === 'exchange') return;
    if (cube[2] < OWN_STRIKE) {
      market.strike = option.strike * (0.8 + 0.4 * cube[1]);
      return;
    }
    const distance = STRIKE_WIDTH * Math.log(cube[1] / (1 - cube[1]));
    for (let i = 0; i < ends.length; i++) {
      const move = betas[i] * Math.sqrt(left) * distance;
      ends[i] = market.spots[i] * Math.exp(Math.max(-3, Math.min(3, move)));
    }
    market.strike = underlying(option, ends);
  }
}
