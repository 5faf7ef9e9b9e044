// Exact derivatives of anything that has jets. Along x = ln S a jet is u, S·Δ and ½(S²Γ + S·Δ).
import type { Quantity } from '../../../../src-shared/finance/measures.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import { range } from '../../../math/vectors.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Locate } from './evaluator.ts';

export interface Point {
  spots: number[];
  time: number;
}

/** The price's jets at some points, in a frame of log-spots: [point][channel]. */
export type JetsAlong = (frame: Frame) => Float64Array;

/** A frame with one direction for each list of assets: the sum of their log-spots. */
export function frameAlong(assets: number, directions: number[][], clock: 0 | 1): Frame {
  const loadings = new Float64Array(assets * directions.length);
  directions.forEach((members, j) => {
    for (const i of members) loadings[i * directions.length + j] = 1;
  });
  return { directions: directions.length, loadings, drift: new Float64Array(assets), clock };
}

export function locating(points: Point[], today: number[]): Locate {
  return (p, x) => {
    for (let i = 0; i < today.length; i++) x[i] = Math.log(points[p].spots[i] / today[i]);
    return points[p].time;
  };
}

/** The mean of an ensemble's members. */
export function meanJets(members: JetsAlong[]): JetsAlong {
  return (frame) => {
    const [total, ...others] = members.map((along) => along(frame));
    for (const jets of others) for (let k = 0; k < total.length; k++) total[k] += jets[k];
    return others.length > 0 ? total.map((value) => value / members.length) : total;
  };
}

/** `withVega` is for a family's form, whose coordinates go on with the vols. */
export function firstOrder(along: JetsAlong, points: Point[], withVega = false): Greeks[] {
  const n = points[0].spots.length;
  const each = range(withVega ? 2 * n : n).map((coordinate) => [coordinate]);
  const jets = along(frameAlong(each.length, each, 0));
  return points.map(({ spots }, p) => {
    const at = p * (each.length + 2);
    const delta = spots.map((spot, i) => jets[at + 1 + i] / spot);
    const row: Greeks = { price: jets[at], delta, gamma: [], theta: null };
    if (withVega) row.vega = spots.map((_, i) => jets[at + 1 + n + i]);
    return row;
  });
}

function secondOrder(along: JetsAlong, points: Point[], withPairs: boolean): Greeks[] {
  const n = points[0].spots.length;
  const own = range(n).map((i) => along(frameAlong(n, [[i]], 0)));
  const rows = points.map(({ spots }, p): Greeks => {
    const delta = own.map((jets, i) => jets[3 * p + 1] / spots[i]);
    const gamma = own.map((jets, i) => (2 * jets[3 * p + 2] - jets[3 * p + 1]) / spots[i] ** 2);
    return { price: own[0][3 * p], delta, gamma, theta: null };
  });
  if (!withPairs) return rows;
  for (const row of rows) row.crossGamma = row.gamma.map((gamma) => row.gamma.map(() => gamma));
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) {
      // By polarisation.
      const both = along(frameAlong(n, [[i, k]], 0));
      rows.forEach(({ crossGamma = [] }, p) => {
        const mixed = both[3 * p + 2] - own[i][3 * p + 2] - own[k][3 * p + 2];
        crossGamma[i][k] = crossGamma[k][i] = mixed / (points[p].spots[i] * points[p].spots[k]);
      });
    }
  }
  return rows;
}

export const WITH_CROSS_GAMMAS: Quantity[] = ['crossGamma', 'theta'];

/** The price at each point, and those of Δ, Γ, Θ and the cross gammas that are asked for or come free. */
export function greeksAt(along: JetsAlong, points: Point[], measures: Quantity[]): Greeks[] {
  const n = points[0].spots.length;
  if (measures.length === 0) {
    const jets = along(frameAlong(n, [], 0));
    return points.map((_, p) => ({ price: jets[2 * p], delta: [], gamma: [], theta: null }));
  }
  const withPairs = measures.includes('crossGamma');
  const rows =
    withPairs || measures.includes('gamma')
      ? secondOrder(along, points, withPairs)
      : firstOrder(along, points);
  if (measures.includes('theta')) {
    const inTime = along(frameAlong(n, [], 1));
    rows.forEach((row, p) => (row.theta = inTime[2 * p + 1]));
  }
  return rows;
}
