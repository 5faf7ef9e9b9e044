import { UNSET } from '../../../../../math/unset.ts';
import { range } from '../../../../../math/vectors.ts';
import { blend, chain, divide, multiply, newJet } from '../../../../../network/jets.ts';
import type { Frame, Jet } from '../../../../../network/jets.ts';
import { putJet, type Numbers } from '../../form.ts';
import { Hinge, squash } from '../hinge.ts';
import { BasketMoments } from './basket-moments.ts';
import { addProduct, clear, inverseRoot, LEAST_VARIANCE, pairCount } from './core.ts';
import { putCorrelations, putScaled, type Core, type Terminal } from './core.ts';

const ENVELOPE_SCALE = 0.1;
/** The share of the convexity term in the smoothing's variance. It keeps a hedged spread smooth. */
const CONVEXITY = 0.25;
/** How softly the variance at the strike is kept above zero. */
const SOFTNESS = 0.1;

export function basketInputCount(assets: number): number {
  return assets === 1 ? 2 : 6 + 3 * assets + pairCount(assets);
}

/**
 * A call or put on Σ wᵢSᵢ. The kink is smoothed by a normal whose variance is taken half way to
 * the strike, which leaves the network only terms of the fourth order to learn.
 */
export class BasketCore implements Core {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  variance = UNSET;
  private readonly sign: number;
  private readonly moments: BasketMoments;
  private readonly hinge: Hinge;
  private readonly work: Jet[];

  /** `sign` is 1 for a call and −1 for a put. */
  constructor(weights: number[], sign: number, frame: Frame) {
    this.sign = sign;
    this.moments = new BasketMoments(weights, frame);
    this.hinge = new Hinge(frame);
    this.base = this.hinge.value;
    this.moneyness = this.hinge.input;
    this.envelope = newJet(frame);
    this.work = range(8).map(() => newJet(frame));
  }

  visit(terminal: Terminal, inputs: Numbers, at: number): void {
    const { moments, hinge, envelope, sign } = this;
    const [variance, perDeviation, margin, skew, curvature, perRoot, input, scale] = this.work;
    moments.compute(terminal);
    const least = LEAST_VARIANCE * moments.gross ** 2 + 1e-100;
    blend(variance, 1, moments.linear, CONVEXITY, moments.convex);
    this.variance = variance[0] = Math.max(variance[0], 0) + least;
    inverseRoot(perDeviation, variance);

    // The variance grows by third / variance for each unit that the basket rises.
    blend(margin, sign, moments.mean, 0, moments.mean);
    margin[0] -= sign * terminal.strike;
    divide(skew, moments.third, variance);
    multiply(skew, skew, perDeviation);
    multiply(input, margin, perDeviation);
    multiply(input, input, skew);
    const ratio = 1 - sign * input[0];
    const root = Math.sqrt(ratio * ratio + SOFTNESS);
    const half = 1 / (1 + Math.sqrt(1 + SOFTNESS));
    const sum = ratio > 0 ? ratio + root : SOFTNESS / (root - ratio);
    chain(input, input, half * sum, (-sign * half * sum) / root, (half * SOFTNESS) / root ** 3);
    multiply(input, input, variance);
    hinge.smooth(margin, input);
    at = putJet(hinge.input, inputs, at);

    // This ratio is σ²τ for one asset, and bounds the terms that the smoothing leaves out.
    divide(curvature, moments.convex, variance);
    curvature[0] = Math.max(curvature[0], 0) + 1e-8;
    multiply(envelope, hinge.room, curvature);
    blend(envelope, ENVELOPE_SCALE, envelope, 0, envelope);
    inverseRoot(perRoot, curvature);
    multiply(input, curvature, perRoot);
    at = putScaled(input, 4, 0.25, inputs, at);
    if (moments.risks.length === 1) return;

    multiply(input, skew, perRoot);
    at = putScaled(input, 2, 0, inputs, at);
    multiply(scale, perRoot, perDeviation);
    multiply(scale, scale, perDeviation);
    multiply(scale, scale, scale);
    multiply(input, moments.fourthMixed, scale);
    at = putScaled(input, 2, 0.5, inputs, at);
    multiply(input, moments.fourthOwn, scale);
    squash(input, input);
    at = putScaled(input, 2, 0.5, inputs, at);
    this.putAssets(terminal, perDeviation, least, inputs, at);
  }

  /** The size of the vols, and for each asset its share of the risk, its beta and its vol. */
  private putAssets(
    terminal: Terminal,
    perDeviation: Jet,
    least: number,
    inputs: Numbers,
    at: number,
  ): void {
    const { risks, covariances } = this.moments;
    const { deviations, correlation } = terminal;
    const [, , perRisk, perVol, perBeta, , input] = this.work;
    const n = risks.length;
    clear(perRisk, least);
    clear(input, LEAST_VARIANCE);
    for (let i = 0; i < n; i++) {
      addProduct(perRisk, 1, risks[i], risks[i]);
      addProduct(input, 1 / n, deviations[i], deviations[i]);
    }
    inverseRoot(perRisk, perRisk);
    inverseRoot(perVol, input);
    multiply(input, input, perVol);
    at = putScaled(input, 4, 0.25, inputs, at);
    multiply(perBeta, perVol, perDeviation);
    for (let i = 0; i < n; i++) {
      multiply(input, risks[i], perRisk);
      at = putScaled(input, 2, 0, inputs, at);
      multiply(input, covariances[i], perBeta);
      at = putScaled(input, 1, 0.5, inputs, at);
      multiply(input, deviations[i], perVol);
      at = putScaled(input, 1, 1, inputs, at);
    }
    putCorrelations(correlation, input.length, inputs, at);
  }
}
