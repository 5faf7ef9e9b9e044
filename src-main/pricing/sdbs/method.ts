import type { SdbsSettings } from '../../../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../src-shared/finance/network.ts';
import type { FlatProblem, Option } from '../../../src-shared/finance/problem.ts';
import { OPTIONS } from '../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import type { Order, Priced, Solver } from '../solver.ts';
import { parameterCount } from '../../network/engines/engine.ts';
import { europeanSeconds, tooManyWeights } from './cost.ts';
import { hasContinuousGradient } from './evaluation/correction.ts';
import { deviationOf, meanOf, noErrorBar, pooled } from './evaluation/error-bars.ts';
import { trainingWarnings, UNCHECKED } from './evaluation/error-bars.ts';
import { asGreeks } from './evaluation/greeks.ts';
import { withRisk } from './evaluation/risk.ts';
import { formFor, jetsToday } from './forms/choose.ts';
import { notional } from './forms/released/scales.ts';
import { buildMember, type Member } from './member.ts';
import { RECIPES } from './recipes/recipes.ts';
import { alignedFrame } from './sampling.ts';
import { formName, planFor, settingsInForce, shapeOf } from './settings.ts';

/** Whether the option is riskless and ends exactly at the money, where its price has a corner. */
function sitsOnKink(problem: FlatProblem<Option>): boolean {
  const { normalVol, moneyness } = jetsToday(formFor(problem, 'tuned'), alignedFrame(problem));
  const isStill = normalVol * Math.sqrt(problem.option.maturity) < 1e-7 * notional(problem);
  return isStill && Math.abs(moneyness[0]) < 3.5;
}

function withoutGreeks({ price, delta, settings, engine, device }: Valuation): Valuation {
  const none = delta.map(() => null);
  const why = 'With no volatility and the forward exactly at the strike, the price has a corner.';
  const missing = { delta: why, gamma: why, theta: why };
  return { price, delta: none, gamma: none, theta: null, missing, settings, engine, device };
}

function combine({ problem, settings }: Order<SdbsSettings>, models: Member[]): Priced {
  const plan = planFor(problem, settings);
  const sizes = shapeOf(problem, plan);
  if (models.some(({ parameters }) => parameters.length !== parameterCount(sizes))) {
    throw new Error(
      'An earlier version trained some models in another form. Retry to train all anew.',
    );
  }
  const owns = models.map((model) => model.own);
  const own = meanOf(owns);
  const distinct = (texts: string[]): string[] => [...new Set(texts)];
  const warnings = distinct(models.flatMap((model) => model.warnings));
  const valuation: Valuation = {
    ...asGreeks(own),
    settings: settingsInForce(plan),
    engine: distinct(models.map((model) => model.engine)).join(', '),
    device: distinct(models.map((model) => model.device)).join(', '),
  };
  if (models.length > 1) valuation.spread = asGreeks(deviationOf(owns));
  const estimates = models.flatMap((model) => model.corrected ?? []);
  if (estimates.length > 0) {
    valuation.corrected = pooled(estimates);
    warnings.push(...trainingWarnings(problem, own, valuation.corrected));
  }
  if (plan.correctionSamples > 0 && !hasContinuousGradient(plan.activation)) {
    warnings.push(noErrorBar(plan.activation));
  }
  if (plan.correctionSamples === 0) warnings.push(UNCHECKED);
  if (warnings.length > 0) valuation.warnings = warnings;

  const network: StoredNetwork = {
    format: 'sdbs-network',
    version: 1,
    problem,
    form: formName(problem, plan),
    activation: plan.activation,
    sizes,
    models: models.map((model) => model.parameters),
  };
  if (sitsOnKink(problem)) return { valuation: withoutGreeks(valuation), network };
  return {
    valuation: withRisk(
      valuation,
      models.flatMap((model) => model.risk ?? []),
    ),
    network,
  };
}

/** The differential network of Chi's paper, by its own recipe or the tuned one. A part is a model. */
export const sdbs: Solver<SdbsSettings, Member> = {
  handles: { models: ['flat'], products: OPTIONS, events: [], measures: FLAT_MEASURES },
  refuse({ problem, settings }) {
    const plan = planFor(problem, settings);
    return tooManyWeights(parameterCount(shapeOf(problem, plan)) * plan.models);
  },
  coreSeconds: europeanSeconds,
  threaded: true,
  partCount: ({ problem, settings }) => planFor(problem, settings).models,
  async runPart({ problem, settings, measures }, part, context) {
    const plan = planFor(problem, settings);
    const fault = RECIPES[plan.recipe].fault?.(plan);
    if (fault) throw new Error(fault);
    return buildMember(problem, plan, part, context, measures.length > 0);
  },
  combine,
};
