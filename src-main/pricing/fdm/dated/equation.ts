// The model's equation in a grid's coordinates, with time in years.
import { apply, dot, sum } from '../../../math/vectors.ts';
import type { AssetModel } from '../../../models/model.ts';
import { stretchedAxis } from '../stretched-axis.ts';
import { TensorGrid, type GridAxis } from '../tensor-grid.ts';
import type { DatedGrid } from './dated-grid.ts';
import type { Period } from './timetable.ts';

export interface Equation {
  backward: TensorGrid;
  forward: TensorGrid;
  /** Under a skew, by [axis][node]: the local vol, and what `forward` needs a density multiplied by. */
  vols?: Float64Array[];
  scales?: Float64Array[];
}

/** Over the whole life, in which an axis has a variance of about 1. Less is rounding. */
const NO_COVARIANCE = 1e-12;

/** The lowest inner node all but stands still, so it keeps the density that a face would lose. */
const ABSORBING = 1e-6;

/** The log of the median of what moves in an asset that has no skew. */
function logMedian({ scale, diffusion, quantoDrift }: AssetModel, time: number): number {
  const starts = [0, ...diffusion.breaks.filter((it) => it < time)];
  const falls = starts.map((start, k) => {
    const end = starts[k + 1] ?? time;
    const vol = diffusion.vol((start + end) / 2, 0);
    return (end - start) * vol * (vol / 2 + quantoDrift);
  });
  return Math.log(scale(time)) - sum(falls);
}

/** How far the medians have gone along each axis. Only axes that stand on ties do not follow them. */
function travelAt({ problem, coordinates }: DatedGrid, time: number): number[] {
  const { inverse, tieAxes } = coordinates;
  if (tieAxes === 0) return inverse.map(() => 0);
  const moves = problem.model.assets.map((asset) => logMedian(asset, time) - logMedian(asset, 0));
  return inverse.map((row, k) => (k < tieAxes ? dot(row, moves) : 0));
}

/** The log of what moves in each asset, at z = 0. */
export function originsAt(grid: DatedGrid, time: number): number[] {
  const { assets } = grid.problem.model;
  if (grid.hasSkew) return assets.map(({ scale }) => Math.log(scale(time)));
  const travel = travelAt(grid, time);
  return assets.map(
    (asset, i) => logMedian(asset, time) - dot(grid.coordinates.loadings[i], travel),
  );
}

/**
 * The transpose, for a density by unit of `lengths`. Where those go as 1 / slope, the mixed terms are
 * their own transpose. What reaches a face is lost.
 */
function transposed(axis: GridAxis, lengths: Float64Array): GridAxis {
  const isInner = (j: number): boolean => j > 0 && j < lengths.length - 1;
  const from = (weights: Float64Array, side: number): Float64Array =>
    lengths.map((length, j) => (isInner(j) ? (weights[j + side] * lengths[j + side]) / length : 0));
  return { ...axis, below: from(axis.above, -1), above: from(axis.below, 1) };
}

/** Each asset is on its own axis, which stands still in x. */
function skewEquation({ problem, nodes, growths }: DatedGrid, time: number): Equation {
  const { assets, correlation } = problem.model;
  const vols = nodes.axes.map(({ places }, i) =>
    places.map(
      (place, j) => (j === 1 ? ABSORBING : 1) * assets[i].diffusion.vol(time, growths[i] * place),
    ),
  );
  const axes = nodes.axes.map((axis, i) => {
    const noise = (j: number): number => vols[i][j] / growths[i];
    return stretchedAxis(axis, growths[i], noise, (j) => -assets[i].quantoDrift * noise(j));
  });
  const lengths = nodes.axes.map(({ slope }, i) =>
    slope.map((unit, j) => 1 / (unit * vols[i][j] || unit || 1)),
  );
  const scales = nodes.axes.map(({ places }, i) =>
    lengths[i].map((length, j) => (places[j + 1] - places[j - 1]) / length || 1),
  );
  const forward = axes.map((axis, i) => transposed(axis, lengths[i]));
  return {
    backward: new TensorGrid(axes, correlation),
    forward: new TensorGrid(forward, correlation),
    vols,
    scales,
  };
}

export function equationDuring(grid: DatedGrid, { from, to }: Period): Equation {
  const time = (from + to) / 2;
  if (grid.hasSkew) return skewEquation(grid, time);
  const { model, option } = grid.problem;
  const { inverse, tieAxes } = grid.coordinates;
  const vols = model.assets.map(({ diffusion }) => diffusion.vol(time, 0));
  const swings = inverse.map((row) => row.map((entry, i) => entry * vols[i]));
  const covariance = swings.map((row) => apply(swings, apply(model.correlation, row)));
  const noises = covariance.map((row, k) => Math.sqrt(Math.max(row[k], 0)));
  const correlation = covariance.map((row, k) =>
    row.map((entry, l) => {
      const rho = entry / (noises[k] * noises[l]);
      return Math.abs(entry) * option.maturity > NO_COVARIANCE && Number.isFinite(rho) ? rho : 0;
    }),
  );
  const [start, end] = [travelAt(grid, from), travelAt(grid, to)];
  // Weighted by the volumes, second differences are symmetric and first ones antisymmetric.
  const [backward, forward] = [1, -1].map((sign) => {
    const axes = grid.nodes.axes.map((axis, k) => {
      const drift = (sign * (end[k] - start[k])) / (to - from);
      return stretchedAxis(axis, 0, () => noises[k], () => drift); // prettier-ignore
    });
    return new TensorGrid(axes, correlation, tieAxes === 2);
  });
  return { backward, forward };
}
