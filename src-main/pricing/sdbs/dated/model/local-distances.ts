import type { FlatMarket } from '../../../../../src-shared/finance/market.ts';
import { divide, newJet } from '../../../../network/jets.ts';
import type { Jet } from '../../../../network/jets.ts';
import type { Horizon } from './mean-vols.ts';
import type { MovingFrame } from './moving-frame.ts';

interface Barrier {
  logBarrier: number;
  assets: ReturnType<MovingFrame['barrierOf']>[];
}

/**
 * How many deviations an asset is likely to end above a barrier. The vol is that halfway there, as
 * in Hagan and Woodward (1999), and its slope gives the skew's first term in a digital's price.
 */
export class LocalDistances {
  private readonly market: FlatMarket;
  private readonly frame: MovingFrame;
  private readonly byDate: Barrier[] = [];
  private readonly byMaturity: Barrier[] = [];
  private readonly logSpots: number[];
  private readonly deviation: Jet;

  constructor(market: FlatMarket, frame: MovingFrame) {
    this.market = market;
    this.frame = frame;
    this.logSpots = market.spots.map(Math.log);
    this.deviation = newJet(frame);
  }

  /** Writes the jet, and returns its value. */
  write(out: Jet, asset: number, logBarrier: number, years: number, until: Horizon): number {
    const { frame, deviation, market } = this;
    const known = until === 'date' ? this.byDate : this.byMaturity;
    let at = 0;
    while (at < known.length && known[at].logBarrier !== logBarrier) at++;
    known[at] ??= {
      logBarrier,
      assets: market.spots.map((_, i) => frame.barrierOf(i, until, Math.exp(logBarrier))),
    };
    const { x, skew } = known[at].assets[asset];
    const carry = market.rate - market.dividends[asset];
    const root = Math.sqrt(years);
    const rootRate = (-0.5 * frame.clock) / root;
    const last = out.length - 1;
    frame.writeVol(deviation, asset, until, x);
    deviation[last] = deviation[last] * root + deviation[0] * rootRate;
    for (let c = 0; c < last; c++) deviation[c] *= root;
    frame.writeLogSpot(out, asset);
    out[0] += this.logSpots[asset] + carry * years - logBarrier;
    out[last] -= frame.clock * carry;
    divide(out, out, deviation);
    for (let c = 0; c <= last; c++) out[c] -= 0.5 * deviation[c];
    out[0] -= 0.5 * skew * root;
    out[last] -= 0.5 * skew * rootRate;
    return out[0];
  }
}
