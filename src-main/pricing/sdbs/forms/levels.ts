import { underlying } from '../../../../src-shared/payoff.ts';
import type { Market, WeightedOption } from '../../../../src-shared/problem.ts';
import { covariance } from '../../math/covariance.ts';
import { apply, dot } from '../../math/vectors.ts';
import { chain, growthRates, newJet, type Frame, type Jet } from '../jets.ts';
import { X } from '../x.ts';

/** The underlying of a weighted option, as seen from one point. */
export interface Level {
  /** Its discounted forward. */
  readonly forward: Jet;
  /** The rate at which that gathers variance. */
  readonly varianceRate: Jet;
  readonly a?: Float64Array;
  visit(left: number, x: Float64Array): void;
}

/**
 * A hedged spread has no variance to first order. A little of the second-order term,
 * τ·a′(Σ∘Σ)a, keeps the smoothing from collapsing there.
 */
const SECOND_ORDER = X.second ?? 0.1;

/** Σ aᵢ and a′Σa, with aᵢ = wᵢSᵢ·exp(−qᵢτ). The jets are derived by hand, to cost n² and not n³. */
export function basketLevel(market: Market, option: WeightedOption, frame: Frame): Level {
  const { directions, loadings, clock } = frame;
  const n = market.spots.length;
  const holdings = Float64Array.from(market.spots, (spot, i) => option.weights[i] * spot);
  const yields = Float64Array.from(market.dividends);
  const growth = growthRates(frame).map((rate, i) => rate + clock * yields[i]);
  const sigma = Float64Array.from(covariance(market).flat());
  const frameCovariance = sigma.map((_, entry) => {
    const [i, k] = [Math.floor(entry / n) * directions, (entry % n) * directions];
    let total = 0;
    for (let j = 0; j < directions; j++) total += loadings[i + j] * loadings[k + j];
    return total;
  });
  const a = new Float64Array(n);
  const shares = new Float64Array(n);
  const forward = newJet(frame);
  const varianceRate = newJet(frame);

  function visit(left: number, x: Float64Array): void {
    for (let i = 0; i < n; i++) a[i] = holdings[i] * Math.exp(x[i] - yields[i] * left);
    const second = SECOND_ORDER * left;
    let level = 0;
    let levelGrowth = 0;
    let variance = 0;
    let varianceGrowth = 0;
    for (let i = 0; i < n; i++) {
      let pull = 0;
      let curvature = 0;
      for (let k = 0, entry = i * n; k < n; k++, entry++) {
        const first = sigma[entry] * a[k];
        const term = first + second * sigma[entry] * first;
        pull += term;
        curvature += term * frameCovariance[entry] - clock * SECOND_ORDER * sigma[entry] * first;
      }
      shares[i] = a[i] * pull;
      level += a[i];
      levelGrowth += a[i] * growth[i];
      variance += shares[i];
      varianceGrowth += 2 * shares[i] * growth[i] + a[i] * curvature;
    }
    for (let j = 0; j < directions; j++) {
      let byLevel = 0;
      let byVariance = 0;
      for (let i = 0, entry = j; i < n; i++, entry += directions) {
        byLevel += a[i] * loadings[entry];
        byVariance += shares[i] * loadings[entry];
      }
      forward[j + 1] = byLevel;
      varianceRate[j + 1] = 2 * byVariance;
    }
    forward[0] = level;
    forward[directions + 1] = levelGrowth;
    varianceRate[0] = Math.max(variance, 0);
    varianceRate[directions + 1] = varianceGrowth;
  }
  return { forward, varianceRate, visit, a };
}

/** Π Sᵢ^wᵢ moves like one lognormal asset. */
export function geometricLevel(market: Market, option: WeightedOption, frame: Frame): Level {
  const { weights } = option;
  const { rate, vols, dividends } = market;
  const variance = Math.max(dot(weights, apply(covariance(market), weights)), 0);
  const logDrifts = vols.map((vol, i) => rate - dividends[i] - 0.5 * vol * vol);
  const carry = dot(weights, logDrifts) + 0.5 * variance - rate;
  const today = underlying(option, market.spots);
  const exponent = newJet(frame);
  weights.forEach((weight, i) => {
    for (let j = 0; j < frame.directions; j++) {
      exponent[j + 1] += weight * frame.loadings[i * frame.directions + j];
    }
    exponent[frame.directions + 1] += weight * frame.drift[i];
  });
  exponent[frame.directions + 1] -= frame.clock * carry;
  const forward = newJet(frame);
  const varianceRate = newJet(frame);

  function visit(left: number, x: Float64Array): void {
    let move = carry * left;
    for (let i = 0; i < x.length; i++) move += weights[i] * x[i];
    const level = today * Math.exp(move);
    const square = variance * level * level;
    chain(forward, exponent, level, level, level);
    chain(varianceRate, exponent, square, 2 * square, 4 * square);
  }
  return { forward, varianceRate, visit };
}
