import type { FlatProblem } from '../../../src-shared/finance/problem.ts';
import { apply } from '../../math/vectors.ts';
import { DELTAS, PRICE, THETA } from '../greeks-vector.ts';
import type { Layout } from './layout.ts';
import { motionRows, pairShares, scoreRows, slopeSizes } from './likelihood.ts';
import { logDrifts, type PathSource } from './path-source.ts';

/** A line through a path. A move of y along it adds y·profile[k]·factors to the motions at date k. */
export interface Direction {
  factors: number[];
  profile: number[];
}

/** A matrix on the factors, which is applied to a path's motions and to the direction. */
class FactorMap {
  readonly alongDirection: Float64Array;
  private readonly entries: Float64Array;
  private readonly factors: number;
  private readonly motions: Float64Array;

  constructor(rows: number[][], motions: Float64Array, direction?: Direction) {
    this.entries = Float64Array.from(rows.flat());
    this.factors = rows[0].length;
    this.motions = motions;
    this.alongDirection = new Float64Array(rows.length);
    if (direction) this.alongDirection.set(apply(rows, direction.factors));
  }

  at(row: number, date: number): number {
    const { entries, factors, motions } = this;
    const from = row * factors;
    const start = (date + 1) * factors;
    let total = 0;
    for (let f = 0; f < factors; f++) total += entries[from + f] * motions[start + f];
    return total;
  }
}

/**
 * Every Greek of one path, from the slopes Dᵢₖ of its discounted payments in each ln Sᵢ(tₖ). With
 * Dᵢ their sum over the dates, X the noise in ln S, Wᵢ the asset's motion and y(t) = Σ⁻¹·X(t):
 *
 *     Sᵢ·Δᵢ = Dᵢ     vegaᵢ = Σₖ Dᵢₖ·(Wᵢ(tₖ) − σᵢtₖ)     ∂/∂ρᵢⱼ = σᵢσⱼ·Σₖ Dᵢₖ·yⱼ(tₖ)
 *     SᵢSⱼ·Γᵢⱼ = Dᵢ·(yⱼ(s)/s − δᵢⱼ)     Θ = r·price − Σᵢ Dᵢ·(μᵢ + Xᵢ(s)/2s)
 *
 * s is the time of `scoreDate`. Nothing may hang on the spots before it, and later is less noisy.
 */
export class PathGreeks {
  private readonly problem: FlatProblem;
  private readonly times: readonly number[];
  private readonly layout: Layout;
  private readonly scoreDate: number;
  private readonly profile: Float64Array;
  private readonly drifts: number[];
  private readonly shares: number[];
  private readonly noise: FactorMap;
  private readonly motion: FactorMap;
  private readonly score: FactorMap;
  /** By asset: the path's sums of the slopes, and of the slopes times move, time and ∂ln S/∂σ. */
  private readonly slopes: Float64Array;
  private readonly moves: Float64Array;
  private readonly timed: Float64Array;
  private readonly vegas: Float64Array;
  /** Σₖ Dᵢₖ·yⱼ(tₖ) at [i × assets + j]. It is empty unless the correlation risk is wanted. */
  private readonly mixed: Float64Array;
  /** y at the date `scoresAt`. */
  private readonly scores: Float64Array;
  private scoresAt = -1;

  constructor(
    problem: FlatProblem,
    source: PathSource,
    { layout, scoreDate, direction }: { layout: Layout; scoreDate: number; direction?: Direction },
  ) {
    const { market } = problem;
    const { loadings, motions, times } = source;
    const { assets } = layout;
    const scores = scoreRows(market, 1, loadings);
    this.problem = problem;
    this.times = times;
    this.layout = layout;
    this.scoreDate = scoreDate;
    this.profile = Float64Array.from(times, (_, k) => direction?.profile[k] ?? 0);
    this.drifts = logDrifts(market);
    this.shares = pairShares(scores, slopeSizes(problem));
    this.noise = new FactorMap(loadings, motions, direction);
    this.motion = new FactorMap(motionRows(market, loadings), motions, direction);
    this.score = new FactorMap(scores, motions, direction);
    this.slopes = new Float64Array(assets);
    this.moves = new Float64Array(assets);
    this.timed = new Float64Array(assets);
    this.vegas = new Float64Array(assets);
    this.scores = new Float64Array(assets);
    this.mixed = new Float64Array(layout.starts.correlationRisk ? assets * assets : 0);
  }

