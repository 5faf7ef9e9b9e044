import type { McSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES } from '../../../../src-shared/finance/measures.ts';
import { OPTIONS } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { contractOf, forAllAssets } from '../../contract.ts';
import { isRiskless, risklessLimit } from '../../exact/method.ts';
import { roundingErrors } from '../../greeks-vector.ts';
import { joinParts, type GroupSums } from '../../paths/group-sums.ts';
import type { Order, Solver } from '../../solver.ts';
import { planRun, type McPlan } from '../plan.ts';
import { samplingSeconds, simulate, withSettings } from '../run.ts';
import { pathModel } from './model.ts';
import { summarise } from './summary.ts';

type EuropeanPart = GroupSums | { limit: Valuation };

/** The risk measures' cost, as a share of the rest. */
const RISK_COST = 0.6;

function planFor({ problem, settings }: Order<McSettings>): McPlan {
  const contract = contractOf(problem);
  const plan = planRun(contract.market.spots.length, settings);
  return isRiskless(contract) ? { ...plan, parts: 1, sampleSeconds: 0 } : plan;
}

export const europeanMonteCarlo: Solver<McSettings, EuropeanPart> = {
  threaded: true,
  handles: { models: ['flat'], products: OPTIONS, events: [], measures: FLAT_MEASURES },
  partCount: (order) => planFor(order).parts,

  coreSeconds(order) {
    const share = order.measures.length > 0 ? 1 + RISK_COST : 1;
    return Math.max(share * samplingSeconds(planFor(order), order.settings), 1e-3);
  },

  async runPart(order, part, context) {
    const contract = contractOf(order.problem);
    if (isRiskless(contract)) {
      const limit = await risklessLimit(contract, context);
      return { limit: { ...limit, stderr: roundingErrors(limit) } };
    }
    const plan = planFor(order);
    const model = pathModel(contract, plan, order.measures);
    return simulate(
      { kind: 'european', model, plan, seed: context.seed },
      order.settings,
      part,
      context,
    );
  },

  combine(order, parts) {
    const { problem, settings, measures } = order;
    if ('limit' in parts[0]) return { valuation: forAllAssets(problem, parts[0].limit) };
    const groups = joinParts(parts.filter((part) => 'groups' in part));
    const plan = planFor(order);
    const valuation = summarise(contractOf(problem), plan, measures, groups);
    return { valuation: forAllAssets(problem, withSettings(valuation, plan, groups, settings)) };
  },
};
