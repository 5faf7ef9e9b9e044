import type { Problem } from '../../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../../src-shared/finance/products.ts';
import { fullRanges } from '../../../../../src-shared/finance/scenario-ranges.ts';
import { deriveSeed, Random } from '../../../../math/random.ts';
import type { RunContext } from '../../../solver.ts';
import { Evaluator } from '../../evaluation/evaluator.ts';
import { MarketSampler } from '../../family/market-sampler.ts';
import { underlyingValue } from '../../family/underlying-value.ts';
import { buildChain, startToday, type Chain, type ChainOrder } from '../chain.ts';
import { subjectOf } from '../model/stand-in.ts';
import { PeriodNetworks } from '../period-networks.ts';
import { architectureOf, type DatedPlan } from '../plan.ts';
import { sampledAt, type Sampled } from '../sampling/sampler.ts';
import { fittedVols } from '../training/training-markets.ts';

/** One trained chain of a family. It is also the checkpoint, once the training is over. */
export interface FamilyChain extends Chain {
  /** What it misses in each measured scenario, over the notional or the underlying's value. */
  misses: number[];
  /** Its values in each of the cases that share the training. */
  cases: Sampled[];
}

const MEASURED_SCENARIOS = 64;
/** The share of the time that comes after the training, for progress alone. */
const MEASURING_SHARE = 0.15;

/** How many scenarios are measured, and the paths for each of them and for each case. */
export function checksOf(
  { correctionSamples }: DatedPlan,
  cases: number,
): { scenarios: number; scenarioPaths: number; casePaths: number } {
  return {
    scenarios: correctionSamples > 0 ? MEASURED_SCENARIOS : 0,
    scenarioPaths: Math.min(Math.max(correctionSamples / 32, 64), 4096),
    casePaths: Math.min(correctionSamples, Math.max((2 * correctionSamples) / cases, 4096)),
  };
}

function isTrained(checkpoint: unknown): checkpoint is FamilyChain {
  const { numbers, misses, cases } = (checkpoint ?? {}) as Partial<FamilyChain>;
  return [numbers, misses, cases].every(Array.isArray);
}

/** Trains a chain over its plan's ranges, measures it over them, and values the cases. */
export async function buildFamilyChain(
  order: ChainOrder,
  cases: Problem[],
  context: RunContext,
): Promise<FamilyChain> {
  const { subject, plan, withRisk } = order;
  const { problem } = subject;
  const { option } = problem;
  const training: RunContext = {
    ...context,
    progress: (fraction, snapshot) => context.progress(fraction * (1 - MEASURING_SHARE), snapshot),
  };
  const chain: FamilyChain = isTrained(context.checkpoint)
    ? context.checkpoint
    : { ...(await buildChain(order, training)), misses: [], cases: [] };
  const { scenarios, scenarioPaths, casePaths } = checksOf(plan, cases.length);
  const report = (): Promise<void> => {
    const share = (chain.misses.length + chain.cases.length) / (scenarios + cases.length);
    return context.progress(1 - MEASURING_SHARE * (1 - share), () => chain);
  };

  const networks = new PeriodNetworks(subject, architectureOf(subject, plan));
  networks.numbers.set(chain.numbers);
  const markets = new MarketSampler(problem.market, plan.ranges ?? fullRanges({}));
  const evaluator = new Evaluator(networks.architecture, context.threads);
  try {
    for (let index = chain.misses.length; index < scenarios; index++) {
      // The scenarios depend on the task's seed alone, so all models of an ensemble meet the same.
      markets.draw(new Random(deriveSeed(context.seed, 0, 4), index));
      const start = { ...startToday(problem), spots: markets.spots };
      const seed = deriveSeed(context.seed, order.part, 5, index);
      const sampling = { paths: scenarioPaths, seed, withRisk: false };
      const moved = networks.inMarket({
        vols: fittedVols(networks, markets.vols),
        correlation: markets.correlation,
      });
      const { own, corrected } = sampledAt(moved, evaluator, start, sampling);
      if (!corrected) throw new Error('Training diverged: the network overflows in its ranges.');
      const size = isNote(option) ? 1 : underlyingValue(option, markets.spots);
      chain.misses.push((corrected.price - own.price) / size);
      await report();
    }
    for (const { problem: one } of cases.slice(chain.cases.length).map(subjectOf)) {
      const seed = deriveSeed(context.seed, order.part, 6, chain.cases.length);
      const sampling = { paths: casePaths, seed, withRisk };
      chain.cases.push(
        sampledAt(networks.inMarket(one.market), evaluator, startToday(one), sampling),
      );
      await report();
    }
  } finally {
    evaluator.dispose();
  }
  return chain;
}
