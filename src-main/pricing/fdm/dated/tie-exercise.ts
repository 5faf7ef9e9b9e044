// Where the payoff peaks on a tie, exercise adds value along a single row of nodes. The splitting
// would find that row's multiplier far too slowly, as it takes a multiplier to lift its own node
// alone. Here it is solved for with the step's true response across the tie.
import type { Exercise } from '../../../../src-shared/finance/events.ts';
import { CraigSneyd } from '../craig-sneyd.ts';
import { TensorGrid } from '../tensor-grid.ts';
import type { DatedGrid } from './dated-grid.ts';

export class TieExercise {
  private readonly grid: DatedGrid;
  private readonly scheme: CraigSneyd;
  private readonly axis: number;
  private readonly stride: number;
  private readonly middle: number;
  /** The first node of each line across the tie. */
  private readonly starts: number[] = [];
  private readonly source: Float64Array;

  /** The tie is on the middle node of axis k. */
  constructor(grid: DatedGrid, k: number) {
    const { axes, strides, size } = grid.nodes;
    const { length } = axes[k].places;
    this.grid = grid;
    this.scheme = new CraigSneyd(new TensorGrid([axes[k]], [[1]]));
    this.axis = k;
    this.stride = strides[k];
    this.middle = (length - 1) / 2;
    this.source = new Float64Array(length);
    for (let block = 0; block < size; block += length * this.stride) {
      for (let at = block; at < block + this.stride; at++) this.starts.push(at);
    }
  }

  /** What a step adds along a line, when exercise adds 1 on the tie. */
  private response(dt: number): Float64Array {
    const response = new Float64Array(this.source.length);
    this.source[this.middle] = 1 / dt;
    this.scheme.grid = new TensorGrid([this.grid.backward.grid.axes[this.axis]], [[1]]);
    Array.from(this.scheme.step(response, dt, this.source));
    return response;
  }

  /** After a step: changes the tie's multipliers so that its values meet the payoff. */
  back(
    event: Exercise,
    levels: Float64Array,
    dt: number,
    values: Float64Array,
    multipliers: Float64Array,
  ): void {
    const { stride, middle } = this;
    const response = this.response(dt);
    const discount = this.grid.problem.model.discount(event.time);
    for (const start of this.starts) {
      const tie = start + middle * stride;
      const payoff = discount * event.payoff(levels[tie]);
      const needed = payoff > 0 ? (payoff - values[tie]) / response[middle] : -Infinity;
      const added = Math.max(needed, -dt * multipliers[tie]);
      if (added === 0) continue;
      multipliers[tie] += added / dt;
      for (let j = 0; j < response.length; j++) values[start + j * stride] += added * response[j];
    }
  }

  /** The transpose of `back`. `multipliers` are those that the step ended with. */
  forward(dt: number, density: Float64Array, duals: Float64Array, multipliers: Float64Array): void {
    const { stride, middle } = this;
    const { volumes } = this.grid;
    const response = this.response(dt);
    for (const start of this.starts) {
      const tie = start + middle * stride;
      let mass = 0;
      for (let j = 0, at = start; j < response.length; j++, at += stride) {
        mass += density[at] * volumes[at] * response[j];
      }
      const byAdded = mass / volumes[tie] + duals[tie] / dt;
      if (multipliers[tie] > 0) density[tie] -= byAdded / response[middle];
      else duals[tie] -= dt * byAdded;
    }
  }
}
