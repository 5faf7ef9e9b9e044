import type { FlatMarket } from '../../../src-shared/finance/market.ts';
import type { FlatProblem, Option } from '../../../src-shared/finance/problem.ts';
import { principalFactors } from '../../math/covariance.ts';
import { dot, range } from '../../math/vectors.ts';
import { cashDeltas } from './forms/released/scales.ts';
import type { Frame } from '../../network/jets.ts';

/** The frame of the market's SDE, for any factors B whose BB′ is its covariance. */
export function marketFrame({ rate, vols, dividends }: FlatMarket, factors: number[][]): Frame {
  return {
    directions: factors[0].length,
    loadings: Float64Array.from(factors.flat()),
    drift: Float64Array.from(vols, (vol, i) => rate - dividends[i] - 0.5 * vol * vol),
    clock: 1,
  };
}

/**
 * The market's frame, with no idle factor, reflected so that the first factor carries all of the
 * underlying's move. Sobol points are most even in their first coordinates.
 */
export function alignedFrame(problem: FlatProblem<Option>): Frame {
  const factors = principalFactors(problem.market);
  const slopes = cashDeltas(problem);
  const mirror = range(factors[0].length).map((j) =>
    factors.reduce((total, row, i) => total + row[j] * slopes[i], 0),
  );
  const length = Math.hypot(...mirror);
  if (length === 0) return marketFrame(problem.market, factors);
  mirror[0] += mirror[0] < 0 ? -length : length;
  const scale = 2 / dot(mirror, mirror);
  const reflected = factors.map((row) => {
    const along = scale * dot(row, mirror);
    return row.map((entry, j) => entry - along * mirror[j]);
  });
  return marketFrame(problem.market, reflected);
}

/** out = from + drift·time + deviation·B·z */
export function diffuse(
  out: Float64Array,
  from: Float64Array,
  { directions, loadings, drift, isTriangular }: Frame,
  time: number,
  deviation: number,
  z: Float64Array,
): void {
  // Two rows at a time, as each sum would otherwise wait on its own last addition.
  for (let i = 0; i < out.length; i += 2) {
    const other = Math.min(i + 1, out.length - 1);
    const row = i * directions;
    const otherRow = other * directions;
    let shock = 0;
    let otherShock = 0;
    const reach = isTriangular ? other + 1 : directions;
    for (let j = 0; j < reach; j++) {
      shock += loadings[row + j] * z[j];
      otherShock += loadings[otherRow + j] * z[j];
    }
    const otherEnd = from[other] + drift[other] * time + deviation * otherShock;
    out[i] = from[i] + drift[i] * time + deviation * shock;
    out[other] = otherEnd;
  }
}
