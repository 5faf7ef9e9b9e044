import { range } from '../../../../../math/vectors.ts';
import { blend, multiply, newJet, type Frame, type Jet } from '../../../../../network/jets.ts';
import type { Numbers } from '../../form.ts';
import { Hinge } from '../hinge.ts';
import { addProduct, clear, inverseRoot, LEAST_VARIANCE, pairCount } from './core.ts';
import { putScaled, type Terminal } from './core.ts';

/** Keeps the kink between two perfectly correlated assets smooth: a share of their variances squared. */
const DECORRELATION = 1e-3;

export const leaderInputCount = (assets: number): number =>
  3 * assets - 2 + Math.max(pairCount(assets) - assets + 1, 0);

/**
 * The best or the worst log-price at maturity. The assets meet one at a time, and the extreme of
 * each meeting is taken for a normal with the right mean and covariances (Clark 1961).
 */
export class Leader {
  readonly mean: Jet;
  readonly variance: Jet;
  /** For each asset: its log-price's mean and variance, and its chance to lead. */
  readonly means: Jet[];
  readonly variances: Jet[];
  readonly chances: Jet[];
  /** One over the root mean square of the assets' deviations. */
  readonly perVol: Jet;
  /** How near the point lies to the kinks between assets, and the room that they leave the network. */
  readonly nearness: Jet;
  readonly room: Jet;
  private readonly side: number;
  private readonly hinge: Hinge;
  /** Of the leader so far with each asset. */
  private readonly covariances: Jet[];
  private readonly work: Jet[];

  /** `side` is 1 for the best and −1 for the worst. */
  constructor(assets: number, side: number, frame: Frame) {
    const jets = (count: number): Jet[] => range(count).map(() => newJet(frame));
    this.side = side;
    this.hinge = new Hinge(frame);
    [this.mean, this.variance, this.perVol, this.nearness, this.room] = jets(5);
    [this.means, this.variances, this.covariances, this.chances] = range(4).map(() => jets(assets));
    this.work = jets(5);
  }

  /** Also writes the inputs that describe each meeting, and returns where the next one goes. */
  visit(terminal: Terminal, inputs: Numbers, at: number): number {
    const { means, variances, covariances, nearness, perVol, room } = this;
    const { logForwards, deviations, correlation } = terminal;
    const n = means.length;
    clear(nearness, LEAST_VARIANCE);
    for (let i = 0; i < n; i++) {
      multiply(variances[i], deviations[i], deviations[i]);
      blend(means[i], 1, logForwards[i], -0.5, variances[i]);
      blend(nearness, 1, nearness, 1 / n, variances[i]);
      clear(covariances[i]);
      addProduct(covariances[i], correlation[0][i], deviations[0], deviations[i]);
    }
    inverseRoot(perVol, nearness);
    multiply(room, nearness, perVol);
    at = putScaled(room, 4, 0.25, inputs, at);
    clear(room);
    blend(this.mean, 1, means[0], 0, means[0]);
    blend(this.variance, 1, variances[0], 0, variances[0]);
    clear(this.chances[0], 1);
    for (let k = 1; k < n; k++) at = this.meet(k, terminal, inputs, at);
    this.variance[0] = Math.max(this.variance[0], 0) + LEAST_VARIANCE;
    return at;
  }

  /** Makes the leader the extreme of itself and asset k. */
  private meet(k: number, terminal: Terminal, inputs: Numbers, at: number): number {
    const { mean, variance, covariances, chances, nearness, hinge, side } = this;
    const { deviations, correlation } = terminal;
    const [margin, spread, chance, change, scale] = this.work;
    blend(margin, side, this.means[k], -side, mean);
    blend(change, 1, variance, 1, this.variances[k]);
    blend(spread, 1, change, -2, covariances[k]);
    spread[0] = Math.max(spread[0], 0) + LEAST_VARIANCE;
    addProduct(spread, DECORRELATION, change, change);
    hinge.smooth(margin, spread);
    hinge.writeChance(chance);
    // Along one kink the smoothing is off by its deviation cubed, but where two cross by a share of it.
    addProduct(this.room, 1, hinge.room, nearness);
    blend(nearness, 1, nearness, 1, hinge.nearness);

    // The inputs: the margin's deviation, its covariance with the new leader, and its distance.
    inverseRoot(scale, spread);
    multiply(scale, scale, this.perVol);
    multiply(change, scale, spread);
    at = putScaled(change, 3, 1, inputs, at);
    blend(change, 1, covariances[k], -1, variance);
    addProduct(change, 1, chance, spread);
    multiply(change, change, scale);
    at = putScaled(change, 2, 0, inputs, at);
    at = putScaled(hinge.input, 0.5, 0, inputs, at);

    // With h the smoothed max(m, 0), the extreme's variance is (1 − Φ)·v₁ + Φ·v₂ − h·(h − m).
    blend(mean, 1, mean, side, hinge.value);
    blend(change, 1, this.variances[k], -1, variance);
    addProduct(variance, 1, chance, change);
    blend(change, 1, hinge.value, -1, margin);
    addProduct(variance, -1, hinge.value, change);
    for (let later = k + 1; later < chances.length; later++) {
      blend(change, -1, covariances[later], 0, covariances[later]);
      addProduct(change, correlation[k][later], deviations[k], deviations[later]);
      addProduct(covariances[later], 1, chance, change);
      if (pairCount(chances.length) === 0) continue;
      multiply(change, change, scale);
      at = putScaled(change, 2, 0, inputs, at);
    }
    blend(chances[k], 1, chance, 0, chance);
    blend(chance, -1, chance, 0, chance);
    chance[0] += 1;
    for (let i = 0; i < k; i++) multiply(chances[i], chances[i], chance);
    return at;
  }
}
