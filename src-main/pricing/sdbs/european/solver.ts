import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { OPTIONS } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { parameterCount } from '../../../network/engines/engine.ts';
import type { Order, Priced, Refusal, Solver } from '../../solver.ts';
import { pointSeconds, tooManyWeights, updateSeconds } from '../cost.ts';
import { checkForm, ensembleOf, withEngines, withWarnings, type Member } from '../ensemble.ts';
import { correctionWarnings, noErrorBar, UNCHECKED } from '../evaluation/error-bars.ts';
import { whyTooVolatile } from '../evaluation/rare-paths.ts';
import { withFamilies } from '../family/measuring.ts';
import { formFor, jetsToday } from '../forms/choose.ts';
import { notional } from '../forms/released/scales.ts';
import { RECIPES } from '../recipes/recipes.ts';
import { alignedFrame } from '../sampling.ts';
import { formName, planFor, settingsInForce, shapeOf } from '../settings.ts';
import { checksOf, europeanFamily } from './family.ts';
import { buildMember, isChecked } from './member.ts';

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

function combine({ problem, settings }: Order<SdbsSettings>, members: Member[]): Priced {
  const plan = planFor(problem, settings);
  const sizes = shapeOf(problem, plan);
  checkForm(members, parameterCount(sizes));
  const values = withEngines({ ...ensembleOf(members), settings: settingsInForce(plan) }, members);
  const unchecked = plan.correctionSamples === 0 ? UNCHECKED : noErrorBar(plan.activation);
  const warnings = isChecked(plan) ? correctionWarnings(problem, values) : [unchecked];
  const network: StoredNetwork = {
    format: 'sdbs-network',
    version: 1,
    problem,
    form: formName(problem, plan),
    activation: plan.activation,
    sizes,
    models: members.map(({ numbers }) => numbers),
  };
  const valuation = sitsOnKink(problem) ? withoutGreeks(values) : withWarnings(values, warnings);
  return { valuation, network };
}

function refuse({ problem, settings }: Order<SdbsSettings>): Refusal | undefined {
  const { ranges, trainOnce, recipe, pdeWeight } = settings;
  if ((ranges ?? trainOnce) && recipe === 'paper') {
    const message = "needs the tuned recipe: the paper's learns one market alone";
    return { setting: ranges ? 'ranges' : 'trainOnce', message };
  }
  if (ranges && pdeWeight === 0) {
    return { setting: 'pdeWeight', message: 'must be above 0, or a family has no loss' };
  }
  const plan = planFor(problem, settings);
  return tooManyWeights(parameterCount(shapeOf(problem, plan)) * plan.models);
}

function coreSeconds({ problem, settings, cases = [] }: Order<SdbsSettings>): number {
  const plan = planFor(problem, settings);
  const sizes = shapeOf(problem, plan);
  const recipe = RECIPES[plan.recipe];
  const n = problem.market.spots.length;
  const network = pointSeconds(sizes, n + 2, plan.engine);
  // A family's form is set up anew for each point's market.
  const pairs = plan.ranges ? ('weights' in problem.option ? 2e-10 : 3e-9) * n * n : 0;
  const inputs = recipe.inputSeconds(sizes[0] * (n + 2)) + pairs * (n + 2);
  const points =
    recipe.pointsAnEpoch(plan) *
    (problem.option.type === 'geometric' && plan.ranges ? 3 / (n + 2) : 1);
  const epoch = points * (network + inputs) + updateSeconds(sizes, plan.optimizer);
  const { scenarios, scenarioPoints, casePaths } = checksOf(plan, cases.length);
  const samples = plan.correctionSamples + cases.length * casePaths;
  const checks = samples * recipe.correctionPoints + (plan.ranges ? scenarios * scenarioPoints : 0);
  const training = (plan.epochs + plan.estimateSteps) * epoch;
  return plan.models * (training + checks * (0.7 * network + inputs) + 0.1);
}

/** The differential network of Chi's paper, by its own recipe or the tuned one. A part is a member. */
const inOneMarket: Solver<SdbsSettings, Member> = {
  handles: { models: ['flat'], products: OPTIONS, events: [], measures: FLAT_MEASURES },
  unsupported: ({ problem, settings }) => whyTooVolatile(problem, settings.ranges?.vol),
  refuse,
  coreSeconds,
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

export const europeanSdbs = withFamilies(inOneMarket, europeanFamily);
