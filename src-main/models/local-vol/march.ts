// Marches the forward equation from one expiry to the next, with its derivatives.
import { SplinePoint, type Slice } from './local-vol.ts';
import { emptyBands, type Bands, type StrikeGrid } from './strike-grid.ts';

/**
 * A step is a blend of one, two and three implicit Euler steps of this share of it. That is
 * Alexander's (1977) L-stable scheme of third order, so the payoff's kink leaves no ripples.
 */
const GAMMA = 0.435866521508459;
const THIRD = 1 / (2 * GAMMA ** 2) - 2 / GAMMA + 1;
const SECOND = 1 / GAMMA - 1 - 2 * THIRD;
const BLEND = [1 - SECOND - THIRD, SECOND, THIRD];
/** Where the value is under this share of that at the money, its derivatives are left at nothing. */
const NEGLIGIBLE = 1e-14;

export class March {
  /** [node][column]: the time value, and then its derivative in each coefficient. */
  readonly state: Float64Array;
  readonly columns: number;
  private readonly grid: StrikeGrid;
  private readonly years: number;
  private readonly steps: number;
  /** [node][4], as in SplinePoint. */
  private readonly knots: Int32Array;
  private readonly weights: Float64Array;
  /** The mass times 2/σ², and the LU factors of an implicit step, with `middle` inverted. */
  private readonly inertia: Bands;
  private readonly factors: Bands;
  private readonly stage: Float64Array;
  private readonly swept: Float64Array;
  private readonly before: Float64Array;

  constructor(grid: StrikeGrid, slice: Slice, years: number, steps: number) {
    const size = grid.nodes.length;
    [this.grid, this.years, this.steps] = [grid, years, steps];
    this.columns = 1 + slice.logVols.length;
    this.state = new Float64Array(size * this.columns);
    this.stage = new Float64Array(size * this.columns);
    this.swept = new Float64Array(size * this.columns);
    this.before = new Float64Array(size);
    [this.inertia, this.factors] = [emptyBands(size), emptyBands(size)];
    [this.knots, this.weights] = [new Int32Array(4 * size), new Float64Array(4 * size)];
    const point = new SplinePoint();
    grid.nodes.forEach((x, j) => {
      this.knots.set(point.moveTo(slice, x).knots, 4 * j);
      this.weights.set(point.weights, 4 * j);
    });
  }

  get values(): Float64Array {
    return this.grid.nodes.map((_, j) => this.state[j * this.columns]);
  }

  run(start: Float64Array, logVols: ArrayLike<number>, withDerivatives = true): void {
    const { state, stage, before, columns } = this;
    this.factorise(logVols);
    state.fill(0);
    for (let j = 0; j < start.length; j++) state[j * columns] = start[j];
    for (let step = 0; step < this.steps; step++) {
      stage.set(state);
      state.fill(0);
      for (const share of BLEND) {
        for (let j = 0; j < before.length; j++) before[j] = stage[j * columns];
        this.stepValues();
        if (withDerivatives) this.stepDerivatives(share);
        for (let j = 0; j < before.length; j++) state[j * columns] += share * stage[j * columns];
      }
    }
  }

  /** From derivatives in the values at the end of the last run, to those at its start. */
  pullBack(byEnd: Float64Array): Float64Array {
    const { inertia, factors } = this;
    const last = byEnd.length - 1;
    const solved = new Float64Array(last + 1);
    let total = byEnd;
    for (let step = 0; step < this.steps; step++) {
      const stage = total;
      total = new Float64Array(last + 1);
      for (const share of BLEND) {
        for (let j = 1; j < last; j++) solved[j] = stage[j] - factors.upper[j - 1] * solved[j - 1];
        for (let j = last - 1; j > 0; j--) {
          solved[j] = (solved[j] - factors.lower[j + 1] * solved[j + 1]) * factors.middle[j];
        }
        for (let j = 1; j < last; j++) {
          stage[j] =
            inertia.upper[j - 1] * solved[j - 1] +
            inertia.middle[j] * solved[j] +
            inertia.lower[j + 1] * solved[j + 1];
          total[j] += share * stage[j];
        }
      }
    }
    return total;
  }

  private factorise(logVols: ArrayLike<number>): void {
    const { inertia, factors, knots, weights } = this;
    const { mass, stiffness, nodes } = this.grid;
    const dt = (GAMMA * this.years) / this.steps;
    const slowness = nodes.map((_, j) => {
      let logVol = 0;
      for (let k = 4 * j; k < 4 * j + 4; k++) logVol += weights[k] * logVols[knots[k]];
      return (2 / dt) * Math.exp(-2 * logVol);
    });
    for (let j = 1; j < nodes.length - 1; j++) {
      inertia.lower[j] = mass.lower[j] * slowness[j - 1];
      inertia.middle[j] = mass.middle[j] * slowness[j];
      inertia.upper[j] = mass.upper[j] * slowness[j + 1];
      factors.lower[j] = inertia.lower[j] - stiffness.lower[j];
      const pivot =
        inertia.middle[j] - stiffness.middle[j] - factors.lower[j] * factors.upper[j - 1];
      factors.middle[j] = 1 / pivot;
      factors.upper[j] = (inertia.upper[j] - stiffness.upper[j]) / pivot;
    }
  }

  private stepValues(): void {
    const { stage, before, columns, inertia, factors } = this;
    const { centre, source } = this.grid;
    const last = before.length - 1;
    for (let j = 1, carried = 0; j < last; j++) {
      const pushed =
        inertia.lower[j] * before[j - 1] +
        inertia.middle[j] * before[j] +
        inertia.upper[j] * before[j + 1];
      carried = pushed + (j === centre ? source : 0) - factors.lower[j] * carried;
      stage[j * columns] = carried *= factors.middle[j];
    }
    for (let j = last - 1; j > 0; j--) {
      stage[j * columns] -= factors.upper[j] * stage[(j + 1) * columns];
    }
  }

  /** A rise in ln σ at a node acts as if the value there had been higher by twice its step. */
  private stepDerivatives(share: number): void {
    const { state, stage, swept, before, columns, inertia, factors, knots, weights } = this;
    const least = NEGLIGIBLE * stage[this.grid.centre * columns];
    let [first, last] = [1, before.length - 1];
    while (Math.abs(stage[first * columns]) < least) first++;
    while (Math.abs(stage[(last - 1) * columns]) < least) last--;
    swept.fill(0, (first - 1) * columns, first * columns);
    for (let j = first; j < last; j++) {
      const push = 2 * (stage[j * columns] - before[j]);
      for (let k = 4 * j; k < 4 * j + 4; k++)
        stage[j * columns + 1 + knots[k]] += push * weights[k];
    }
    for (let j = first; j < last; j++) {
      const scale = factors.middle[j];
      const lower = scale * inertia.lower[j];
      const middle = scale * inertia.middle[j];
      const upper = scale * inertia.upper[j];
      const carry = scale * factors.lower[j];
      for (let at = j * columns + 1, end = (j + 1) * columns; at < end; at++) {
        swept[at] =
          lower * stage[at - columns] +
          middle * stage[at] +
          upper * stage[at + columns] -
          carry * swept[at - columns];
      }
    }
    for (let j = last - 1; j >= first; j--) {
      const upper = factors.upper[j];
      for (let at = j * columns + 1, end = (j + 1) * columns; at < end; at++) {
        state[at] += share * (stage[at] = swept[at] - upper * stage[at + columns]);
      }
    }
  }
}
