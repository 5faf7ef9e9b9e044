import type { LsmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, type Market } from '../../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../../src-shared/finance/measures.ts';
import { withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { Product } from '../../../../src-shared/finance/problem.ts';
import { isNote, OPTIONS } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../../math/random.ts';
import { flatLike } from '../../../models/model.ts';
import { pathSetupOf, withPathReport } from '../../mc/model-method.ts';
import { cutUp, PART_SECONDS, partStart, powerOfTwoBelow } from '../../paths/chunks.ts';
import { PathEngine } from '../../paths/engine.ts';
import { addChunks, joinParts, type GroupSums } from '../../paths/group-sums.ts';
import { dateCount, modelPathSeconds, tooManySteps } from '../../paths/model-cost.ts';
import { summariseModel } from '../../paths/model-summary.ts';
import { REPLICATES } from '../../paths/replicates.ts';
import type { Order, Solver } from '../../solver.ts';
import { withChoice } from '../../standing.ts';
import { runWithProgress } from '../../stepwise.ts';
import { samplerFor, type RuledSimulation } from '../sampler.ts';
import { EXERCISED, PREMIUM } from '../../paths/option-payments.ts';
import { americanWarning, ISSUER_RULE_ERROR, RULE_ERROR } from '../summary.ts';
import { fitRules } from './rule.ts';

/** By default the pricing gets the paths that fit in about this long on one core, within bounds. */
const DEFAULT_SECONDS = 5;
const [LEAST_PATHS, MOST_PATHS] = [2 ** 13, 2 ** 20];
/** The fit holds about fifteen numbers for each path and date. This keeps them within 250 MB. */
const MOST_CHOICES = 2 ** 22;

type LsmOrder = Order<LsmSettings, Product, Market>;

function planOf({ problem, settings }: LsmOrder): RuledSimulation['plan'] & {
  paths: number;
  fitPaths: number;
  fitSeconds: number;
  seconds: number;
} {
  const { market, option } = problem;
  const choices = isNote(option) ? (option.issuerCall?.length ?? 0) : dateCount(problem) - 1;
  const choice = market.spots.length > 1 ? (250 + 15 * market.spots.length) * 1e-9 : 8e-8;
  const sampleSeconds = modelPathSeconds(
    problem,
    settings.timeSteps,
    (choice * choices) / dateCount(problem),
  );
  const samples = Math.max(
    settings.paths ?? powerOfTwoBelow(DEFAULT_SECONDS / sampleSeconds, LEAST_PATHS, MOST_PATHS),
    2,
  );
  const fitPaths = Math.floor(
    Math.min(Math.max(samples / 2, 2 ** 12), 2 ** 18, MOST_CHOICES / choices),
  );
  const fitSeconds = 3 * fitPaths * choices * choice;
  const partSeconds = Math.max(4 * PART_SECONDS, 4 * fitSeconds);
  const plan = cutUp({
    sampler: 'sobol',
    samples,
    sampleSeconds,
    partSeconds,
    leastChunk: 1024,
    replicates: REPLICATES,
  });
  const paths = plan.groups * plan.groupSamples;
  const seconds = paths * sampleSeconds + plan.parts * fitSeconds;
  return {
    ...plan,
    antithetic: false,
    controlVariate: false,
    paths,
    fitPaths,
    fitSeconds,
    seconds,
  };
}

/** Early exercise and the issuer's call, under any model. Every part fits the same rule, on paths of its own. */
export const modelLongstaffSchwartz: Solver<LsmSettings, GroupSums, Product, Market> = {
  threaded: true,
  handles: {
    models: MODEL_KINDS,
    products: [...OPTIONS, 'autocallable'],
    events: [
      'exercise',
      'American exercise',
      'observation',
      'daily knock-in',
      'issuer call',
      'payment lag',
    ],
    measures: RISK_MEASURES,
  },
  unsupported: ({ problem: { option } }) =>
    isNote(option) && !option.issuerCall
      ? 'The lsm method takes a note only if its issuer may call it. Use mc.'
      : undefined,
  refuse: ({ problem, settings }) => tooManySteps(problem, settings),
  partCount: (order) => planOf(order).parts,
  coreSeconds: (order) => 0.1 + planOf(order).seconds,

  async runPart(order, part, context) {
    const plan = planOf(order);
    const setup = { ...pathSetupOf(order), sampler: plan.sampler };
    const share = (plan.parts * plan.fitSeconds) / plan.seconds;
    const fitted = (): Promise<RuledSimulation['rules']> => {
      const engine = new PathEngine(setup);
      const steps = fitRules(engine, plan.fitPaths, deriveSeed(context.seed, 0));
      const work = 80 * plan.fitPaths * engine.dates.times.length;
      return runWithProgress(steps, work, {
        ...context,
        progress: (done) => context.progress(share * done),
      });
    };
    const saved = structuredClone(context.checkpoint) as
      { rules: RuledSimulation['rules']; sums: GroupSums } | undefined;
    const rules = saved?.rules ?? (await fitted());
    const sums = saved?.sums ?? { nextChunk: partStart(plan, part), groups: [] };
    const simulation: RuledSimulation = {
      ...setup,
      kind: 'model',
      plan,
      rules,
      seed: deriveSeed(context.seed, 1),
    };
    await addChunks(
      { simulation, samplerFor, worker: 'pricing/lsm/worker' },
      part,
      sums,
      context.threads,
      (fraction) =>
        context.progress(share + (1 - share) * fraction, () => structuredClone({ rules, sums })),
    );
    return sums;
  },

  combine(order, parts) {
    const { problem } = order;
    const { option } = problem;
    const { paths, fitPaths } = planOf(order);
    const { valuation, tally } = summariseModel(pathSetupOf(order), joinParts(parts));
    const { price, stderr } = valuation;
    const reported = (more: Partial<Valuation>): Valuation =>
      withPathReport(order, { ...valuation, ...more }, { tally, paths });
    if (!isNote(option) && !option.exercise)
      return { valuation: reported({ settings: { paths } }) };

    const dates = dateCount(problem);
    const settings = { paths, fitPaths, dates };
    const none = { lower: null, lowerStderr: null, upper: null, upperStderr: null };
    if (isNote(option)) {
      const bounds = { ...none, upper: price, upperStderr: stderr.price };
      return { valuation: reported({ settings, bounds, warnings: [ISSUER_RULE_ERROR] }) };
    }
    const isAmerican = option.exercise === 'american';
    const flat = { market: flatLike(problem.market, option.maturity), option: withStrike(option) };
    const waiting = reported({
      settings,
      bounds: { ...none, lower: price, lowerStderr: stderr.price },
      earlyExercisePremium: Math.max(tally[PREMIUM], 0),
      warnings: [
        ...(isAmerican ? [americanWarning(flat, dates, price, tally[EXERCISED])] : []),
        RULE_ERROR,
      ],
    });
    return { valuation: isAmerican ? withChoice(problem, 0, waiting) : waiting };
  },
};
