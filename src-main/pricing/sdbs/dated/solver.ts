import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, type Market } from '../../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { Product } from '../../../../src-shared/finance/problem.ts';
import { eventKinds, OPTIONS } from '../../../../src-shared/finance/products.ts';
import { sum } from '../../../math/vectors.ts';
import type { Priced, Refusal, RunContext, Solver } from '../../solver.ts';
import { tooManyWeights } from '../cost.ts';
import { checkForm, ensembleOf, withEngines, withWarnings } from '../ensemble.ts';
import { hasContinuousGradient } from '../evaluation/correction.ts';
import { correctionWarnings, noErrorBar, UNCHECKED } from '../evaluation/error-bars.ts';
import { whyTooVolatile } from '../evaluation/rare-paths.ts';
import { withFamilies } from '../family/measuring.ts';
import { settingsInForce } from '../settings.ts';
import { AMERICAN_DATES, extrapolated } from './american.ts';
import { buildChain, type Chain } from './chain.ts';
import { coreSeconds } from './cost.ts';
import { extrasOf, type Extras } from './extras.ts';
import { datedFamily } from './family.ts';
import { subjectOf } from './model/stand-in.ts';
import { formsFor, periodSize } from './period-networks.ts';
import { DATED_EVENTS } from './periods.ts';
import { architectureOf } from './plan.ts';
import { isAmerican, schedulesOf, type DatedOrder } from './schedules.ts';

/** The first part also holds the extras. */
type Part = Chain & Extras;

/** A step's inputs are held in memory whole. */
const MOST_BATCH_FLOATS = 2 ** 24;

function refuse(order: DatedOrder): Refusal | undefined {
  const { problem } = order;
  const [{ subject, periods, plan }] = schedulesOf(order);
  const { sizes } = architectureOf(subject, plan);
  const size = tooManyWeights(plan.models * periods * periodSize(formsFor(subject), sizes));
  if ('recipe' in plan) {
    if (!plan.ranges && plan.lossOn === 'paths') return size;
    return plan.ranges
      ? {
          setting: 'ranges',
          message: "needs the tuned recipe: the paper's learns one market alone",
        }
      : { setting: 'lossOn', message: 'must be paths here: single steps need a flat market' };
  }
  const mostPoints = Math.floor(MOST_BATCH_FLOATS / (sizes[0] * (problem.market.spots.length + 4)));
  if (!hasContinuousGradient(plan.activation)) {
    const message = `${plan.activation} has no continuous gradient, which this contract or market needs. Use tanh`;
    return { setting: 'activation', message };
  }
  if (plan.batch > mostPoints)
    return { setting: 'batch', message: `must be at most ${mostPoints} for this contract` };
  const fixed = (['decay', 'keep'] as const).find((name) => order.settings[name]);
  if (fixed)
    return {
      setting: fixed,
      message: 'cannot be chosen for a contract with dates, or on a market that is not flat',
    };
  const idle = (['pdeWeight', 'terminalWeight'] as const).find((name) => plan[name] === 0);
  if (idle)
    return {
      setting: idle,
      message: 'must be above 0 for a contract with dates, or on a market that is not flat',
    };
  return size;
}

async function runPart(order: DatedOrder, part: number, context: RunContext): Promise<Part> {
  const { problem, measures } = order;
  const schedules = schedulesOf(order);
  const { subject, plan } = schedules[Math.floor(part / schedules[0].plan.models)];
  const chain = await buildChain({ subject, plan, part, withRisk: measures.length > 0 }, context);
  return part > 0 ? chain : { ...chain, ...(await extrasOf(problem, context.seed)) };
}

function combine(order: DatedOrder, parts: Part[]): Priced {
  const schedules = schedulesOf(order);
  const [{ subject, periods, plan }] = schedules;
  const architecture = architectureOf(subject, plan);
  checkForm(
    parts.slice(0, plan.models),
    periods * periodSize(formsFor(subject), architecture.sizes),
  );
  const { problem, dates, model } = subject;
  const [{ european, outlook, localVols }] = parts;
  const [fine, coarse] = schedules.map((_, k) =>
    ensembleOf(parts.slice(k * plan.models, (k + 1) * plan.models)),
  );
  const values = dates ? extrapolated(problem, fine, coarse) : fine;
  const unchecked = plan.correctionSamples > 0 ? noErrorBar(plan.activation) : UNCHECKED;
  const valuation = {
    ...withWarnings(withEngines(values, parts), [
      ...(fine.warnings ?? []),
      ...(values.corrected ? correctionWarnings(problem, values) : [unchecked]),
    ]),
    ...(european !== undefined && {
      earlyExercisePremium: Math.max((values.corrected ?? values).price - european, 0),
    }),
    ...(outlook && { outlook }),
    settings: {
      recipe: 'tuned',
      ...('recipe' in plan ? settingsInForce(plan) : plan),
      epochs: sum(schedules.map((it) => it.plan.epochs)),
      ...(dates && {
        dates: AMERICAN_DATES,
        bounds: 'Only the lower bound holds for an American option.',
      }),
    },
  };
  const network: StoredNetwork = {
    format: 'sdbs-network',
    version: 2,
    problem,
    ...(model && { model: { ...model, localVols } }),
    form: subject.form ?? (plan.ranges ? 'dated-family' : 'dated'),
    ...architecture,
    ...(dates && { dates }),
    models: parts.slice(0, plan.models).map((part) => part.numbers),
  };
  return { valuation, network };
}

function unsupported({ problem, settings }: DatedOrder): string | undefined {
  if (
    settings.recipe === 'paper' &&
    eventKinds(problem.option).some((it) => it !== 'payment lag')
  ) {
    return "The paper's recipe covers European options alone. Use the tuned recipe.";
  }
  return settings.ranges && isAmerican(problem)
    ? 'An American option takes no ranges. Give it a schedule of exercise dates instead.'
    : whyTooVolatile(subjectOf(problem).problem, settings.ranges?.vol);
}

/** Backward recursion: one network for each period of a contract with dates. A part is a chain of them. */
const inOneMarket: Solver<SdbsSettings, Part, Product, Market> = {
  handles: {
    models: MODEL_KINDS,
    products: [...OPTIONS, 'autocallable'],
    events: DATED_EVENTS,
    measures: RISK_MEASURES,
  },
  unsupported,
  refuse,
  coreSeconds,
  threaded: true,
  partCount: (order) => sum(schedulesOf(order).map(({ plan }) => plan.models)),
  runPart,
  combine,
};

export const datedSdbs = withFamilies(inOneMarket, datedFamily);
