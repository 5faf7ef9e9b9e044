import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, type Market } from '../../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { Problem, Product } from '../../../../src-shared/finance/problem.ts';
import { isNote, OPTIONS } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import {
  describeMeasuredError,
  type MeasuredError,
} from '../../../../src-shared/finance/scenario-ranges.ts';
import { sum } from '../../../math/vectors.ts';
import type { Priced, Refusal, RunContext, Solver } from '../../solver.ts';
import { tooManyWeights } from '../cost.ts';
import { hasContinuousGradient } from '../evaluation/correction.ts';
import { UNCHECKED } from '../evaluation/error-bars.ts';
import { measuredError } from '../family/measured-error.ts';
import { AMERICAN_DATES, extrapolated } from './american.ts';
import { buildChain, type Chain } from './chain.ts';
import { coreSeconds } from './cost.ts';
import { extrasOf, type Extras } from './extras.ts';
import { buildFamilyChain, type FamilyChain } from './family/part.ts';
import { subjectOf } from './model/stand-in.ts';
import { formsFor, periodSize } from './period-networks.ts';
import { DATED_EVENTS } from './periods.ts';
import { architectureOf } from './plan.ts';
import type { Sampled } from './sampling/sampler.ts';
import { isAmerican, schedulesOf, type DatedOrder } from './schedules.ts';
import { correctionWarnings, ensembleOf } from './summary.ts';

/** The first part also holds the extras: the problem's, and then each case's. */
type Part = Chain & Partial<FamilyChain> & { extras?: Extras[] };

/** A step's inputs are held in memory whole. */
const MOST_BATCH_FLOATS = 2 ** 24;
/** A family's measured error past this share of the underlying or the notional earns a warning. */
const POOR_FAMILY = 5e-3;

function refuse(order: DatedOrder): Refusal | undefined {
  const { problem } = order;
  const [{ subject, periods, plan }] = schedulesOf(order);
  const { sizes } = architectureOf(subject, plan);
  const mostPoints = Math.floor(MOST_BATCH_FLOATS / (sizes[0] * (problem.market.spots.length + 4)));
  if (!hasContinuousGradient(plan.activation)) {
    const message = `${plan.activation} has no continuous gradient, which a contract with dates needs. Use tanh`;
    return { setting: 'activation', message };
  }
  if (plan.batch > mostPoints)
    return { setting: 'batch', message: `must be at most ${mostPoints} for this contract` };
  const fixed = (['decay', 'keep'] as const).find((name) => order.settings[name]);
  if (fixed) return { setting: fixed, message: 'cannot be chosen for a contract with dates' };
  const idle = (['pdeWeight', 'terminalWeight'] as const).find((name) => plan[name] === 0);
  if (idle) return { setting: idle, message: 'must be above 0 for a contract with dates' };
  return tooManyWeights(plan.models * periods * periodSize(formsFor(subject), sizes));
}

async function runPart(order: DatedOrder, part: number, context: RunContext): Promise<Part> {
  const { problem, measures, cases = [] } = order;
  const schedules = schedulesOf(order);
  const { subject, plan } = schedules[Math.floor(part / schedules[0].plan.models)];
  const chainOrder = { subject, plan, part, withRisk: measures.length > 0 };
  const chain = await (plan.ranges
    ? buildFamilyChain(chainOrder, cases, context)
    : buildChain(chainOrder, context));
  if (part > 0) return chain;
  const extras: Extras[] = [];
  for (const one of [problem, ...cases]) {
    if (one !== problem) await context.progress(1);
    extras.push(await extrasOf(one, context.seed));
  }
  return { ...chain, extras };
}

function familyErrorOf({ option }: Problem, parts: Part[]): MeasuredError | undefined {
  const misses = parts.map((part) => part.misses ?? []);
  if (misses[0].length === 0) return undefined;
  return { ...measuredError(misses), ...(isNote(option) && { of: 'notional' }) };
}

function combine(order: DatedOrder, parts: Part[]): Priced {
  const schedules = schedulesOf(order);
  const [{ subject, plan }] = schedules;
  const { dates, model } = subject;
  const distinct = (texts: string[]): string[] => [...new Set(texts)];
  const error = familyErrorOf(order.problem, parts);
  const isPoor = error && error.worst > POOR_FAMILY;
  const shared = {
    ...(error && { familyError: error }),
    settings: {
      recipe: 'tuned',
      ...plan,
      epochs: sum(schedules.map((it) => it.plan.epochs)),
      ...(dates && {
        dates: AMERICAN_DATES,
        bounds: 'Only the lower bound holds for an American option.',
      }),
    },
    engine: distinct(parts.map((part) => part.engine)).join(', '),
    device: distinct(parts.map((part) => part.device)).join(', '),
  };

  function valuationOf(given: Problem, models: Sampled[], extras: Extras = {}): Valuation {
    const { problem } = subjectOf(given);
    const [fine, coarse] = schedules.map((_, k) =>
      ensembleOf(models.slice(k * plan.models, (k + 1) * plan.models)),
    );
    const values = dates ? extrapolated(problem, fine, coarse) : fine;
    const warnings = distinct([
      ...parts.flatMap((part) => part.warnings),
      ...(values.warnings ?? []),
      ...(values.corrected ? correctionWarnings(problem, values, values.corrected) : [UNCHECKED]),
      ...(isPoor ? [`The family is poorly trained. ${describeMeasuredError(error)}`] : []),
    ]);
    const { european, outlook } = extras;
    return {
      ...values,
      ...(european !== undefined && {
        earlyExercisePremium: Math.max((values.corrected ?? values).price - european, 0),
      }),
      ...(outlook && { outlook }),
      ...(warnings.length > 0 && { warnings }),
      ...shared,
    };
  }

  const { problem } = order;
  const [{ extras = [] }] = parts;
  const cases = order.cases?.map((one, c) =>
    valuationOf(
      one,
      parts.flatMap((part) => part.cases?.[c] ?? []),
      extras[c + 1],
    ),
  );
  const network: StoredNetwork = {
    format: 'sdbs-network',
    version: 2,
    problem: subject.problem,
    ...(model && { model: { ...model, localVols: parts[0].localVols } }),
    form: plan.ranges ? 'dated-family' : 'dated',
    ...architectureOf(subject, plan),
    ...(dates && { dates }),
    ...(plan.ranges && { ranges: plan.ranges }),
    ...(error && { error }),
    models: parts.slice(0, plan.models).map((part) => part.numbers),
  };
  return {
    valuation: valuationOf(problem, parts, extras[0]),
    network,
    ...(cases && { cases }),
  };
}

function unsupported({ problem, settings }: DatedOrder): string | undefined {
  if (settings.recipe === 'paper') {
    return "The paper's recipe covers European options alone. Use the tuned recipe.";
  }
  return settings.ranges && isAmerican(problem)
    ? 'An American option takes no ranges. Give it a schedule of exercise dates instead.'
    : undefined;
}

/** Backward recursion: one network for each period of a contract with dates. A part is a chain of them. */
export const datedSdbs: Solver<SdbsSettings, Part, Product, Market> = {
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
