import { underlying } from '../../../../src-shared/finance/payoff.ts';
import { hasSkew } from '../../../models/model.ts';
import type { LogDerivatives } from '../../../models/model-risk.ts';
import { inLogSpots } from '../coordinates.ts';
import { CraigSneyd } from '../craig-sneyd.ts';
import { lagrange, sampleDerivative, type Stencil } from '../interpolation.ts';
import { sinhSpacing, stretchedAxis, type StretchedAxis } from '../stretched-axis.ts';
import { TensorGrid } from '../tensor-grid.ts';
import type { DatedCoordinates } from './dated-coordinates.ts';
import { equationDuring, originsAt, type Equation } from './equation.ts';
import type { GridProblem } from './grid-problem.ts';
import type { Period } from './timetable.ts';

/** The nodes of one grid. Each axis is nearly even within its focus of its centre. */
export interface Layout {
  coordinates: DatedCoordinates;
  focuses: number[];
  /** By axis: the share of the steps that lie under its centre. */
  belows: number[];
  spaceSteps: number;
}

/** All that a date reads of the market. Asset i is escrows[i] + exp(origins[i] + Σₖ loadings·zₖ). */
export interface Fixing {
  origins: number[];
  escrows: number[];
  /** From the day of its payment. */
  discount: number;
}

/**
 * A grid for a contract with dates. Values are in today's money, so stepping them back needs no
 * discount. Densities are by unit of z, and step forward by the transposed scheme.
 */
export class DatedGrid {
  readonly problem: GridProblem;
  readonly coordinates: DatedCoordinates;
  readonly hasSkew: boolean;
  /** By axis, as `stretchedAxis` takes it. */
  readonly growths: number[];
  /** Their differences are those of a noise of 1. */
  readonly nodes: TensorGrid<StretchedAxis>;
  readonly backward: CraigSneyd;
  readonly forward: CraigSneyd;
  /** [axis][order]: reads a value and its derivatives at today's market. */
  readonly today: Stencil[][];
  /** The volume of z that each node stands for. */
  readonly volumes: Float64Array;
  /** [asset][node]: Σₖ loadings·zₖ, and its exponential. */
  readonly logOffsets: Float64Array[];
  readonly factors: Float64Array[];
  /** By the model's piece of time. */
  private readonly equations: Equation[] = [];
  private scales?: { piece: number; byNode: Float64Array };

  constructor(problem: GridProblem, { coordinates, focuses, belows, spaceSteps }: Layout) {
    const { centres, reaches, loadings, tieAxes } = coordinates;
    this.problem = problem;
    this.coordinates = coordinates;
    this.hasSkew = hasSkew(problem.model);
    this.growths = loadings.map((row, k) => (this.hasSkew ? row[k] : 0));
    const axes = centres.map((centre, k) => {
      const { places, cells } = sinhSpacing(focuses[k], reaches[k], spaceSteps, belows[k]);
      const spacing = { places: places.map((offset) => centre + offset), cells };
      return stretchedAxis(spacing, this.growths[k], () => 1);
    });
    this.nodes = new TensorGrid(axes, []);
    this.backward = new CraigSneyd(this.nodes);
    this.forward = new CraigSneyd(this.nodes);
    this.today = axes.map(({ places }, k) =>
      k < tieAxes && centres[k] !== 0 ? besideTie(places) : lagrange(places, 0, 5),
    );
    this.volumes = this.combine(1, (volume, k, j) => {
      const { places } = axes[k];
      return (volume * (places[Math.min(j + 1, spaceSteps)] - places[Math.max(j - 1, 0)])) / 2;
    });
    this.logOffsets = loadings.map((row) =>
      this.combine(0, (offset, k, j) => offset + row[k] * axes[k].places[j]),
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

  fixingOn({ time, paidAt }: { time: number; paidAt: number }): Fixing {
    const { assets, discount } = this.problem.model;
    return {
      origins: originsAt(this, time),
      escrows: assets.map(({ escrow }) => escrow(time)),
      discount: discount(paidAt),
    };
  }

  /** Writes the product's underlying at every node. */
  levels({ origins, escrows }: Fixing, out: Float64Array): void {
    const { factors } = this;
    const { option } = this.problem;
    const scales = Float64Array.from(origins, Math.exp);
    const floors = Float64Array.from(escrows);
    const spots = scales.slice();
    for (let at = 0; at < out.length; at++) {
      for (let i = 0; i < spots.length; i++) spots[i] = floors[i] + scales[i] * factors[i][at];
      out[at] = underlying(option, spots);
    }
  }

  equationDuring(period: Period): Equation {
    // Axes that stand on ties drift with the curves, which bend at other times than the vols.
    if (this.coordinates.tieAxes > 0) return equationDuring(this, period);
    return (this.equations[period.piece] ??= equationDuring(this, period));
  }

  /** `source` is a rate at which value is added, a year. */
  *stepBack(values: Float64Array, period: Period, source?: Float64Array): Generator<number> {
    if (period.steps.length > 0) this.backward.grid = this.equationDuring(period).backward;
    for (const years of period.steps.toReversed()) yield* this.backward.step(values, years, source);
  }

  /** It leaves the density of the last step's middle in `forward.change`. */
  *stepForward(density: Float64Array, period: Period): Generator<number> {
    if (period.steps.length === 0) return;
    const { forward, scales } = this.equationDuring(period);
    this.forward.grid = forward;
    if (scales && this.scales?.piece !== period.piece) {
      const byNode = this.combine(1, (product, k, j) => product * scales[k][j]);
      this.scales = { piece: period.piece, byNode };
    }
    const byNode = this.scales?.byNode;
    if (byNode) multiply(density, byNode);
    for (const years of period.steps) yield* this.forward.transposedStep(density, years);
    if (byNode) for (const scaled of [density, this.forward.change]) divide(scaled, byNode);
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

function multiply(values: Float64Array, by: Float64Array): void {
  for (let at = 0; at < values.length; at++) values[at] *= by[at];
}

function divide(values: Float64Array, by: Float64Array): void {
  for (let at = 0; at < values.length; at++) values[at] /= by[at];
}
