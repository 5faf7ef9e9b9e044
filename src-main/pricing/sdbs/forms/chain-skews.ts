import { normalPdf } from '../../../math/normal.ts';
import { range } from '../../../math/vectors.ts';
import { blend, chain, divide, multiply, newJet } from '../../../network/jets.ts';
import type { Frame, Jet } from '../../../network/jets.ts';
import type { MargrabeChain } from './margrabe-chain.ts';
import { addProduct, clear } from './released/family/core.ts';

/** The first term alone overshoots. */
const DAMPING = 0.75;

/**
 * Each kink adds to the extreme a multiple of its margin's square, to second order in Hermite's
 * series. That skews the margins of later links, and Edgeworth's first term allows for it.
 */
export class ChainSkews {
  /** By link: that multiple, and its margin's covariance with the extreme and with each asset. */
  private readonly kinks: { bend: Jet; withExtreme: Jet; withAssets: Jet[] }[];
  private readonly work: Jet[];

  constructor(assets: number, frame: Frame) {
    const jets = (count: number): Jet[] => range(count).map(() => newJet(frame));
    this.kinks = range(assets).map(() => ({
      bend: newJet(frame),
      withExtreme: newJet(frame),
      withAssets: jets(assets),
    }));
    this.work = jets(3);
  }

  /** Writes the link's skew, and adds its effect to `gain`. `row` is the newcomer's covariances. */
  join(k: number, extreme: MargrabeChain, row: Jet[], gain: Jet, side: number): void {
    const { deviation, lead, chance, skew } = extreme.links[k];
    const shared = this.work[0];
    const term = this.work[1];
    const square = this.work[2];
    clear(skew);
    for (let j = 0; j < k; j++) {
      const { bend, withExtreme, withAssets } = this.kinks[j];
      blend(shared, 1, withAssets[k], -1, withExtreme);
      multiply(term, bend, shared);
      addProduct(skew, 1, term, shared);
      addProduct(withExtreme, 1, chance, shared);
      multiply(term, bend, chance);
      blend(bend, 1, bend, -1, term);
    }
    const z = lead[0];
    const density = normalPdf(z);
    multiply(square, deviation, deviation);
    divide(skew, skew, square);
    chain(term, lead, z * density, (1 - z * z) * density, z * (z * z - 3) * density);
    addProduct(gain, side * DAMPING, skew, term);
    divide(skew, skew, deviation);

    const { bend, withExtreme, withAssets } = this.kinks[k];
    chain(bend, lead, density / 2, (-z * density) / 2, ((z * z - 1) * density) / 2);
    divide(bend, bend, deviation);
    blend(withExtreme, 1, extreme.covariances[k], -1, extreme.variance);
    addProduct(withExtreme, 1, chance, square);
    for (let later = k + 1; later < row.length; later++)
      blend(withAssets[later], 1, row[later], -1, extreme.covariances[later]);
  }
}
