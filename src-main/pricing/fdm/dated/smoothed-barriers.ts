import { normalCdf, normalPdf } from '../../../math/normal.ts';
import { softHinge } from '../smoothed-payoff.ts';
import type { DatedGrid, Fixing } from './dated-grid.ts';

/** The kernel's width, in cells. A narrower one would show where the barrier falls between nodes. */
const WIDTH = 0.85;
/** Further than this many widths from a barrier, smoothing changes nothing. */
const UNTOUCHED = 6;

/** The unit step under the kernel of `softHinge`, whose second and fourth moments are zero. */
function softStep(z: number): number {
  if (Math.abs(z) >= UNTOUCHED) return z > 0 ? 1 : 0;
  return normalCdf(z) + (normalPdf(z) * z * (7 - z * z)) / 8;
}

/** Shares each node's cell among the bands between barriers on the worst of one or two assets. */
export class SmoothedBarriers {
  /** After `locate`: the node's share in each band, and the log of the worst performance. */
  shares = new Float64Array(0);
  logLevel = 0;
  private readonly grid: DatedGrid;
  /** At each node, the kernel's width in the log of the first asset, the last, and their ratio. */
  private readonly widths: Float64Array[];
  /** At each node, the log of the first asset and of the last, less their `origins`. */
  private offsets: Float64Array[] = [];
  private readonly origins = new Float64Array(2);
  private logBarriers = new Float64Array(0);

  constructor(grid: DatedGrid) {
    this.grid = grid;
    const { loadings } = grid.coordinates;
    const [first, last] = [loadings[0], loadings[loadings.length - 1]];
    this.widths = [first, last, first.map((loading, k) => loading - last[k])].map((row) =>
      grid
        .combine(0, (squares, k, j) => squares + (row[k] * grid.nodes.axes[k].cells[j]) ** 2)
        .map((squares) => WIDTH * Math.sqrt(squares)),
    );
  }

  setDate({ origins, escrows }: Fixing, barriers: number[]): void {
    const offsets = this.grid.logOffsets.map((own, i) => {
      if (escrows[i] === 0) return own;
      const escrow = escrows[i] / Math.exp(origins[i]);
      return this.grid.factors[i].map((factor) => Math.log(factor + escrow));
    });
    this.offsets = [offsets[0], offsets[offsets.length - 1]];
    this.origins.set([origins[0], origins[origins.length - 1]]);
    this.logBarriers = Float64Array.from(barriers, Math.log);
    this.shares = new Float64Array(barriers.length + 1);
  }

  /** Gives the band that holds the whole cell, or −1. */
  locate(at: number): number {
    const { widths, offsets, origins, logBarriers, shares } = this;
    const first = origins[0] + offsets[0][at];
    const last = origins[1] + offsets[1][at];
    let level = first < last ? first : last;
    let width = widths[first < last ? 0 : 1][at];
    const tieWidth = widths[2][at];
    if (Math.abs(first - last) < UNTOUCHED * tieWidth) {
      const cells = (first - last) / tieWidth;
      level = first - softHinge(first - last, { cells, width: tieWidth });
      width = widths[0][at] + normalCdf(cells) * (widths[1][at] - widths[0][at]);
    }
    let above = 1;
    let whole = -1;
    for (let band = 0; band < logBarriers.length; band++) {
      const aboveNext = softStep((level - logBarriers[band]) / width);
      shares[band] = above - aboveNext;
      if (above === 1 && aboveNext === 0) whole = band;
      above = aboveNext;
    }
    shares[logBarriers.length] = above;
    this.logLevel = level;
    return above === 1 ? logBarriers.length : whole;
  }
}
