import { rightSign, type Contract } from '../contract.ts';
import { normalCdf, normalPdf } from '../math/normal.ts';

/** Further than this many widths from a kink, smoothing changes nothing. */
const UNTOUCHED = 8;

/**
 * max(gap, 0) under the kernel φ(z)·(15 − 10z² + z⁴)/8 of this width. Its second and fourth moments
 * are zero, so it hardly biases the price, yet a kink between nodes no longer disturbs the
 * convergence (Kreiss, Thomée and Widlund 1970).
 */
function softHinge(gap: number, width: number): number {
  if (Math.abs(gap) >= UNTOUCHED * width) return Math.max(gap, 0);
  const z = gap / width;
  return gap * normalCdf(z) + (width * normalPdf(z) * (3 + z * z)) / 8;
}

/** The payoff at a node, with each kink smoothed over one cell of the grid. */
export class SmoothedPayoff {
  /** To be set before `value`: each asset's price, and [asset × assets + axis] the change in its log over a cell. */
  readonly spots: Float64Array;
  readonly moves: Float64Array;
  private readonly contract: Contract;
  /** The underlying's change over a cell, along each axis. */
  private readonly gradient: Float64Array;

  constructor(contract: Contract) {
    const assets = contract.market.spots.length;
    this.contract = contract;
    this.spots = new Float64Array(assets);
    this.moves = new Float64Array(assets * assets);
    this.gradient = new Float64Array(assets);
  }

  value(): number {
    const { option } = this.contract;
    for (let k = 0; k < this.gradient.length; k++) this.gradient[k] = 0;
    const level =
      'weights' in option
        ? option.type === 'basket'
          ? this.sum(option.weights)
          : this.product(option.weights)
        : this.extreme(option.type === 'best-of' ? 1 : -1);
    let squares = 0;
    for (const change of this.gradient) squares += change * change;
    return softHinge(rightSign(this.contract) * (level - option.strike), Math.sqrt(squares));
  }

  private sum(weights: number[]): number {
    let level = 0;
    for (let i = 0; i < weights.length; i++) {
      level += weights[i] * this.spots[i];
      this.blend(1, i, weights[i] * this.spots[i]);
    }
    return level;
  }

  private product(weights: number[]): number {
    const level = weights.reduce((product, weight, i) => product * this.spots[i] ** weight, 1);
    for (let i = 0; i < weights.length; i++) this.blend(1, i, weights[i] * level);
    return level;
  }

  /** The largest (`rank` 1) or the smallest (−1), by a chain of smoothed pairwise choices. */
  private extreme(rank: number): number {
    const { spots, moves, gradient } = this;
    let level = spots[0];
    this.blend(1, 0, level);
    for (let i = 1; i < spots.length; i++) {
      let squares = 0;
      for (let k = 0; k < spots.length; k++) {
        squares += (spots[i] * moves[i * spots.length + k] - gradient[k]) ** 2;
      }
      const lead = rank * (spots[i] - level);
      const width = Math.sqrt(squares);
      const share = normalCdf(lead / width || 0);
      level += rank * softHinge(lead, width);
      this.blend(1 - share, i, share * spots[i]);
    }
    return level;
  }

  /** gradient = kept·gradient + amount·(the asset's moves). */
  private blend(kept: number, asset: number, amount: number): void {
    const { gradient, moves } = this;
    for (let k = 0; k < gradient.length; k++) {
      gradient[k] = kept * gradient[k] + amount * moves[asset * gradient.length + k];
    }
  }
}
