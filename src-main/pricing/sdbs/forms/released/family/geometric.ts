import { blend, newJet, squareRoot, type Frame, type Jet } from '../../../../../network/jets.ts';
import type { Numbers } from '../../form.ts';
import { BasketCore } from './basket.ts';
import { addProduct, clear, LEAST_VARIANCE, type Core, type Terminal } from './core.ts';

/** Π Sᵢ^wᵢ is one lognormal asset, so the network sees a basket of that asset alone. */
export class GeometricCore implements Core {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  private readonly weights: number[];
  private readonly basket: BasketCore;
  private readonly single: Terminal;
  private readonly row: Jet;

  constructor(weights: number[], sign: number, frame: Frame) {
    this.weights = weights;
    this.basket = new BasketCore([1], sign, frame);
    ({ base: this.base, envelope: this.envelope, moneyness: this.moneyness } = this.basket);
    const [logForward, deviation] = [newJet(frame), newJet(frame)];
    this.single = {
      logForwards: [logForward],
      deviations: [deviation],
      correlation: [[1]],
      strike: 0,
    };
    this.row = newJet(frame);
  }

  get variance(): number {
    return this.basket.variance;
  }

  visit(
    { logForwards, deviations, correlation, strike }: Terminal,
    inputs: Numbers,
    at: number,
  ): void {
    const { weights, single, row } = this;
    const logForward = single.logForwards[0];
    const variance = single.deviations[0];
    clear(logForward);
    clear(variance);
    for (let i = 0; i < weights.length; i++) {
      blend(logForward, 1, logForward, weights[i], logForwards[i]);
      addProduct(logForward, -0.5 * weights[i], deviations[i], deviations[i]);
      blend(row, weights[i], deviations[i], 0, deviations[i]);
      for (let k = 0; k < i; k++)
        blend(row, 1, row, 2 * weights[k] * correlation[i][k], deviations[k]);
      addProduct(variance, weights[i], deviations[i], row);
    }
    blend(logForward, 1, logForward, 0.5, variance);
    variance[0] = Math.max(variance[0], 0) + LEAST_VARIANCE;
    squareRoot(variance, variance);
    single.strike = strike;
    this.basket.visit(single, inputs, at);
  }
}
