// Between two breaks, y = ∫ dx / σ(x) has noise of unit size and the drift −(σ + σ′)/2 − quantoDrift.
// Half of a step's drift, its noise and the other half then make a scheme of the second order
// (Ninomiya and Victoir 2008). Without a skew y is x itself, and a step is exact.
import { range, sum } from '../math/vectors.ts';
import type { AssetModel } from './model.ts';

/** One asset's change of variable while its vol depends on x alone, on even nodes of y. */
export class Lamperti {
  readonly origin: number;
  readonly step: number;
  /** What the Brownian motion is multiplied by in y. */
  readonly noise: number;
  /** By node: x, σ, dσ/dx and the drift of y. */
  readonly xs: Float64Array;
  readonly vols: Float64Array;
  readonly skews: Float64Array;
  readonly drifts: Float64Array;
  /** dx/dy */
  private readonly slopes: Float64Array;
  private readonly cells: number;

  constructor(asset: AssetModel, time: number, [low, high]: number[], cells: number) {
    const { diffusion, quantoDrift } = asset;
    const volAt = (x: number): number => diffusion.vol(time, x);
    const slopeAt = diffusion.hasSkew ? volAt : (): number => 1;
    const lengthTo = (end: number): number => {
      // The samples are densest near 0, where the vol is lowest and turns most.
      const places = range(32).map((k) => (k + 0.5) / 32);
      return sum(places.map((place) => (place * end) / 16 / slopeAt(place * place * end)));
    };
    const [below, above] = [lengthTo(low), lengthTo(high)];
    const step = (above - below) / cells;
    const middle = Math.round(-below / step);
    const xs = new Float64Array(cells + 1);
    const vols = xs.slice().fill(volAt(0));
    const slopes = diffusion.hasSkew ? vols : xs.slice().fill(1);
    for (const side of [-1, 1]) {
      for (let j = middle, h = side * step; j + side >= 0 && j + side <= cells; j += side) {
        // Simpson's rule, with the middle and the end foretold from the node before.
        const rise =
          j === middle ? slopeAt(h * slopes[j]) - slopes[j] : slopes[j] - slopes[j - side];
        const second = slopeAt(xs[j] + h * (slopes[j] / 2 + rise / 8));
        vols[j + side] = volAt(xs[j] + h * second);
        xs[j + side] = xs[j] + (h * (slopes[j] + 4 * second + slopes[j + side])) / 6;
      }
    }
    const volOn = (j: number): number => vols[Math.min(Math.max(j, 0), cells)];
    const riseOver = (j: number, nodes: number): number => volOn(j + nodes) - volOn(j - nodes);
    this.cells = cells;
    this.step = step;
    this.origin = -middle * step;
    this.noise = diffusion.hasSkew ? 1 : vols[0];
    this.xs = xs;
    this.vols = vols;
    this.slopes = slopes;
    this.skews = slopes.map(
      (slope, j) => (8 * riseOver(j, 1) - riseOver(j, 2)) / (12 * step * slope),
    );
    this.drifts = vols.map((vol, j) => -this.noise * ((vol + this.skews[j]) / 2 + quantoDrift));
  }

  /** Hermite's cubic between the nodes, and a line beyond them. */
  x(y: number): number {
    const { xs, slopes, step, cells } = this;
    const place = (y - this.origin) / step;
    if (place <= 0) return xs[0] + slopes[0] * place * step;
    if (place >= cells) return xs[cells] + slopes[cells] * (place - cells) * step;
    const j = Math.floor(place);
    const [t, rise] = [place - j, xs[j + 1] - xs[j]];
    const bend = (1 - t) * (slopes[j] * step - rise) - t * (slopes[j + 1] * step - rise);
    return xs[j] + t * (rise + (1 - t) * bend);
  }

  y(x: number): number {
    const { xs, slopes } = this;
    let j = 0;
    for (let stride = 1 << (31 - Math.clz32(this.cells)); stride > 0; stride >>= 1) {
      if (j + stride <= this.cells && xs[j + stride] <= x) j += stride;
    }
    let y = this.origin + j * this.step + (x - xs[j]) / slopes[j];
    for (let trial = 0; trial < 3; trial++) y += (x - this.x(y)) / slopes[j];
    return y;
  }

  /** Where the drift alone takes y, by the midpoint rule. */
  drifted(y: number, years: number): number {
    return y + years * this.driftAt(y + 0.5 * years * this.driftAt(y));
  }

  private driftAt(y: number): number {
    const { drifts, cells } = this;
    const place = Math.min(Math.max((y - this.origin) / this.step, 0), cells - 1e-9);
    const j = Math.floor(place);
    return drifts[j] + (place - j) * (drifts[j + 1] - drifts[j]);
  }
}
