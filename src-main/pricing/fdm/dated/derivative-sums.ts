import { range } from '../../../math/vectors.ts';
import type { LogDerivatives } from '../../../models/model-risk.ts';
import { inLogSpots } from '../coordinates.ts';
import type { DatedGrid } from './dated-grid.ts';

/** What adding a period costs for each node, in visits. */
export const integralVisits = (axes: number): number => 1 + axes;

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** Sums years × mass × the value and its derivatives in z, apart for each node of each axis. */
export class DerivativeSums {
  private readonly grid: DatedGrid;
  /** [axis][node of the grid]: its number on that axis. */
  private readonly numbers: Int32Array[];
  /** Zero on the faces, which have no differences. */
  private readonly volumes: Float64Array;
  private readonly masses: Float64Array;
  private readonly ones: Float64Array[];
  private value = 0;
  /** [k][node of axis k]: of ∂u/∂zₖ. */
  private readonly slopes: Float64Array[];
  /** [k][l][node of axis k]: of ∂²u/∂zₖ∂zₗ, times the vol on axis l where one is given. */
  private readonly bends: Float64Array[][];

  constructor(grid: DatedGrid) {
    const { axes } = grid.nodes;
    this.grid = grid;
    this.numbers = range(axes.length).map((axis) =>
      Int32Array.from(grid.combine(0, (number, k, j) => (k === axis ? j : number))),
    );
    const isInner = grid.combine(1, (soFar, k, j) => (axes[k].slope[j] > 0 ? soFar : 0));
    this.volumes = grid.volumes.map((volume, at) => volume * isInner[at]);
    this.masses = grid.blank();
    this.ones = axes.map(({ places }) => places.map(() => 1));
    this.slopes = axes.map(({ places }) => places.map(() => 0));
    this.bends = this.slopes.map((zeros) => axes.map(() => zeros.slice()));
  }

  add(years: number, density: Float64Array, values: Float64Array, vols = this.ones): void {
    const { masses, volumes } = this;
    let value = 0;
    for (let at = 0; at < masses.length; at++) {
      masses[at] = years * density[at] * volumes[at];
      value += masses[at] * values[at];
    }
    this.value += value;
    for (let k = 0; k < vols.length; k++) {
      this.addAlong(k, values, vols[k]);
      for (let l = 0; l < k; l++) this.addAcross(k, l, values, vols[k], vols[l]);
    }
  }

  private addAlong(k: number, u: Float64Array, vols: Float64Array): void {
    const { masses } = this;
    const { axes, strides, size } = this.grid.nodes;
    const { below, above, slope } = axes[k];
    const [stride, growth] = [strides[k] | 0, this.grid.growths[k]];
    const [slopes, bends] = [this.slopes[k], this.bends[k][k]];
    for (let block = 0; block < size; block += stride * slope.length) {
      for (let j = 1; j < slope.length - 1; j++) {
        let down = 0;
        let up = 0;
        for (let at = block + j * stride, end = at + stride; at < end; at++) {
          down += masses[at] * (u[at - stride] - u[at]);
          up += masses[at] * (u[at + stride] - u[at]);
        }
        const first = slope[j] * (up - down);
        slopes[j] += first;
        bends[j] += vols[j] * (2 * (below[j] * down + above[j] * up) + growth * first);
      }
    }
  }

  private addAcross(
    k: number,
    l: number,
    u: Float64Array,
    ownVols: Float64Array,
    otherVols: Float64Array,
  ): void {
    const { masses } = this;
    const { axes, strides, size } = this.grid.nodes;
    const [diagonal, skew] = [(strides[k] + strides[l]) | 0, (strides[k] - strides[l]) | 0];
    const [own, other] = [this.bends[k][l], this.bends[l][k]];
    const [ownNumbers, otherNumbers] = [this.numbers[k], this.numbers[l]];
    const [ownSlope, otherSlope] = [axes[k].slope, axes[l].slope];
    for (let at = diagonal; at < size - diagonal; at++) {
      const i = ownNumbers[at];
      const j = otherNumbers[at];
      const corners = u[at + diagonal] + u[at - diagonal] - u[at + skew] - u[at - skew];
      const term = masses[at] * ownSlope[i] * otherSlope[j] * corners;
      own[i] += term * otherVols[j];
      other[j] += term * ownVols[i];
    }
  }

  /** The sums over the whole grid, in the assets' x, when no vols were given. */
  totals(): LogDerivatives {
    return inLogSpots(this.grid.coordinates.inverse, ([k, l]) => {
      if (k === undefined) return this.value;
      return total(l === undefined ? this.slopes[k] : this.bends[k][l]);
    });
  }

  /** Where each asset has its own axis: the sums in x at each of its levels, as `VolRisk` takes them. */
  eachLevel(visit: (asset: number, x: number, slope: number, pulls: number[]) => void): void {
    const { nodes, growths } = this.grid;
    nodes.axes.forEach(({ places }, i) => {
      places.forEach((place, j) => {
        const pulls = this.bends[i].map((bends, l) => bends[j] / (growths[i] * growths[l]));
        visit(i, growths[i] * place, this.slopes[i][j] / growths[i], pulls);
      });
    });
  }

  clear(): void {
    this.value = 0;
    for (const sums of [...this.slopes, ...this.bends.flat()]) sums.fill(0);
  }
}
