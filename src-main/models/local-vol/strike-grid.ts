// Dupire's forward equation, for the time value u(t, x) of black.ts:
//
//     ∂u/∂t = ½σ² (∂²u/∂x² − u/4 + δ(x))          u(0, x) = 0
//
// Numerov's weights make it (mass)·(2/σ²)·∂u/∂t = (stiffness)·u + source, to fourth order in x.

/** The step in asinh(x / width). A quote four deviations out is then good to 0.2 basis points. */
const SPACING = 0.03;
const STENCIL = 6;

/** Rows of a tridiagonal matrix. */
export interface Bands {
  lower: Float64Array;
  middle: Float64Array;
  upper: Float64Array;
}

/** A time value between the nodes: `constant`, plus `weights` times the nodes from `first` on. */
export interface Reading {
  first: number;
  weights: number[];
  constant: number;
}

export function emptyBands(size: number): Bands {
  const band = (): Float64Array => new Float64Array(size);
  return { lower: band(), middle: band(), upper: band() };
}

/** Log-strikes that crowd around the forward. The first and last nodes hold zero. */
export class StrikeGrid {
  readonly nodes: Float64Array;
  readonly mass: Bands;
  readonly stiffness: Bands;
  /** The node at x = 0, which alone has a source. */
  readonly centre: number;
  readonly source: number;
  private readonly width: number;

  constructor(width: number, reach: number) {
    this.width = width;
    this.centre = Math.ceil(Math.asinh(reach / width) / SPACING);
    const size = 2 * this.centre + 1;
    const nodes = (this.nodes = Float64Array.from(
      { length: size },
      (_, j) => width * Math.sinh((j - this.centre) * SPACING),
    ));
    const [mass, stiffness] = [emptyBands(size), emptyBands(size)];
    for (let j = 1; j < size - 1; j++) {
      const [left, right] = [nodes[j] - nodes[j - 1], nodes[j + 1] - nodes[j]];
      mass.lower[j] = (left * left + left * right - right * right) / (12 * left);
      mass.upper[j] = (right * right + left * right - left * left) / (12 * right);
      mass.middle[j] = (left + right) / 2 - mass.lower[j] - mass.upper[j];
      stiffness.lower[j] = 1 / left - mass.lower[j] / 4;
      stiffness.upper[j] = 1 / right - mass.upper[j] / 4;
      stiffness.middle[j] = -1 / left - 1 / right - mass.middle[j] / 4;
    }
    [this.mass, this.stiffness] = [mass, stiffness];
    // Numerov's weights miss part of the kink in u/4.
    this.source = 1 + nodes[this.centre + 1] ** 2 / 48;
  }

  /** A twelfth of a step at the centre makes up for the payoff's kink, which is second order. */
  start(): Float64Array {
    const values = new Float64Array(this.nodes.length);
    values[this.centre] = this.nodes[this.centre + 1] / 12;
    return values;
  }

  /** Lagrange's polynomial through the prices of one option, as the time value has a kink. */
  readingAt(x: number): Reading {
    const place = this.centre + Math.asinh(x / this.width) / SPACING;
    const nearest = Math.floor(place) - (STENCIL / 2 - 1);
    const first = Math.min(Math.max(nearest, 0), this.nodes.length - STENCIL);
    const weights: number[] = [];
    let constant = 0;
    for (let j = first; j < first + STENCIL; j++) {
      let weight = 1;
      for (let k = first; k < first + STENCIL; k++) if (k !== j) weight *= (place - k) / (j - k);
      weights.push(weight);
      constant += weight * Math.max(2 * Math.sinh(this.nodes[j] / 2) * (x < 0 ? 1 : -1), 0);
    }
    return { first, weights, constant };
  }
}
