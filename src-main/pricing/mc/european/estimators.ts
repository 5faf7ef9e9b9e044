import { DELTAS, PRICE, THETA } from '../../greeks-vector.ts';
import { fastExp } from '../../../math/fast-exp.ts';
import type { Control } from './control.ts';
import type { PathModel } from './model.ts';
import { RiskEstimators } from './risk-estimators.ts';
import { BATCH, mix, newRows } from './rows.ts';

/**
 * The estimators of the paper's Table 1, for any payoff. With P the discounted payoff, dᵢ its
 * derivative in ln Sᵢ(T), Xᵢ the noise in ln Sᵢ(T), μᵢ its drift and yᵢ the likelihood-ratio weight:
 *
 *     Sᵢ·Δᵢ = E[dᵢ]      Sᵢ²·Γᵢ = E[(dᵢ − P)·yᵢ]      Θ = E[r·P − Σ dᵢ·(μᵢ + Xᵢ / 2T)]
 */
export class Estimators {
  private readonly model: PathModel;
  private readonly noises: Float64Array[];
  /** The underlying's derivative in each ln Sᵢ(T). */
  private readonly cashDeltas: Float64Array[];
  private readonly level = new Float64Array(BATCH);
  /** The discounted payoff's derivative in the underlying. */
  private readonly gate = new Float64Array(BATCH);
  private readonly scores: Float64Array[];
  private readonly risk: RiskEstimators;
  private readonly ties = new Float64Array(BATCH);

  constructor(model: PathModel) {
    this.model = model;
    this.noises = newRows(model.loadings.length);
    this.cashDeltas = newRows(model.loadings.length);
    this.scores = newRows(model.loadings.length);
    this.risk = new RiskEstimators(model);
  }

  /** Fills a row of `out` for each entry of the model's layout, then the control. Returns how many paths are exercised. */
  evaluate(normals: Float64Array[], count: number, out: Float64Array[]): number {
    const { loadings, control } = this.model;
    for (let i = 0; i < loadings.length; i++) mix(loadings[i], normals, count, this.noises[i]);
    this.level.fill(0);
    this.findLevels(count);
    const exercised = this.pay(count, out[PRICE], out[THETA]);
    for (let i = 0; i < loadings.length; i++) this.differentiate(i, normals, count, out);
    this.risk.evaluate({ normals, noises: this.noises, scores: this.scores }, count, out);
    if (control) payControl(control, normals, this.level, count, out[out.length - 1]);
    return exercised;
  }

  private findLevels(count: number): void {
    switch (this.model.type) {
      case 'basket':
        return this.sumAssets(count);
      case 'geometric':
        return this.multiplyAssets(count);
      case 'best-of':
        return this.chooseAsset(count, 1);
      case 'worst-of':
        return this.chooseAsset(count, -1);
    }
  }

  private sumAssets(count: number): void {
    const { level, model } = this;
    for (let i = 0; i < this.noises.length; i++) {
      const noise = this.noises[i];
      const cashDelta = this.cashDeltas[i];
      const median = model.weights[i] * Math.exp(model.logMedians[i]);
      for (let p = 0; p < count; p++) {
        const amount = median * fastExp(noise[p]);
        cashDelta[p] = amount;
        level[p] += amount;
      }
    }
  }

  private multiplyAssets(count: number): void {
    const { level, noises, cashDeltas } = this;
    const { weights, logMedians } = this.model;
    mix(weights, noises, count, level);
    const centre = weights.reduce((sum, weight, i) => sum + weight * logMedians[i], 0);
    for (let p = 0; p < count; p++) level[p] = fastExp(centre + level[p]);
    for (let i = 0; i < weights.length; i++) {
      const cashDelta = cashDeltas[i];
      for (let p = 0; p < count; p++) cashDelta[p] = weights[i] * level[p];
    }
  }

  private chooseAsset(count: number, rank: number): void {
    const { level, noises, cashDeltas, ties } = this;
    const { logMedians } = this.model;
    level.fill(-Infinity);
    ties.fill(0);
    noises.forEach((noise, i) => {
      for (let p = 0; p < count; p++)
        level[p] = Math.max(level[p], rank * (logMedians[i] + noise[p]));
    });
    // Identical assets share the cashDelta.
    noises.forEach((noise, i) => {
      const chosen = cashDeltas[i];
      for (let p = 0; p < count; p++) {
        chosen[p] = +(rank * (logMedians[i] + noise[p]) > level[p] - 1e-12);
        ties[p] += chosen[p];
      }
    });
    for (let p = 0; p < count; p++) level[p] = fastExp(rank * level[p]);
    for (const cashDelta of cashDeltas) {
      for (let p = 0; p < count; p++) cashDelta[p] *= level[p] / ties[p];
    }
  }

  private pay(count: number, price: Float64Array, theta: Float64Array): number {
    const { level, gate } = this;
    const { strike, sign, discount, rate } = this.model;
    const worth = sign * discount;
    let exercised = 0;
    for (let p = 0; p < count; p++) {
      const paid = worth * (level[p] - strike);
      // Exercise is a coin toss, so a branch here would be mispredicted half the time.
      const inTheMoney = +(paid > 0);
      exercised += inTheMoney;
      gate[p] = inTheMoney * worth;
      price[p] = inTheMoney * paid;
      theta[p] = inTheMoney * paid * rate;
    }
    return exercised;
  }

  private differentiate(
    asset: number,
    normals: Float64Array[],
    count: number,
    out: Float64Array[],
  ): void {
    const { gate, model } = this;
    const score = this.scores[asset];
    mix(model.scores[asset], normals, count, score);
    const noise = this.noises[asset];
    const cashDelta = this.cashDeltas[asset];
    const price = out[PRICE];
    const theta = out[THETA];
    const delta = out[DELTAS + asset];
    const gamma = out[DELTAS + this.noises.length + asset];
    const drift = model.drifts[asset];
    const noiseRate = 0.5 / model.maturity;
    for (let p = 0; p < count; p++) {
      const slope = gate[p] * cashDelta[p];
      delta[p] = slope;
      gamma[p] = (slope - price[p]) * score[p];
      theta[p] -= slope * (drift + noiseRate * noise[p]);
    }
  }
}

/** The control's payoff less its mean. */
function payControl(
  { direction, edge, width, vol, strike, sign, mean }: Control,
  normals: Float64Array[],
  levels: Float64Array,
  count: number,
  out: Float64Array,
): void {
  mix(direction, normals, count, out);
  for (let p = 0; p < count; p++) {
    const level = vol === undefined ? levels[p] : fastExp(vol * out[p]);
    const lead = (sign * (out[p] - edge)) / width;
    const ramp = (Math.abs(lead + 0.5) - Math.abs(lead - 0.5) + 1) / 2;
    out[p] = sign * (level - strike) * ramp - mean;
  }
}
