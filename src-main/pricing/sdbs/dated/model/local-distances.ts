import type { FlatMarket } from '../../../../../src-shared/finance/market.ts';
import { blend, divide, multiply, newJet, setTimeJet } from '../../../../network/jets.ts';
import type { Jet } from '../../../../network/jets.ts';
import type { Horizon } from './mean-vols.ts';
import type { MovingFrame } from './moving-frame.ts';

/**
 * How many deviations an asset is likely to end above a barrier. The vol is that halfway there, as
 * in Hagan and Woodward (1999), and its slope gives the skew's first term in a digital's price.
 */
export class LocalDistances {
  private readonly market: FlatMarket;
  private readonly frame: MovingFrame;
  /** By the barrier's log, and then by asset. */
  private readonly barriers = {
    date: new Map<number, ReturnType<MovingFrame['barrierOf']>[]>(),
    maturity: new Map<number, ReturnType<MovingFrame['barrierOf']>[]>(),
  };
  private readonly logSpots: number[];
  private readonly deviation: Jet;
  private readonly root: Jet;

  constructor(market: FlatMarket, frame: MovingFrame) {
    this.market = market;
    this.frame = frame;
    this.logSpots = market.spots.map(Math.log);
    this.deviation = newJet(frame);
    this.root = newJet(frame);
  }

  /** Writes the jet, and returns its value. */
  write(out: Jet, asset: number, logBarrier: number, years: number, until: Horizon): number {
    const { frame, deviation, root, market } = this;
    let barriers = this.barriers[until].get(logBarrier);
    if (!barriers) {
      barriers = market.spots.map((_, i) => frame.barrierOf(i, until, Math.exp(logBarrier)));
      this.barriers[until].set(logBarrier, barriers);
    }
    const { x, skew } = barriers[asset];
    const carry = market.rate - market.dividends[asset];
    const rootYears = Math.sqrt(years);
    setTimeJet(root, rootYears, (-0.5 * frame.clock) / rootYears);
    frame.writeVol(deviation, asset, until, x);
    multiply(deviation, deviation, root);
    frame.writeLogSpot(out, asset);
    out[0] += this.logSpots[asset] + carry * years - logBarrier;
    out[out.length - 1] -= frame.clock * carry;
    divide(out, out, deviation);
    blend(out, 1, out, -0.5, deviation);
    blend(out, 1, out, -0.5 * skew, root);
    return out[0];
  }
}
