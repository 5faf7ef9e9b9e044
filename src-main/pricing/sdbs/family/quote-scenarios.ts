import { availableParallelism } from 'node:os';
import type { Quantity } from '../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import type { FullScenario } from '../../../../src-shared/finance/scenario.ts';
import { range } from '../../../math/vectors.ts';
import { bulkGreeks, meanJets, type JetsAlong } from '../evaluation/bulk-greeks.ts';
import { Evaluator, type Locate } from '../evaluation/evaluator.ts';
import { frameAlong } from '../evaluation/greeks.ts';
import { familyForm } from '../forms/released/family/form.ts';

/** The price, deltas and vegas in one pass. Vega is the network's own slope in each vol. */
function firstOrder(along: JetsAlong, scenarios: FullScenario[]): Greeks[] {
  const n = scenarios[0].spots.length;
  const each = range(2 * n).map((coordinate) => [coordinate]);
  const jets = along(frameAlong(2 * n, each, 0));
  return scenarios.map(({ spots }, p) => {
    const at = p * (2 * n + 2);
    const delta = spots.map((spot, i) => jets[at + 1 + i] / spot);
    const vega = spots.map((_, i) => jets[at + 1 + n + i]);
    return { price: jets[at], delta, gamma: [], theta: null, vega };
  });
}

/** A family's own values in each scenario. Only the measures asked for are sure to be set. */
export function familyGreeks(
  network: Pick<StoredNetwork, 'problem' | 'sizes' | 'activation' | 'models'>,
  scenarios: FullScenario[],
  measures: Quantity[],
): Greeks[] {
  const problem = network.problem as FlatProblem<Option>;
  const form = familyForm(problem);
  const models = network.models.map((model) => Float64Array.from(model));
  const evaluator = new Evaluator(network, Math.min(availableParallelism(), 4));
  const locate: Locate = (p) => (form.market = scenarios[p]).time;
  const along: JetsAlong = (frame) =>
    meanJets(models, (model) => evaluator.jets(form, model, frame, scenarios.length, locate));
  try {
    const others = measures.filter((measure) => measure !== 'vega');
    const rest = (): Greeks[] => bulkGreeks(along, scenarios, problem.option.maturity, others);
    if (!measures.includes('vega')) return rest();
    const rows = firstOrder(along, scenarios);
    if (others.every((measure) => measure === 'delta')) return rows;
    return rest().map((row, p) => Object.assign(row, { vega: rows[p].vega }));
  } finally {
    evaluator.dispose();
  }
}
