import type { LsmSettings } from '../../../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import { OPTIONS } from '../../../src-shared/finance/products.ts';
import { deriveSeed } from '../../math/random.ts';
import { contractOf, forAllAssets, type Contract } from '../contract.ts';
import { americanDateCount, driftTime, hasRidge } from '../paths/american-dates.ts';
import { partStart } from '../paths/chunks.ts';
import { addChunks, joinParts, type GroupSums } from '../paths/group-sums.ts';
import type { Order, RunContext, Solver } from '../solver.ts';
import { BackwardFit, type ExerciseRule } from './fit.ts';
import { modelLongstaffSchwartz } from './model/method.ts';
import { planLsm, type LsmPlan } from './plan.ts';
import { samplerFor } from './sampler.ts';
import { summarise } from './summary.ts';

interface Checkpoint {
  rule: ExerciseRule;
  sums: GroupSums;
}

const [FIT_STREAM, PRICING_STREAM] = [0, 1];

/** The fit's share of a part's time. */
function fitShare({ fitSeconds, pricingSeconds, parts }: LsmPlan): number {
  return fitSeconds / (fitSeconds + pricingSeconds / parts);
}

/** Every part fits the same rule, on paths that none of them prices on. */
async function fitRule(
  contract: Contract,
  plan: LsmPlan,
  context: RunContext,
): Promise<ExerciseRule> {
  const fit = new BackwardFit(contract, plan.fitPaths, deriveSeed(context.seed, FIT_STREAM)).run();
  for (;;) {
    const step = fit.next();
    if (step.done) return step.value;
    await context.progress(step.value * fitShare(plan));
  }
}

const onEvenDates: Solver<LsmSettings, GroupSums> = {
  threaded: true,
  handles: {
    models: ['flat'],
    products: OPTIONS,
    events: ['exercise', 'American exercise'],
    measures: FLAT_MEASURES,
  },
  partCount: ({ problem, settings }) => planLsm(contractOf(problem), settings).parts,

  coreSeconds({ problem, settings }) {
    const { fitSeconds, pricingSeconds, parts } = planLsm(contractOf(problem), settings);
    return parts * fitSeconds + pricingSeconds;
  },

  async runPart({ problem, settings, measures }, part, context) {
    const contract = contractOf(problem);
    const plan = planLsm(contract, settings);
    const saved = structuredClone(context.checkpoint) as Checkpoint | undefined;
    const rule = saved?.rule ?? (await fitRule(contract, plan, context));
    const sums = saved?.sums ?? { nextChunk: partStart(plan, part), groups: [] };
    const seed = deriveSeed(context.seed, PRICING_STREAM);
    const simulation = { contract, measures, rule, plan, seed };
    const sampling = { simulation, samplerFor, worker: 'pricing/lsm/worker' };
    await addChunks(sampling, part, sums, context.threads, (fraction) =>
      context.progress(1 - (1 - fraction) * (1 - fitShare(plan)), () =>
        structuredClone({ rule, sums }),
      ),
    );
    return sums;
  },

  combine({ problem, settings, measures }, parts) {
    const contract = contractOf(problem);
    const valuation = summarise(contract, planLsm(contract, settings), measures, joinParts(parts));
    return { valuation: forAllAssets(problem, valuation) };
  },
};

/** Even dates lose over 2% of an American price once they are this share of its drift time apart. */
const LONGEST_GAP = 0.04;

/** Where even dates would lose that much, the engine's solver places them better and makes up for them. */
function solverOf({ problem }: Order<LsmSettings>): Solver<LsmSettings, GroupSums> {
  const { market, option } = problem;
  if (option.exercise !== 'american') return onEvenDates;
  const [years, gap] = [driftTime(problem), option.maturity / americanDateCount(option.maturity)];
  const isLossy = (years > 0 && gap > LONGEST_GAP * years) || hasRidge(option, market.spots.length);
  return isLossy ? (modelLongstaffSchwartz as Solver<LsmSettings, GroupSums>) : onEvenDates;
}

/** Options on a flat market. */
export const longstaffSchwartz: Solver<LsmSettings, GroupSums> = {
  ...onEvenDates,
  partCount: (order) => solverOf(order).partCount(order),
  coreSeconds: (order) => solverOf(order).coreSeconds(order),
  runPart: (order, part, context) => solverOf(order).runPart(order, part, context),
  combine: (order, parts) => solverOf(order).combine(order, parts),
};
