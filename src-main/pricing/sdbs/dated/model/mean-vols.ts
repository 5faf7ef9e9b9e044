// A local vol jumps at each expiry and turns sharply near the money, and a small network can learn
// neither. The variance still to come, A(t, x) = E ∫ σ² dt, solves G A = −σ². So an input made from
// A brings all of that roughness into the residual, and leaves the network a smooth part to learn.
// Stored networks depend on every number here.
import { SAME_TIME } from '../../../../../src-shared/finance/curves.ts';
import { UNSET } from '../../../../math/unset.ts';
import { range } from '../../../../math/vectors.ts';
import type { AssetModel } from '../../../../models/model.ts';
import type { Period } from '../periods.ts';

/** Until a period's own date, or until the contract's maturity. */
export type Horizon = 'date' | 'maturity';

const NODES = 160;
const LEAST_VOL = 1e-3;
/** Time steps: between two jumps of the vol at least, and over the whole life about. */
const STEPS = { least: 8, life: 48 };

/** Nodes that are even in x / ⁴√(x² + width²), and so closest at the money. */
interface Axis {
  width: number;
  from: number;
  step: number;
  xs: number[];
}

/** The root mean square of one asset's vol from a point in one period on, as a smooth function. */
export class MeanVol {
  // At the point last read, with derivatives in x and in time.
  vol = UNSET;
  slope = UNSET;
  bend = UNSET;
  rate = UNSET;
  private readonly axis: Axis;
  private readonly times: number[];
  /** A, as [time][node]. It is a cubic B-spline across the nodes, and linear between the times. */
  private readonly table: Float64Array;
  private readonly until: number;
  /** Of the time last read. */
  private cell = 0;

  constructor(axis: Axis, times: number[], table: Float64Array, until: number) {
    this.axis = axis;
    this.times = times;
    this.table = table;
    this.until = until;
  }

  read(time: number, x: number): this {
    const { times, table, until } = this;
    const { width, from, step, xs } = this.axis;
    const last = xs.length - 1;
    let { cell } = this;
    while (cell > 0 && time < times[cell]) cell--;
    while (cell < times.length - 2 && time >= times[cell + 1]) cell++;
    this.cell = cell;
    // In the last cell A falls to 0 in a line, so the mean stands still.
    const isClosing = times[cell + 1] === until;
    const years = times[cell + 1] - times[cell];
    const late = isClosing ? 0 : (time - times[cell]) / years;
    const left = isClosing ? years : until - time;

    const inverse = 1 / (x * x + width * width);
    const shrink = Math.sqrt(Math.sqrt(inverse)) / step;
    const place = Math.min(Math.max(x * shrink - from / step, -1), last + 1);
    const whole = Math.floor(place);
    const t = place - whole;
    const s = 1 - t;
    const row = cell * xs.length;
    const at0 = row + Math.max(whole - 1, 0);
    const at1 = row + Math.min(Math.max(whole, 0), last);
    const at2 = row + Math.min(whole + 1, last);
    const at3 = row + Math.min(whole + 2, last);
    const rise0 = table[at0 + xs.length] - table[at0];
    const rise1 = table[at1 + xs.length] - table[at1];
    const rise2 = table[at2 + xs.length] - table[at2];
    const rise3 = table[at3 + xs.length] - table[at3];
    const node0 = table[at0] + late * rise0;
    const node1 = table[at1] + late * rise1;
    const node2 = table[at2] + late * rise2;
    const node3 = table[at3] + late * rise3;
    const weight0 = (s * s * s) / 6;
    const weight1 = (0.5 * t - 1) * t * t + 2 / 3;
    const weight3 = (t * t * t) / 6;
    const weight2 = 1 - weight0 - weight1 - weight3;
    const value = weight0 * node0 + weight1 * node1 + weight2 * node2 + weight3 * node3;
    const change = weight0 * rise0 + weight1 * rise1 + weight2 * rise2 + weight3 * rise3;
    const byPlace =
      0.5 * (s * s * (node1 - node0) + t * t * (node3 - node2)) + (0.5 + t * s) * (node2 - node1);
    const byPlaceTwice = s * (node0 - 2 * node1 + node2) + t * (node1 - 2 * node2 + node3);

    const share = x * x * inverse;
    const pace = shrink * (1 - 0.5 * share);
    const turn = shrink * x * inverse * (1.25 * share - 1.5);
    const vol = (this.vol = Math.sqrt(value / left));
    const half = 0.5 / (vol * left);
    const slope = (this.slope = half * byPlace * pace);
    this.bend = half * (byPlaceTwice * pace * pace + byPlace * turn - 2 * left * slope * slope);
    this.rate = isClosing ? 0 : half * (change / years + vol * vol);
    return this;
  }
}

