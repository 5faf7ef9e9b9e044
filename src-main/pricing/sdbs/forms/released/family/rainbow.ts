import { UNSET } from '../../../../../math/unset.ts';
import { range } from '../../../../../math/vectors.ts';
import { blend, multiply, newJet, squareRoot } from '../../../../../network/jets.ts';
import type { Frame, Jet } from '../../../../../network/jets.ts';
import { putJet, type Numbers } from '../../form.ts';
import { Hinge, squash } from '../hinge.ts';
import { addProduct, exponential, inverseRoot, LEAST_VARIANCE, pairCount } from './core.ts';
import { putCorrelations, putScaled, type Core, type Terminal } from './core.ts';
import { Leader, leaderInputCount } from './leader.ts';

const ENVELOPE_SCALE = 0.02;
/** As a share of the forward, it keeps the smoothing's variance above zero when the strike is not. */
const LEAST_STRIKE = 1e-4;
/** Stands for the log of such a strike. It is far enough to saturate every input. */
const FAR_BELOW = -1e6;

export const rainbowInputCount = (assets: number): number =>
  leaderInputCount(assets) + 2 + 4 * assets + 2 * pairCount(assets);

/** Writes margin / √variance, squashed. It overwrites both. */
function putDistance(margin: Jet, variance: Jet, inputs: Numbers, at: number): number {
  variance[0] += LEAST_VARIANCE;
  inverseRoot(variance, variance);
  multiply(margin, margin, variance);
  squash(margin, margin);
  return putScaled(margin, 0.5, 0, inputs, at);
}

/** A call or put on the best or the worst asset: the smoothed leader, which then meets the strike. */
export class RainbowCore implements Core {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  variance = UNSET;
  private readonly side: number;
  private readonly sign: number;
  private readonly leader: Leader;
  private readonly hinge: Hinge;
  private readonly work: Jet[];

  /** `side` is 1 for the best and −1 for the worst, and `sign` 1 for a call and −1 for a put. */
  constructor(assets: number, side: number, sign: number, frame: Frame) {
    this.side = side;
    this.sign = sign;
    this.leader = new Leader(assets, side, frame);
    this.hinge = new Hinge(frame);
    this.base = this.hinge.value;
    this.moneyness = this.hinge.input;
    this.envelope = newJet(frame);
    this.work = range(3).map(() => newJet(frame));
  }

  visit(terminal: Terminal, inputs: Numbers, at: number): void {
    const { leader, hinge, envelope, sign } = this;
    const [margin, spread, forward] = this.work;
    at = leader.visit(terminal, inputs, at);
    blend(forward, 1, leader.mean, 0.5, leader.variance);
    exponential(forward, forward);
    this.variance = leader.variance[0] * forward[0] ** 2;
    blend(margin, sign, forward, 0, forward);
    margin[0] -= sign * terminal.strike;
    // The variance in money is taken half way to the strike.
    blend(spread, LEAST_STRIKE, forward, 0, forward);
    spread[0] += Math.max(terminal.strike, 0);
    multiply(spread, spread, forward);
    multiply(spread, spread, leader.variance);
    hinge.smooth(margin, spread);

    // Out of the money it does not matter which asset leads.
    hinge.writeChance(envelope);
    blend(envelope, ENVELOPE_SCALE, envelope, 0.5 * ENVELOPE_SCALE, hinge.nearness);
    multiply(envelope, envelope, forward);
    multiply(envelope, envelope, leader.room);
    addProduct(envelope, ENVELOPE_SCALE, hinge.room, leader.nearness);

    squareRoot(spread, leader.variance);
    multiply(spread, spread, leader.perVol);
    at = putScaled(spread, 3, 0.9, inputs, at);
    at = putJet(hinge.input, inputs, at);
    this.putAssets(terminal, inputs, at);
  }

  /** Each asset's chance to lead, its vol, and its distances from the leader, the strike and the others. */
  private putAssets(
    { deviations, correlation, strike }: Terminal,
    inputs: Numbers,
    at: number,
  ): void {
    const { leader, side } = this;
    const { means, variances, perVol } = leader;
    const [input, spread] = this.work;
    const logStrike = strike > 0 ? Math.log(strike) : FAR_BELOW;
    const hasPairs = pairCount(means.length) > 0;
    for (let i = 0; i < means.length; i++) {
      at = putScaled(leader.chances[i], 2, 1 / means.length, inputs, at);
      multiply(input, deviations[i], perVol);
      at = putScaled(input, 2, 1, inputs, at);
      blend(input, side, means[i], -side, leader.mean);
      multiply(input, input, perVol);
      squash(input, input);
      at = putScaled(input, 1, -1, inputs, at);
      blend(input, 1, means[i], 0, means[i]);
      input[0] -= logStrike;
      blend(spread, 1, variances[i], 0.01, leader.variance);
      at = putDistance(input, spread, inputs, at);
      for (let k = 0; hasPairs && k < i; k++) {
        blend(input, 1, means[i], -1, means[k]);
        blend(spread, 1.01, variances[i], 1.01, variances[k]);
        addProduct(spread, -2 * correlation[i][k], deviations[i], deviations[k]);
        at = putDistance(input, spread, inputs, at);
      }
    }
    putCorrelations(correlation, input.length, inputs, at);
  }
}
