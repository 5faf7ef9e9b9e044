import type { LsmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, type Market } from '../../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { Product } from '../../../../src-shared/finance/problem.ts';
import { isNote, OPTIONS } from '../../../../src-shared/finance/products.ts';
import { deriveSeed } from '../../../math/random.ts';
import { sum } from '../../../math/vectors.ts';
import { depthOf, pathSetupOf, withPathReport, type PathOrder } from '../../mc/model-report.ts';
import { cutUp, PART_SECONDS, partStart, powerOfTwoBelow, REPLICATES } from '../../paths/chunks.ts';
import { PathEngine } from '../../paths/engine.ts';
import { addChunks, joinParts, type GroupSums } from '../../paths/group-sums.ts';
import { modelPathSeconds, modelSeconds, tooManySteps } from '../../paths/model-cost.ts';
import { withAllowances } from '../../paths/model-errors.ts';
import { summariseModel } from '../../paths/model-summary.ts';
import { BETWEEN_DATES, EXERCISED, PREMIUM } from '../../paths/option-payments.ts';
import { CALLS } from '../../paths/outcomes.ts';
import { datesOf, hasChoice } from '../../paths/payments.ts';
import type { Solver } from '../../solver.ts';
import { withChoice } from '../../standing.ts';
import { runWithProgress } from '../../stepwise.ts';
import { GREEK_SHARES, ruleErrorOf, scarcityOf } from '../rule-error.ts';
import { samplerFor, type RuledSimulation } from '../sampler.ts';
import { fitRules } from './rule.ts';

/** By default the pricing gets the paths that fit in about this long on one core, within bounds. */
const DEFAULT_SECONDS = 4;
const [LEAST_PATHS, MOST_PATHS] = [2 ** 13, 2 ** 20];
/** The fit holds about fifteen numbers for each path and date. This keeps them within 250 MB. */
const MOST_CHOICES = 2 ** 22;

/** About what the issuer gains by a call, as a share of the notional. */
const CALL_WORTH = 0.02;

type LsmPlan = RuledSimulation['plan'] & {
  paths: number;
  fitPaths: number;
  dates: number;
  choiceSeconds: number;
  fitSeconds: number;
  seconds: number;
};

function planOf({ problem, settings }: PathOrder<LsmSettings>): LsmPlan {
  const { market, option } = problem;
  const dates = datesOf(problem).times.length;
  const choices = isNote(option) ? (option.issuerCall?.length ?? 0) : dates - 1;
  const choice = market.spots.length > 1 ? (200 + 12 * market.spots.length) * 1e-9 : 9e-8;
  const choiceSeconds = (choice * choices) / 2;
  const sampleSeconds = modelPathSeconds(problem, settings.timeSteps, choiceSeconds);
  const samples = Math.max(
    settings.paths ?? powerOfTwoBelow(DEFAULT_SECONDS / sampleSeconds, LEAST_PATHS, MOST_PATHS),
    2,
  );
  const fitPaths = Math.floor(
    Math.min(
      Math.max(samples / 2, 2 ** 12, Math.min(2 ** 18 / choices, 2 ** 14)),
      2 ** 18,
      MOST_CHOICES / choices,
    ),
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
    dates,
    choiceSeconds,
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

  coreSeconds(order) {
    const { paths, parts, fitSeconds, choiceSeconds: choices } = planOf(order);
    const work = { paths, choices, timeSteps: order.settings.timeSteps, depth: depthOf(order) };
    return parts * fitSeconds + modelSeconds(order.problem, work);
  },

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
    const { rules, sums } = saved?.rules
      ? saved
      : { rules: await fitted(), sums: { nextChunk: partStart(plan, part), groups: [] } };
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
    const { market, option } = problem;
    const { paths, fitPaths, dates } = planOf(order);
    const { valuation, tally } = summariseModel(pathSetupOf(order), joinParts(parts));
    if (!hasChoice(option))
      return {
        valuation: withPathReport(order, { ...valuation, settings: { paths } }, { tally, paths }),
      };

    // Any rule is one that the holder or the issuer could follow, so its price is a bound.
    const none = { lower: null, lowerStderr: null, upper: null, upperStderr: null };
    const [bound, boundError] = [valuation.price, valuation.stderr.price];
    const between = isNote(option) ? 0 : tally[BETWEEN_DATES];
    const chooser = isNote(option) ? 'issuer' : 'holder';
    const chance = isNote(option) ? sum(tally.slice(CALLS)) : tally[EXERCISED];
    const worth = isNote(option) ? CALL_WORTH * chance : Math.max(tally[PREMIUM] + between, 0);
    const scarcity = worth > 0 ? scarcityOf(fitPaths, chance) : 0;
    const ruleError = ruleErrorOf(market.spots.length, isNote(option) ? 0 : bound, worth, scarcity);
    const stderr = withAllowances(valuation, problem, () => scarcity * GREEK_SHARES[chooser]);
    const waiting = withPathReport(
      order,
      {
        ...valuation,
        price: bound + between,
        stderr: { ...stderr, price: Math.hypot(boundError, ruleError, between / 2) },
        settings: { paths, fitPaths, dates },
        ...(isNote(option)
          ? { bounds: { ...none, upper: bound, upperStderr: boundError } }
          : {
              bounds: { ...none, lower: bound, lowerStderr: boundError },
              earlyExercisePremium: worth,
            }),
      },
      { tally, paths },
    );
    const isAmerican = !isNote(option) && option.exercise === 'american';
    return { valuation: isAmerican ? withChoice(problem, 0, waiting) : waiting };
  },
};
