import type { Market } from '../../../../src-shared/finance/market.ts';
import type { Product } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { fullRanges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { deriveSeed, Random } from '../../../math/random.ts';
import type { Estimate } from '../ensemble.ts';
import type { Sampling } from '../evaluation/correction.ts';
import { withEvaluator } from '../evaluation/evaluator.ts';
import { MarketSampler } from '../family/market-sampler.ts';
import type { Family } from '../family/measuring.ts';
import { underlyingValue } from '../family/underlying-value.ts';
import { startToday } from './chain.ts';
import { extrasOf } from './extras.ts';
import { subjectOf } from './model/stand-in.ts';
import { PeriodNetworks } from './period-networks.ts';
import { architectureOf, type DatedPlan } from './plan.ts';
import { sampledAt } from './sampling/sampler.ts';
import { schedulesOf } from './schedules.ts';
import { fittedVols } from './training/training-markets.ts';

/** How many scenarios are measured, and the paths for each of them and for each case. */
export function checksOf(
  { correctionSamples }: DatedPlan,
  cases: number,
): { scenarios: number; scenarioPaths: number; casePaths: number } {
  return {
    scenarios: correctionSamples > 0 ? 64 : 0,
    scenarioPaths: Math.min(Math.max(correctionSamples / 32, 64), 4096),
    casePaths: Math.min(correctionSamples, Math.max((2 * correctionSamples) / cases, 4096)),
  };
}

export const datedFamily: Family<Product, Market> = {
  poor: 5e-3,
  checks(order, member, part, context) {
    const { cases = [], measures } = order;
    const [{ subject, plan }] = schedulesOf(order);
    const { market, option } = subject.problem;
    const { scenarios, scenarioPaths, casePaths } = checksOf(plan, cases.length);
    const networks = new PeriodNetworks(subject, architectureOf(subject, plan));
    networks.numbers.set(member.numbers);
    const markets = new MarketSampler(market, plan.ranges ?? fullRanges({}));

    function estimateAt(moved: PeriodNetworks, spots: number[], sampling: Sampling): Estimate {
      const start = { ...startToday(subject.problem), spots };
      return withEvaluator(
        networks.architecture,
        (evaluator) => sampledAt(moved, evaluator, start, sampling),
        context.threads,
      );
    }
    return {
      scenarios,
      missIn(scenario) {
        markets.draw(new Random(deriveSeed(context.seed, 0, 4), scenario));
        const { spots, vols, correlation } = markets;
        const moved = networks.inMarket({ vols: fittedVols(networks, vols), correlation });
        const seed = deriveSeed(context.seed, part, 5, scenario);
        const { own, corrected } = estimateAt(moved, spots, {
          paths: scenarioPaths,
          seed,
          withRisk: false,
        });
        return (
          ((corrected?.price ?? NaN) - own.price) /
          (isNote(option) ? 1 : underlyingValue(option, spots))
        );
      },
      async estimateIn(c) {
        const there = subjectOf(cases[c]).problem.market;
        const seed = deriveSeed(context.seed, part, 6, c);
        const sampling = { paths: casePaths, seed, withRisk: measures.length > 0 };
        const estimate = estimateAt(networks.inMarket(there), there.spots, sampling);
        return { ...estimate, ...(part === 0 && (await extrasOf(cases[c], context.seed))) };
      },
    };
  },
};
