import { DELTAS, PRICE, THETA } from '../greeks-vector.ts';
import { fastExp } from '../math/fast-exp.ts';
import { BATCH } from './estimators.ts';
import type { PathModel } from './model.ts';
import type { Moments } from './moments.ts';

/** Sums are taken about zero here, which would cancel away the variance of a nearly certain payoff. */
const LEAST_NOISE = 1e-3;

/**
 * `Estimators` and `measure` in one, for plain paths of a two-asset basket such as the exchange
 * option. The sums stay in registers and paths out of the money are skipped, for twice the speed.
 */
export class PairEstimators {
  private readonly model: PathModel;
  /** The discounted payment of each asset when its noise is zero, and of the strike. */
  private readonly medians: number[];
  private readonly cost: number;
  /** A path can be in the money only if screen[0]·Z₁ + screen[1]·Z₂ + screen[2] > 0. */
  private readonly screen = [0, 0, 1];
  /** Of the paths still in the running: the two normals, then each asset's discounted payment. */
  private readonly kept = new Float64Array(4 * BATCH);

  static suits({ type, loadings, control }: PathModel): boolean {
    const noisy = (row: number[]): boolean => row.length === 2 && Math.hypot(...row) > LEAST_NOISE;
    return type === 'basket' && !control && loadings.length === 2 && loadings.every(noisy);
  }

  constructor(model: PathModel) {
    const { loadings, weights, logMedians, sign, discount, strike } = model;
    this.model = model;
    this.medians = weights.map((weight, i) => sign * discount * weight * Math.exp(logMedians[i]));
    this.cost = sign * discount * strike;
    // To pay for the strike, a spread's long leg must at least exceed its short one.
    const [first, second] = this.medians;
    if (first * second < 0 && this.cost >= 0) {
      const gaps = loadings[0].map((loading, k) => loading - loadings[1][k]);
      this.screen = [...gaps, Math.log(-first / second)].map((entry) => entry * Math.sign(first));
    }
  }

  measure(normals: Float64Array[], count: number, out: Moments): void {
    out.count = count;
    out.exercised = this.keepExercised(this.keepScreened(normals[0], normals[1], count));
    this.addUp(out.exercised, out.means, out.squares);
    for (let k = 0; k < out.means.length; k++) {
      const sum = out.means[k];
      out.means[k] = sum / count;
      out.squares[k] = Math.max(out.squares[k] - (sum * sum) / count, 0);
    }
  }

  /** Every path is written, and the next overwrites one that fails, so there is no branch to mispredict. */
  private keepScreened(first: Float64Array, second: Float64Array, count: number): number {
    const { kept, screen } = this;
    const c1 = screen[0], c2 = screen[1], bar = -screen[2]; // prettier-ignore
    let at = 0;
    for (let p = 0; p < count; p++) {
      const z1 = first[p];
      const z2 = second[p];
      kept[at] = z1;
      kept[at + 1] = z2;
      at += +(c1 * z1 + c2 * z2 > bar) << 2;
    }
    return at >> 2;
  }

  private keepExercised(count: number): number {
    const { kept, cost } = this;
    const { loadings } = this.model;
    const a1 = loadings[0][0], a2 = loadings[0][1], medianA = this.medians[0]; // prettier-ignore
    const b1 = loadings[1][0], b2 = loadings[1][1], medianB = this.medians[1]; // prettier-ignore
    let at = 0;
    for (let from = 0; from < count << 2; from += 4) {
      const z1 = kept[from];
      const z2 = kept[from + 1];
      const legA = medianA * fastExp(a1 * z1 + a2 * z2);
      const legB = medianB * fastExp(b1 * z1 + b2 * z2);
      kept[at] = z1;
      kept[at + 1] = z2;
      kept[at + 2] = legA;
      kept[at + 3] = legB;
      at += +(legA + legB > cost) << 2;
    }
    return at >> 2;
  }

  private addUp(exercised: number, sums: number[], squares: number[]): void {
    const { kept, cost } = this;
    const { loadings, scores, drifts, maturity, rate } = this.model;
    const half = 0.5 / maturity;
    const a1 = loadings[0][0] * half, a2 = loadings[0][1] * half, driftA = drifts[0]; // prettier-ignore
    const b1 = loadings[1][0] * half, b2 = loadings[1][1] * half, driftB = drifts[1]; // prettier-ignore
    const ya1 = scores[0][0], ya2 = scores[0][1], yb1 = scores[1][0], yb2 = scores[1][1]; // prettier-ignore
    let price = 0, theta = 0, deltaA = 0, deltaB = 0, gammaA = 0, gammaB = 0; // prettier-ignore
    let price2 = 0, theta2 = 0, deltaA2 = 0, deltaB2 = 0, gammaA2 = 0, gammaB2 = 0; // prettier-ignore
    for (let at = 0; at < exercised << 2; at += 4) {
      const z1 = kept[at];
      const z2 = kept[at + 1];
      const legA = kept[at + 2];
      const legB = kept[at + 3];
      const paid = legA + legB - cost;
      const decay =
        rate * paid - legA * (driftA + a1 * z1 + a2 * z2) - legB * (driftB + b1 * z1 + b2 * z2);
      const bendA = (cost - legB) * (ya1 * z1 + ya2 * z2);
      const bendB = (cost - legA) * (yb1 * z1 + yb2 * z2);
      price += paid;
      price2 += paid * paid;
      theta += decay;
      theta2 += decay * decay;
      deltaA += legA;
      deltaA2 += legA * legA;
      deltaB += legB;
      deltaB2 += legB * legB;
      gammaA += bendA;
      gammaA2 += bendA * bendA;
      gammaB += bendB;
      gammaB2 += bendB * bendB;
    }
    const store = (k: number, sum: number, square: number): void => {
      sums[k] = sum;
      squares[k] = square;
    };
    store(PRICE, price, price2);
    store(THETA, theta, theta2);
    store(DELTAS, deltaA, deltaA2);
    store(DELTAS + 1, deltaB, deltaB2);
    store(DELTAS + 2, gammaA, gammaA2);
    store(DELTAS + 3, gammaB, gammaB2);
  }
}
