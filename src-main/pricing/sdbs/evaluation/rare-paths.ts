// The scatter of the replicates shows only what their paths have met. Two kinds of path can carry
// much of a network's miss and still be too rare to be drawn: the highest spots when the vol is
// high, and the way to a far strike.
import { formatValue } from '../../../../src-shared/finance/digits.ts';
import { mapGreeks } from '../../../../src-shared/finance/measures.ts';
import { withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { covariance } from '../../../math/covariance.ts';
import { normalCdf, normalQuantile } from '../../../math/normal.ts';
import { apply, dot } from '../../../math/vectors.ts';
import type { Estimate } from '../ensemble.ts';
import { notional, typicalMove } from '../forms/released/scales.ts';
import { REPLICATES } from './correction.ts';
import { usualSize } from './error-bars.ts';

/** The largest vol × √maturity at which the error bars hold. */
export const MOST_DEVIATION = 3;

/** The largest vol × √maturity of the prices that the network grows with. */
function tailDeviation({ market, option }: FlatProblem): number {
  const variance =
    option.type === 'geometric'
      ? dot(option.weights, apply(covariance(market), option.weights))
      : Math.max(...market.vols) ** 2;
  return Math.sqrt(Math.max(variance, 0) * option.maturity);
}

/** Why no error bar would hold, if so. A family's vols may be higher by the share `volRange`. */
export function whyTooVolatile(problem: FlatProblem, volRange = 0): string | undefined {
  const deviation = tailDeviation(problem) * (1 + volRange);
  if (deviation <= MOST_DEVIATION) return undefined;
  return (
    `Here vol × √maturity reaches ${deviation.toPrecision(3)}, and the network's limit is ${MOST_DEVIATION}. ` +
    'Past it, paths too rare to be drawn carry its error, so no error bar would hold.'
  );
}

function widened(
  estimate: Estimate,
  factor: number,
  floor: number,
  problem: FlatProblem,
): Estimate {
  const { corrected, bounds } = estimate;
  if (!corrected) return estimate;
  const wider = (error: number, size = 1): number => Math.hypot(factor * error, floor * size);
  const stderr = mapGreeks(corrected.stderr, (error, entry) =>
    wider(error, usualSize(problem, entry)),
  );
  const [lowerStderr, upperStderr] = [bounds?.lowerStderr, bounds?.upperStderr].map((error = 0) =>
    wider(error),
  );
  return {
    ...estimate,
    corrected: { ...corrected, stderr },
    ...(bounds && { bounds: { ...bounds, lowerStderr, upperStderr } }),
  };
}

/**
 * Widens an estimate's errors for the paths that it cannot have met. `problem` stands at the start
 * of the `paths`, whose normals were drawn `widths` times wider than the market's. The first
 * leads to the strike.
 */
export function withRarePaths(
  problem: FlatProblem,
  estimate: Estimate,
  paths: number,
  widths: number[] = [],
): Estimate {
  const { market, option } = problem;
  // A note is bounded, and so is its form.
  if (!estimate.corrected || isNote(option)) return estimate;
  const reason = whyTooVolatile(problem);
  if (reason) {
    return { own: estimate.own, samplingWarnings: [`These values are unchecked. ${reason}`] };
  }
  const samplingWarnings: string[] = [];
  /** The deviations that so many paths reach. */
  const reach = (count: number, width = 1): number =>
    -width * normalQuantile(1 / Math.max(count, 2));
  // Beyond the reach lies this share of the forward. A path's miss is √paths standard errors.
  const unseen = normalCdf(tailDeviation(problem) - reach(paths, widths.at(-1)));
  const factor = Math.max(1, Math.sqrt(paths) * unseen);
  if (factor > 1.5) {
    samplingWarnings.push(
      `At this vol and maturity, rare paths that were never drawn hold about ${Number((100 * unseen).toPrecision(2))}% of the forward. ` +
        `The standard errors are ${Number(factor.toPrecision(2))} times wider to allow for them.`,
    );
  }
  // Below this price, a replicate may have no path in the money.
  const contract = { market, option };
  const far = Math.max(1, Math.abs(withStrike(option).strike) / notional(contract));
  const rarePrice =
    0.5 * far * typicalMove(contract) * normalCdf(-reach(paths / REPLICATES, widths[0]));
  const floor = estimate.corrected.price < rarePrice ? rarePrice / REPLICATES : 0;
  if (floor > 0) {
    samplingWarnings.push(
      'The strike is so far away that few paths reach it. The standard errors allow for those never drawn, ' +
        `which may be worth ${formatValue(floor / notional(contract))} of the underlying. More correctionSamples narrow them.`,
    );
  }
  if (factor === 1 && floor === 0) return estimate;
  return { ...widened(estimate, factor, floor, problem), samplingWarnings };
}
