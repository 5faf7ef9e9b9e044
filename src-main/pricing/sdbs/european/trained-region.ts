import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import { covariance, eigenPairs } from '../../../math/covariance.ts';
import { trainingVariance } from '../recipes/tuned-points.ts';

/** How many standard deviations from the centre of the training points still count as inside. */
const REACH = 3;

/** Returns a test of whether a network saw next to no training points near (time, spots). */
export function outsideTest({
  problem: { market, option },
  form,
}: StoredNetwork): (spots: number[], time: number) => boolean {
  const axes = eigenPairs(covariance(market));
  const n = axes.length;
  const drifts = market.vols.map((vol, i) => market.rate - market.dividends[i] - 0.5 * vol * vol);
  // A normal vector's length is near √n, with a tail no heavier than one normal's.
  const radius = REACH + Math.sqrt(n) - 1;
  const offsets = new Float64Array(n);
  return (spots, time) => {
    // The paper's paths all leave from today's spots.
    const spread =
      form === 'tuned' || form === 'extreme'
        ? trainingVariance(time, option.maturity)
        : time + option.maturity / 200;
    for (let i = 0; i < n; i++) {
      offsets[i] = Math.log(spots[i] / market.spots[i]) - drifts[i] * time;
      if (Math.abs(offsets[i]) > REACH * market.vols[i] * Math.sqrt(spread) + 1e-9) return true;
    }
    let squares = 0;
    for (const { value, vector } of axes) {
      let along = 0;
      for (let i = 0; i < n; i++) along += vector[i] * offsets[i];
      squares += (along * along) / Math.max(value * spread, 1e-16);
    }
    return squares > radius * radius;
  };
}