/** One implicit step back in time, from the row after `at` to the row at `at`, for each table. */
function stepBack(
  { xs }: Axis,
  { vols, drifts, sources }: Record<'vols' | 'drifts' | 'sources', number[]>,
  years: number,
  tables: Float64Array[],
  at: number,
): void {
  const last = xs.length - 1;
  const uppers = new Float64Array(xs.length);
  for (let j = 0; j <= last; j++) {
    let [below, above] = [0, 0];
    if (j > 0 && j < last) {
      const [down, up] = [xs[j] - xs[j - 1], xs[j + 1] - xs[j]];
      below = (years * Math.max(vols[j] ** 2 - drifts[j] * up, 0)) / (down * (down + up));
      above = (years * Math.max(vols[j] ** 2 + drifts[j] * down, 0)) / (up * (down + up));
    }
    const pivot = 1 / (1 + below + above - (below && below * uppers[j - 1]));
    uppers[j] = above * pivot;
    for (const table of tables) {
      const known = table[at + xs.length + j] + years * sources[j];
      table[at + j] = pivot * (known + (below && below * table[at + j - 1]));
    }
  }
  for (const table of tables)
    for (let j = last - 1; j >= 0; j--) table[at + j] += uppers[j] * table[at + j + 1];
}

/** By period: the mean vols of an asset's level on that period's date. `usual` sets the grid's scale. */
export function meanVolsOf(
  { diffusion, quantoDrift, escrow, scale }: AssetModel,
  periods: Period[],
  usual: number,
): Record<Horizon, MeanVol>[] {
  const maturity = periods[periods.length - 1].end;
  const count = diffusion.hasSkew || escrow(0) > 0 ? NODES : 2;
  const width = 0.25 * Math.max(usual, 0.04);
  const from = -Math.sqrt(1 + 10 * usual * Math.sqrt(maturity));
  const step = (-2 * from) / (count - 1);
  const xs = range(count).map((j) => {
    const even = from + j * step;
    return even * Math.sqrt((even * even + Math.hypot(even * even, 2 * width)) / 2);
  });
  const axis = { width, from, step, xs };
  let later: Float64Array = new Float64Array(count);
  const backwards = periods.toReversed().map(({ start, end }) => {
    const inside = diffusion.breaks.filter((it) => it > start + SAME_TIME && it < end - SAME_TIME);
    const pieces = [start, ...inside].map((begins, k) => {
      const years = (inside[k] ?? end) - begins;
      const steps = Math.max(STEPS.least, Math.round((STEPS.life * years) / maturity));
      return { begins, years, steps };
    });
    // Steps shorten towards each end, where the mean vol must become the local one.
    const starts = pieces.flatMap(({ begins, years, steps }) =>
      range(steps).map((k) => begins + years * (1 - (1 - k / steps) ** 2)),
    );
    const times = [...starts, end];
    const tables = [0, 1].map(() => new Float64Array(times.length * count));
    let row = starts.length;
    tables[1].set(later, row * count);
    const cushion = escrow(end) / scale(end);
    for (const { begins, years, steps } of pieces.toReversed()) {
      const vols = axis.xs.map((x) => diffusion.vol(begins + years / 2, x));
      const drifts = vols.map((vol) => -(vol / 2 + quantoDrift) * vol);
      const sources = vols.map(
        (vol, j) => Math.max(vol / (1 + cushion * Math.exp(-axis.xs[j])), LEAST_VOL) ** 2,
      );
      for (let k = 0; k < steps; k++, row--)
        stepBack(
          axis,
          { vols, drifts, sources },
          times[row] - times[row - 1],
          tables,
          (row - 1) * count,
        );
    }
    later = tables[1].subarray(0, count);
    return {
      date: new MeanVol(axis, times, tables[0], end),
      maturity: new MeanVol(axis, times, tables[1], maturity),
    };
  });
  return backwards.reverse();
}
