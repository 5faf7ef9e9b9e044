import type { FlatProblem, Option } from '../../../../../src-shared/finance/problem.ts';
import { newJet, setTimeJet, type Frame, type Jet } from '../../../../network/jets.ts';
import type { Numbers } from '../form.ts';
import { logSpotScales } from './scales.ts';

/** The jets of the time left, and the inputs that say where a point lies. */
export class StateInputs {
  /** τ, and √(τ/T). */
  readonly left: Jet;
  readonly rootLeft: Jet;
  private readonly maturity: number;
  private readonly clock: number;
  /** The jets of xᵢ / its scale, [asset][channel], with 1 / scale in place of the value. */
  private readonly logSpots: Float64Array;

  constructor(problem: FlatProblem<Option>, frame: Frame) {
    const { directions, loadings, drift } = frame;
    this.left = newJet(frame);
    this.rootLeft = newJet(frame);
    this.maturity = problem.option.maturity;
    this.clock = frame.clock;
    this.logSpots = Float64Array.from(
      logSpotScales(problem).flatMap((scale, i) =>
        [1, ...loadings.subarray(i * directions, (i + 1) * directions), drift[i]].map(
          (entry) => entry / scale,
        ),
      ),
    );
  }

  /** Sets the time jets, and writes the input 2√(τ/T) − 1. */
  putTime(time: number, inputs: Numbers, at: number): number {
    const left = this.maturity - time;
    const root = Math.sqrt(left / this.maturity);
    const rootRate = (-0.5 * this.clock * root) / left;
    setTimeJet(this.left, left, -this.clock);
    setTimeJet(this.rootLeft, root, rootRate);
    inputs[at++] = 2 * root - 1;
    for (let j = 2; j < this.left.length; j++) inputs[at++] = 0;
    inputs[at++] = 2 * rootRate;
    return at;
  }

  putLogSpots(x: Float64Array, inputs: Numbers, at: number): number {
    const { logSpots } = this;
    const channels = this.left.length;
    if (logSpots.length > 64) inputs.set(logSpots, at);
    else for (let k = 0; k < logSpots.length; k++) inputs[at + k] = logSpots[k];
    for (let i = 0; i < x.length; i++) inputs[at + i * channels] = x[i] * logSpots[i * channels];
    return at + logSpots.length;
  }
}