  /** A slope that arises y along the direction from the path has `move` = slope × y. */
  add(date: number, asset: number, slope: number, move: number): void {
    this.slopes[asset] += slope;
    this.moves[asset] += move;
    if (this.layout.measures.length === 0) return;
    const { motion, mixed, times } = this;
    const shift = move * this.profile[date];
    const drift = this.problem.market.vols[asset] * times[date];
    this.timed[asset] += slope * times[date];
    this.vegas[asset] +=
      slope * (motion.at(asset, date) - drift) + shift * motion.alongDirection[asset];
    if (mixed.length === 0) return;
    const scores = this.scoresOn(date);
    const along = this.score.alongDirection;
    for (let j = 0, at = asset * scores.length; j < scores.length; j++, at++) {
      mixed[at] += slope * scores[j] + shift * along[j];
    }
  }

  /** Writes the layout's entries, and starts anew. `duration` is Σ time × discounted payment. */
  finish(price: number, duration: number, out: Float64Array): void {
    const { slopes, moves, noise, scoreDate, drifts } = this;
    const scores = this.scoresOn(scoreDate);
    const perTime = 1 / this.times[scoreDate];
    let theta = this.problem.market.rate * price;
    for (let i = 0; i < slopes.length; i++) {
      const slope = slopes[i];
      const shift = (moves[i] *= this.profile[scoreDate]);
      const spread = slope * noise.at(i, scoreDate) + shift * noise.alongDirection[i];
      theta -= slope * drifts[i] + 0.5 * perTime * spread;
      out[DELTAS + i] = slope;
      out[DELTAS + slopes.length + i] =
        perTime * (slope * scores[i] + shift * this.score.alongDirection[i]) - slope;
    }
    out[PRICE] = price;
    out[THETA] = theta;
    if (this.layout.measures.length > 0) this.finishRisk(duration, out);
    for (let i = 0; i < slopes.length; i++) slopes[i] = moves[i] = 0;
    this.scoresAt = -1;
  }

  private finishRisk(duration: number, out: Float64Array): void {
    const { slopes, moves, timed, vegas, mixed, scores, shares } = this;
    const { vega, rho, dividendRho, crossGamma, correlationRisk } = this.layout.starts;
    const { vols } = this.problem.market;
    const along = this.score.alongDirection;
    const perTime = 1 / this.times[this.scoreDate];
    const n = slopes.length;
    let byRate = -duration;
    for (let i = 0, pair = 0; i < n; i++) {
      if (vega) out[vega + i] = vegas[i];
      if (dividendRho) out[dividendRho + i] = -timed[i];
      byRate += timed[i];
      timed[i] = vegas[i] = 0;
      for (let j = 0; j < i && (crossGamma ?? correlationRisk); j++, pair++) {
        const share = shares[pair];
        if (crossGamma) {
          const first = slopes[i] * scores[j] + moves[i] * along[j];
          const second = slopes[j] * scores[i] + moves[j] * along[i];
          out[crossGamma + pair] = perTime * (second + share * (first - second));
        }
        if (correlationRisk) {
          const both = share * mixed[i * n + j] + (1 - share) * mixed[j * n + i];
          out[correlationRisk + pair] = vols[i] * vols[j] * both;
        }
      }
    }
    if (rho) out[rho] = byRate;
    mixed.fill(0);
  }

  private scoresOn(date: number): Float64Array {
    const { scores } = this;
    if (date !== this.scoresAt) {
      for (let j = 0; j < scores.length; j++) scores[j] = this.score.at(j, date);
    }
    this.scoresAt = date;
    return scores;
  }
}
