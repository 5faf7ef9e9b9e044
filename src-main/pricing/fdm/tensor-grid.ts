/** The nodes along one direction of a grid, and the equation's part in that direction. */
export interface GridAxis {
  nodes: Float64Array;
  /** At node j the operator is below[j]·u[j − 1] + centre[j]·u[j] + above[j]·u[j + 1]. */
  below: Float64Array;
  centre: Float64Array;
  above: Float64Array;
  /** The noise's derivative, for the mixed terms, is slope[j]·(u[j + 1] − u[j − 1]). */
  slope: Float64Array;
}

/** Up to three axes. Values are stored with the first axis running fastest. */
export class TensorGrid<Kind extends GridAxis = GridAxis> {
  readonly axes: Kind[];
  /** Of the axes' noises. */
  readonly correlation: number[][];
  readonly strides: number[];
  readonly size: number;
  /** Whether values may have a kink along the diagonal of the first two axes. */
  readonly hasDiagonalKink: boolean;

  constructor(axes: Kind[], correlation: number[][], hasDiagonalKink = false) {
    this.hasDiagonalKink = hasDiagonalKink;
    this.axes = axes;
    this.correlation = correlation;
    let size = 1;
    this.strides = axes.map(({ nodes }) => (size *= nodes.length) / nodes.length);
    this.size = size;
  }

  /** Each axis's node number at a place in the values. */
  position(index: number): number[] {
    return this.axes.map(({ nodes }, k) => Math.floor(index / this.strides[k]) % nodes.length);
  }
}

/**
 * Central differences for ½·vol²·u″ + drift·u′ − decay·u, on nodes that need not be evenly spaced.
 * The two end nodes get no term.
 */
export function differenceAxis(
  nodes: Float64Array,
  volAt: (x: number, node: number) => number,
  driftAt: (x: number, node: number) => number,
  decay = 0,
): GridAxis {
  const blank = (): Float64Array => new Float64Array(nodes.length);
  const axis = { nodes, below: blank(), centre: blank(), above: blank(), slope: blank() };
  for (let j = 1; j < nodes.length - 1; j++) {
    const x = nodes[j];
    const span = nodes[j + 1] - nodes[j - 1];
    const [vol, drift] = [volAt(x, j), driftAt(x, j)];
    axis.below[j] = (vol ** 2 / (x - nodes[j - 1]) - drift) / span;
    axis.above[j] = (vol ** 2 / (nodes[j + 1] - x) + drift) / span;
    axis.centre[j] = -axis.below[j] - axis.above[j] - decay;
    axis.slope[j] = vol / span;
  }
  return axis;
}
