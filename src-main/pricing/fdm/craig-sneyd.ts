// The modified Craig-Sneyd scheme (in 't Hout and Welfert 2009). A step of u′ = Au + source is
// u + R·dt·(Au + source), where R is two rounds of solves along the axes.
import { applyOperator } from './operator.ts';
import type { TensorGrid } from './tensor-grid.ts';
import { solveAlong } from './tridiagonal.ts';

/** What a step yields for each node. */
export const stepVisits = (axes: number): number => 2 * (axes + 1);

/** The share of a period that a step takes. Steps even in the root of the time damp a kink while it is sharp. */
export const gradedStep = (step: number, steps: number): number => (2 * step + 1) / steps ** 2;

export class CraigSneyd {
  /** After `step`, what it added. After `transposedStep`, Rᵀ times the density that it was given. */
  readonly change: Float64Array;
  private readonly predicted: Float64Array;
  /** It holds A, which may change between steps. */
  grid: TensorGrid;
  private readonly theta: number;

  constructor(grid: TensorGrid) {
    this.grid = grid;
    // The smallest θ that is stable for any correlation (in 't Hout and Mishra 2013).
    this.theta = grid.axes.length < 3 ? 1 / 3 : 6 / 13;
    this.change = new Float64Array(grid.size);
    this.predicted = new Float64Array(grid.size);
  }

  *step(values: Float64Array, dt: number, source?: Float64Array): Generator<number> {
    const { grid, change } = this;
    change.fill(0);
    if (source) addTo(change, source, dt);
    applyOperator(grid, values, { straight: dt, mixed: dt }, 'free', change, change);
    yield grid.size;
    yield* this.resolve(dt);
    addTo(values, change, 1);
  }

  /** The exact transpose of `step`, when this grid's operator is the transpose of that one's. */
  *transposedStep(density: Float64Array, dt: number): Generator<number> {
    const { grid, change } = this;
    change.set(density);
    yield* this.resolve(dt);
    applyOperator(grid, change, { straight: dt, mixed: dt }, 'free', density, density);
    yield grid.size;
  }

  /** Multiplies `change` by R. */
  private *resolve(dt: number): Generator<number> {
    const { grid, change, predicted, theta } = this;
    predicted.set(change);
    yield* this.implicitStages(predicted, dt);
    const correction = { straight: (0.5 - theta) * dt, mixed: 0.5 * dt };
    applyOperator(grid, predicted, correction, 'free', change, change);
    yield grid.size;
    yield* this.implicitStages(change, dt);
  }

  private *implicitStages(target: Float64Array, dt: number): Generator<number> {
    for (let k = 0; k < this.grid.axes.length; k++) {
      solveAlong(this.grid, k, this.theta * dt, target);
      yield this.grid.size;
    }
  }
}

export function addTo(values: Float64Array, change: Float64Array, factor: number): void {
  for (let at = 0; at < values.length; at++) values[at] += factor * change[at];
}
