import { underlying } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { LogDerivatives } from '../../lifetime-risk.ts';
import { inLogSpots } from '../coordinates.ts';
import { CraigSneyd, gradedStep } from '../craig-sneyd.ts';
import { lagrange, sampleDerivative, type Stencil } from '../interpolation.ts';
import { sinhSpacing, type StretchedAxis } from '../stretched-axis.ts';
import { differenceAxis, TensorGrid } from '../tensor-grid.ts';
import type { DatedCoordinates } from './dated-coordinates.ts';

/** The nodes of one grid. Each axis is nearly even within its focus of its centre. */
export interface Layout {
  coordinates: DatedCoordinates;
  focuses: number[];
  spaceSteps: number;
}

/** The time between two dates, and the steps across it. */
export interface Period {
  from: number;
  to: number;
  steps: number;
  isGraded: boolean;
}

/**
 * A grid for a contract with dates. Values are in today's money, so stepping them back needs no
 * discount. Densities are by unit of x, and step forward by the transposed scheme.
 */
export class DatedGrid {
  readonly problem: FlatProblem;
  readonly coordinates: DatedCoordinates;
  readonly nodes: TensorGrid<StretchedAxis>;
  readonly backward: CraigSneyd;
  readonly forward: CraigSneyd;
  /** [axis][order]: reads a value and its derivatives at today's market. */
  readonly today: Stencil[][];
  /** The volume of x that each node stands for. */
  readonly volumes: Float64Array;
  /** [asset][node]: Σₖ loadings·xₖ. */
  readonly logOffsets: Float64Array[];
  private readonly factors: Float64Array[];

  constructor(problem: FlatProblem, { coordinates, focuses, spaceSteps }: Layout) {
    const { noises, drifts, centres, reaches, correlation, loadings, tieAxes } = coordinates;
    this.problem = problem;
    this.coordinates = coordinates;
    const withDrift = (sign: number): TensorGrid<StretchedAxis> => {
      const axes = noises.map((noise, k) => {
        const { places: offsets, cells } = sinhSpacing(focuses[k], reaches[k], spaceSteps);
        const places = offsets.map((offset) => centres[k] + offset);
        return { ...differenceAxis(places, () => noise, () => sign * drifts[k]), places, cells }; // prettier-ignore
      });
      return new TensorGrid(axes, correlation, tieAxes === 2);
    };
    this.nodes = withDrift(1);
    this.backward = new CraigSneyd(this.nodes);
    // Weighted by the volumes, second differences are symmetric and first ones antisymmetric.
    this.forward = new CraigSneyd(withDrift(-1));
    this.today = this.nodes.axes.map(({ places }, k) =>
      k < tieAxes && centres[k] !== 0 ? besideTie(places) : lagrange(places, 0, 5),
    );
    this.volumes = this.combine(1, (volume, k, j) => {
      const { places } = this.nodes.axes[k];
      return (volume * (places[Math.min(j + 1, spaceSteps)] - places[Math.max(j - 1, 0)])) / 2;
    });
    this.logOffsets = loadings.map((row) =>
      this.combine(0, (offset, k, j) => offset + row[k] * this.nodes.axes[k].places[j]),
    );
    this.factors = this.logOffsets.map((offsets) => offsets.map(Math.exp));
  }

  /** At each node, `start` folded over the axes, with the node's number on each. */
  combine(start: number, fold: (soFar: number, k: number, j: number) => number): Float64Array {
    const { axes, strides, size } = this.nodes;
    const out = new Float64Array(size).fill(start);
    axes.forEach(({ places }, k) => {
      for (let j = places.length - 1; j >= 0; j--) {
        for (let at = 0; at < strides[k]; at++) out[j * strides[k] + at] = fold(out[at], k, j);
      }
    });
    return out;
  }

  blank(): Float64Array {
    return new Float64Array(this.nodes.size);
  }

  discount(time: number): number {
    return Math.exp(-this.problem.market.rate * time);
  }

  /** Each ln Sᵢ at x = 0. */
  origins(time: number): number[] {
    const { market, option } = this.problem;
    const passed = time / option.maturity;
    return market.spots.map((spot, i) => Math.log(spot) + passed * this.coordinates.shifts[i]);
  }

  /** Writes the product's underlying at every node. */
  levels(time: number, out: Float64Array): void {
    const { factors } = this;
    const { option } = this.problem;
    const scales = Float64Array.from(this.origins(time), Math.exp);
    const spots = scales.slice();
    for (let at = 0; at < out.length; at++) {
      for (let i = 0; i < spots.length; i++) spots[i] = scales[i] * factors[i][at];
      out[at] = underlying(option, spots);
    }
  }

  /** The length of a step, counted back from the period's end, as a share of the maturity. */
  private stepLength({ from, to, steps, isGraded }: Period, step: number): number {
    const share = isGraded ? gradedStep(step, steps) : 1 / steps;
    return (share * (to - from)) / this.problem.option.maturity;
  }

  *stepBack(values: Float64Array, period: Period): Generator<number> {
    for (let step = 0; step < period.steps; step++) {
      yield* this.backward.step(values, this.stepLength(period, step));
    }
  }

  *stepForward(density: Float64Array, period: Period): Generator<number> {
    for (let step = period.steps - 1; step >= 0; step--) {
      yield* this.forward.transposedStep(density, this.stepLength(period, step));
    }
  }

  readToday(values: Float64Array): LogDerivatives {
    return inLogSpots(this.coordinates.inverse, (along) =>
      sampleDerivative(this.nodes, values, this.today, along),
    );
  }

  /** The density whose mean of any values is their value today. */
  densityToday(): Float64Array {
    const weights = this.combine(1, (weight, k, j) => {
      const [{ first, weights }] = this.today[k];
      return weight * (weights[j - first] ?? 0);
    });
    return weights.map((weight, at) => weight / this.volumes[at]);
  }
}

/** The value may have a kink on the middle node, so it is read from today's side alone. */
function besideTie(places: Float64Array): Stencil[] {
  const middle = (places.length - 1) / 2;
  const [from, to] = places[middle] < 0 ? [middle, places.length] : [0, middle + 1];
  const stencils = lagrange(places.subarray(from, to), 0, 5);
  return stencils.map(({ first, weights }) => ({ first: first + from, weights }));
}
