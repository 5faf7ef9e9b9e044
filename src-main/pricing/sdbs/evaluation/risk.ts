import { joinGreeks } from '../../../../src-shared/finance/measures.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { Corrected, Greeks, Valuation } from '../../../../src-shared/finance/results.ts';
import { afterTime } from '../../../../src-shared/finance/standing.ts';
import { withEuropeanRisk } from '../../european-risk.ts';
import { deviation, fromReplicates, mean, pooledGreeks } from '../../statistics.ts';
import type { Corrector } from './correction.ts';
import { asGreeks, type GreekList } from './greeks.ts';

/** Every measure of one European network at one point. */
export interface Risk {
  own: Greeks;
  corrected?: Corrected;
}

/** The problem as it stands at other spots and a later time. */
export function problemAt(problem: FlatProblem, spots: number[], time: number): FlatProblem {
  return afterTime({ ...problem, market: { ...problem.market, spots } }, time);
}

function allMeasures(
  problem: FlatProblem,
  list: GreekList,
  mixed: (i: number, k: number) => number | null,
): Greeks {
  const greeks = asGreeks(list);
  const { gamma } = greeks;
  const crossGamma = gamma.map((own, i) => gamma.map((_, k) => (i === k ? own : mixed(i, k))));
  return withEuropeanRisk(problem, { ...greeks, crossGamma });
}

/** `hessian` is the network's, row by row. `problem` stands at the point in question. */
export function ownRisk(problem: FlatProblem, own: GreekList, hessian: number[]): Greeks {
  return allMeasures(problem, own, (i, k) => hessian[i * problem.market.spots.length + k]);
}

/** The measures are linear in the cross gammas, so each replicate gives a whole set. */
export function correctedRisk(
  problem: FlatProblem,
  own: GreekList,
  hessian: number[],
  corrector: Corrector,
  misses: GreekList[],
): Corrected {
  const replicates = misses.map((miss, replicate) =>
    allMeasures(
      problem,
      own.map((value, k) => value + miss[k]),
      (i, k) => {
        const mixed = corrector.crossGamma(replicate, i, k);
        return mixed === null ? null : hessian[i * problem.market.spots.length + k] + mixed;
      },
    ),
  );
  return fromReplicates(replicates);
}

const UNCORRECTED =
  'The market is nearly singular, so the measures that rest on cross gammas have no corrected value.';

/** Adds an ensemble's risk measures. The price, Δ, Γ and Θ stay as they are. */
export function withRisk<Values extends Valuation>(valuation: Values, risks: Risk[]): Values {
  if (risks.length === 0) return valuation;
  const owns = risks.map(({ own }) => own);
  const result = { ...joinGreeks(owns, mean), ...valuation };
  if (valuation.spread) result.spread = { ...joinGreeks(owns, deviation), ...valuation.spread };
  if (!valuation.corrected) return result;
  const all = pooledGreeks(risks.flatMap(({ corrected }) => corrected ?? []));
  const stderr = { ...all.stderr, ...valuation.corrected.stderr };
  result.corrected = { ...all, ...valuation.corrected, stderr };
  if (!all.crossGamma?.flat().includes(null)) return result;
  return { ...result, warnings: [...(valuation.warnings ?? []), UNCORRECTED] };
}
