import { underlying } from '../../../../../src-shared/finance/payoff.ts';
import type {
  WeightedOption,
  FlatProblem,
  Option,
} from '../../../../../src-shared/finance/problem.ts';
import { covariance } from '../../../../math/covariance.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { apply, dot } from '../../../../math/vectors.ts';
import { chain, growthRates, newJet, type Frame, type Jet } from '../../../../network/jets.ts';
import { putJet, type Numbers } from '../form.ts';
import { riskShares } from './risk-shares.ts';
import { leastVarianceRate } from './scales.ts';
import { skewInput } from './skew.ts';

/** The underlying of a weighted option, as seen from one point. */
export interface Underlying {
  /** Its discounted forward. */
  readonly forward: Jet;
  /** The rate at which that gathers variance. */
  readonly varianceRate: Jet;
  /** Also writes the inputs that tell its make-up, and returns where the next input goes. */
  visit(left: number, x: Float64Array, inputs: Numbers, at: number): number;
}

/**
 * A hedged spread has no variance to first order. A little of the second-order term,
 * τ·a′(Σ∘Σ)a, keeps the smoothing from collapsing there.
 */
const SECOND_ORDER = 0.1;
/** The skew input costs n³ a point, so larger baskets go without it. */
const MOST_WITH_SKEW = 16;

export function basketInputCount(assets: number): number {
  return assets + (assets <= MOST_WITH_SKEW ? 1 : 0);
}

/** Σ aᵢ and a′Σa, with aᵢ = wᵢSᵢ·exp(−qᵢτ). The jets are derived by hand, to cost n² and not n³. */
export function basketLevel(
  problem: FlatProblem<Option>,
  option: WeightedOption,
  frame: Frame,
): Underlying {
  const { market } = problem;
  const least = leastVarianceRate(problem);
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
  /** Each asset's part of the variance. */
  const parts = new Float64Array(n);
  const putShares = riskShares(holdings, market.vols, growth, frame);
  const skew = n <= MOST_WITH_SKEW ? skewInput(sigma, growth, frame) : undefined;
  const forward = newJet(frame);
  const varianceRate = newJet(frame);

  function visit(left: number, x: Float64Array, inputs: Numbers, at: number): number {
    for (let i = 0; i < n; i++) a[i] = holdings[i] * fastExp(x[i] - yields[i] * left);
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
      parts[i] = a[i] * pull;
      level += a[i];
      levelGrowth += a[i] * growth[i];
      variance += parts[i];
      varianceGrowth += 2 * parts[i] * growth[i] + a[i] * curvature;
    }
    for (let j = 0; j < directions; j++) {
      let byLevel = 0;
      let byVariance = 0;
      for (let i = 0, entry = j; i < n; i++, entry += directions) {
        byLevel += a[i] * loadings[entry];
        byVariance += parts[i] * loadings[entry];
      }
      forward[j + 1] = byLevel;
      varianceRate[j + 1] = 2 * byVariance;
    }
    forward[0] = level;
    forward[directions + 1] = levelGrowth;
    varianceRate[0] = Math.max(variance, 0) + least;
    varianceRate[directions + 1] = varianceGrowth;
    at = putShares(a, inputs, at);
    return skew ? putJet(skew(a, varianceRate), inputs, at) : at;
  }
  return { forward, varianceRate, visit };
}

/** Π Sᵢ^wᵢ moves like one lognormal asset. */
export function geometricLevel(
  problem: FlatProblem<Option>,
  option: WeightedOption,
  frame: Frame,
): Underlying {
  const { market } = problem;
  const least = leastVarianceRate(problem);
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

  function visit(left: number, x: Float64Array, _inputs: Numbers, at: number): number {
    let move = carry * left;
    for (let i = 0; i < x.length; i++) move += weights[i] * x[i];
    const level = today * Math.exp(move);
    const square = variance * level * level;
    chain(forward, exponent, level, level, level);
    chain(varianceRate, exponent, square + least, 2 * square, 4 * square);
    return at;
  }
  return { forward, varianceRate, visit };
}
