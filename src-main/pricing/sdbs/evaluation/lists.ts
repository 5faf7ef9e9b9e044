import type { BatchQuote } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import { range } from '../../../math/vectors.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Locate } from './evaluator.ts';
import { frameAlong } from './greeks.ts';

/** Greeks as one list, for averaging: the price, n deltas, n gammas and theta. */
export type GreekList = number[];

export function asGreeks(list: GreekList): Greeks {
  const n = list.length / 2 - 1;
  const [delta, gamma] = [list.slice(1, n + 1), list.slice(n + 1, -1)];
  return { price: list[0], delta, gamma, theta: list[2 * n + 1] };
}

/** Lists by point as columns. Without `allGreeks` a list may end after its deltas. */
export function asBatch(
  lists: GreekList[],
  n: number,
  allGreeks = false,
): Omit<BatchQuote, 'outside'> {
  return {
    price: lists.map((list) => list[0]),
    delta: lists.map((list) => list.slice(1, n + 1)),
    ...(allGreeks && {
      gamma: lists.map((list) => list.slice(n + 1, -1)),
      theta: lists.map((list) => list[2 * n + 1]),
    }),
  };
}

/** Spots [point][asset], and a time for each point or one for all. */
export interface Points {
  spots: number[][];
  times: number[];
}

/** What has jets at any time and spots. */
export type JetSource = {
  problem: FlatProblem;
  jets(weights: Float64Array, frame: Frame, count: number, locate: Locate): Float64Array;
};

/** Exact derivatives of a surface. Each method answers for all points, [point] first. */
export class Differentiator {
  private readonly surface: JetSource;
  private readonly assets: number;
  private readonly everyAsset: Frame;
  private readonly eachAsset: Frame[];
  private readonly timeAlone: Frame;

  constructor(surface: JetSource) {
    const n = (this.assets = surface.problem.market.spots.length);
    const singles = range(n).map((i) => [i]);
    this.surface = surface;
    this.everyAsset = frameAlong(n, singles, 0);
    this.eachAsset = singles.map((single) => frameAlong(n, [single], 0));
    this.timeAlone = frameAlong(n, [], 1);
  }

  /** The price and then the deltas. */
  firstOrder(parameters: Float64Array, points: Points): GreekList[] {
    const jets = this.jets(parameters, this.everyAsset, points);
    return points.spots.map((spots, p) => {
      const at = p * (this.assets + 2);
      const list = [jets[at]];
      for (let i = 0; i < spots.length; i++) list.push(jets[at + 1 + i] / spots[i]);
      return list;
    });
  }

  all(parameters: Float64Array, points: Points): GreekList[] {
    const along = this.eachAsset.map((frame) => this.jets(parameters, frame, points));
    const inTime = this.jets(parameters, this.timeAlone, points);
    // Along x = ln S a jet is u, S·Δ and ½(S²Γ + S·Δ).
    return points.spots.map((spots, p) => [
      inTime[2 * p],
      ...along.map((jets, i) => jets[3 * p + 1] / spots[i]),
      ...along.map((jets, i) => (2 * jets[3 * p + 2] - jets[3 * p + 1]) / spots[i] ** 2),
      inTime[2 * p + 1],
    ]);
  }

  /** The Hessian in spots at one point, row by row, by polarisation. */
  crossGamma(parameters: Float64Array, spots: number[], time: number): number[] {
    const n = this.assets;
    const point = { spots: [spots], times: [time] };
    const own = this.eachAsset.map((frame) => this.jets(parameters, frame, point));
    const hessian = new Array<number>(n * n);
    for (let i = 0; i < n; i++) {
      hessian[i * n + i] = (2 * own[i][2] - own[i][1]) / spots[i] ** 2;
      for (let k = 0; k < i; k++) {
        const both = this.jets(parameters, frameAlong(n, [[i, k]], 0), point);
        const mixed = (both[2] - own[i][2] - own[k][2]) / (spots[i] * spots[k]);
        hessian[i * n + k] = hessian[k * n + i] = mixed;
      }
    }
    return hessian;
  }

  private jets(parameters: Float64Array, frame: Frame, { spots, times }: Points): Float64Array {
    const today = this.surface.problem.market.spots;
    const locate: Locate = (p, x) => {
      for (let i = 0; i < today.length; i++) x[i] = Math.log(spots[p][i] / today[i]);
      return times[times.length > 1 ? p : 0];
    };
    return this.surface.jets(parameters, frame, spots.length, locate);
  }
}
