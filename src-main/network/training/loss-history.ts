import type { LossPoint } from '../../../src-shared/finance/results.ts';
import { sum } from '../../math/vectors.ts';

const MOST_POINTS = 500;
/** Over the loss at the start. A passing spike may be far higher than where training ends. */
const WORST_SPIKE = 1e12;
const WORST_END = 1e3;

/** Averages the epochs' losses into a few hundred points, and throws when training diverges. */
export class LossHistory {
  /** The loss at the start, the epochs gathered since the last point, and their sums by term. */
  readonly state: Float64Array;
  private readonly termNames: string[];
  private readonly epochs: number;

  constructor(termNames: string[], epochs: number) {
    this.state = new Float64Array(2 + termNames.length);
    this.termNames = termNames;
    this.epochs = epochs;
  }

  /**
   * `epoch` counts from 1. Returns a point when one is due. A new period `isStart` too: its form
   * may leave far more to learn than the one before, which is no divergence.
   */
  add(epoch: number, terms: Float64Array, isStart = false): Omit<LossPoint, 'model'> | undefined {
    const { state, epochs } = this;
    const loss = terms.reduce((a, b) => a + b);
    if (epoch === 1) state[0] = loss;
    this.check(epoch, loss, WORST_SPIKE);
    if (isStart) state[0] = Math.max(state[0], loss);
    state[1]++;
    terms.forEach((term, k) => (state[k + 2] += term));
    if (epoch > 1 && epoch < epochs && epoch % Math.ceil(epochs / MOST_POINTS) !== 0) return;

    const means = this.termNames.map((_, k) => state[k + 2] / state[1]);
    state.fill(0, 1);
    if (epoch === epochs) this.check(epoch, sum(means), WORST_END);
    const named = Object.fromEntries(this.termNames.map((name, k) => [name, means[k]]));
    return { epoch, total: sum(means), terms: named };
  }

  private check(epoch: number, loss: number, worst: number): void {
    const first = this.state[0];
    if (Number.isFinite(loss) && loss <= worst * Math.max(first, 1e-3)) return;
    if (epoch === 1) {
      throw new Error(
        'The loss overflows at the first epoch: the market or a weight is too large.',
      );
    }
    const now = Number.isFinite(loss) ? loss.toExponential(1) : 'an overflow';
    throw new Error(
      `Training diverged: the loss went from ${first.toExponential(1)} to ${now} by epoch ${epoch}. ` +
        'Try a smaller learningRate.',
    );
  }
}
