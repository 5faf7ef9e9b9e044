import { dot, sum } from '../math/vectors.ts';
import type { Model } from './model.ts';

/** A weighted sum of one asset's x on some dates. Without a skew it is normal. */
export interface Leg {
  asset: number;
  /** One for each date. */
  weights: number[];
}

/** The joint law of some legs, under a model with no skew. */
export interface LegLaw {
  /** The periods in which every vol is constant, and no date falls. */
  periods: { middle: number; years: number }[];
  /** [asset][period] */
  vols: number[][];
  /** [leg][period]: how much of that period's move the leg takes. */
  periodWeights: number[][];
  means: number[];
  covariance: number[][];
}

export function legLawOf(
  { assets, breaks, correlation }: Model,
  times: number[],
  legs: Leg[],
): LegLaw {
  const ends = [
    ...new Set([...times, ...breaks.filter((time) => time < times[times.length - 1])]),
  ].sort((a, b) => a - b);
  const periods = ends.map((end, k) => ({
    middle: ((ends[k - 1] ?? 0) + end) / 2,
    years: end - (ends[k - 1] ?? 0),
  }));
  const vols = assets.map(({ diffusion }) => periods.map(({ middle }) => diffusion.vol(middle, 0)));
  const periodWeights = legs.map(({ weights }) => {
    let [left, date] = [sum(weights), 0];
    return periods.map(({ middle }) => {
      while (times[date] < middle) left -= weights[date++];
      return left;
    });
  });
  const swings = legs.map(({ asset }, l) =>
    periods.map(({ years }, p) => periodWeights[l][p] * vols[asset][p] * Math.sqrt(years)),
  );
  const means = legs.map(
    ({ asset }, l) =>
      -dot(
        periodWeights[l],
        periods.map(
          ({ years }, p) =>
            years * vols[asset][p] * (vols[asset][p] / 2 + assets[asset].quantoDrift),
        ),
      ),
  );
  const covariance = legs.map((one, l) =>
    legs.map((other, m) => correlation[one.asset][other.asset] * dot(swings[l], swings[m])),
  );
  return { periods, vols, periodWeights, means, covariance };
}

/** A leg with no variance is uncorrelated. */
export function correlationOf(covariance: number[][]): number[][] {
  const deviations = covariance.map((row, l) => Math.sqrt(row[l]));
  return covariance.map((row, l) =>
    row.map((entry, m) =>
      l === m ? 1 : Math.max(Math.min(entry / (deviations[l] * deviations[m]), 1), -1) || 0,
    ),
  );
}
