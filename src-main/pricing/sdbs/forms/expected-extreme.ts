import type { FlatProblem, RainbowOption } from '../../../../src-shared/finance/problem.ts';
import { range } from '../../../math/vectors.ts';
import { multiply, newJet, setTimeJet, type Frame, type Jet } from '../../../network/jets.ts';
import { scaleJet, TimeLeft } from '../dated/forms/dated-form.ts';
import type { MovingFrame } from '../dated/model/moving-frame.ts';
import type { Period } from '../dated/periods.ts';
import { MargrabeChain, newLognormals, setCovariance, type Lognormals } from './margrabe-chain.ts';
import { exponential } from './released/family/core.ts';

/** Of a period's length. The kinks' places are known, so they need next to no margin. */
const MARGIN = 1e-5;

/** The discounted mean of the best or worst asset on a period's date. Under a model it follows the local vols. */
export class ExpectedExtreme {
  readonly level: Jet;
  private readonly market: FlatProblem['market'];
  private readonly frame: Frame | MovingFrame;
  private readonly left: TimeLeft;
  private readonly rootLength: number;
  /** The assets, from the lowest vol up. */
  private readonly order: number[];
  private readonly logSpots: number[];
  private readonly deviations: Jet[];
  private readonly assets: Lognormals;
  private readonly chain: MargrabeChain;

  constructor({ market, option }: FlatProblem<RainbowOption>, period: Period, frame: Frame) {
    const { spots, vols } = market;
    const order = range(spots.length).sort((i, k) => vols[i] - vols[k]);
    this.level = newJet(frame);
    this.market = market;
    this.frame = frame;
    this.left = new TimeLeft(period, MARGIN, frame);
    this.rootLength = Math.sqrt(period.end - period.start);
    this.order = order;
    this.logSpots = spots.map(Math.log);
    this.deviations = spots.map(() => newJet(frame));
    this.assets = newLognormals(spots.length, frame);
    this.chain = new MargrabeChain(spots.length, option.type === 'best-of' ? 1 : -1, frame);
  }

  visit(time: number, x: Float64Array): void {
    const { frame, left, logSpots, order, assets, chain } = this;
    const { directions, loadings, drift, clock } = frame;
    const { dividends, vols, correlation } = this.market;
    left.visit(time, this.level);
    for (let place = 0; place < order.length; place++) {
      const i = order[place];
      const logForward = assets.logForwards[place];
      const deviation = this.deviations[i];
      logForward[0] = logSpots[i] + x[i] - dividends[i] * left.years;
      for (let j = 0; j < directions; j++) logForward[j + 1] = loadings[i * directions + j];
      logForward[directions + 1] = drift[i] + clock * dividends[i];
      if ('writeVol' in frame) frame.writeVol(deviation, i, 'date');
      else setTimeJet(deviation, vols[i], 0);
      multiply(deviation, deviation, left.root);
      scaleJet(deviation, this.rootLength, deviation);
    }
    setCovariance(assets, order, this.deviations, correlation);
    chain.startAtFirst(assets);
    for (let k = 1; k < order.length; k++) chain.join(k, assets);
    exponential(this.level, chain.logForward);
  }
}
