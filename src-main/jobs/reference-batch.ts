import { afterTime } from '../../src-shared/finance/standing.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { mapGreeks, riskMeasuresOf, type RiskMeasure } from '../../src-shared/finance/measures.ts';
import type { BatchRequest } from '../../src-shared/finance/network.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { eventKinds } from '../../src-shared/finance/products.ts';
import { problemIn, scenarioChecker } from '../../src-shared/finance/scenario-check.ts';
import type { BulkOptions, NetworkScope, Scenario } from '../../src-shared/finance/scenario.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { price, whyUnsupported, workFor } from '../pricing/price.ts';

/** A chart cannot wait longer than this for its reference. */
const BUDGET_SECONDS = 8;
/** The pace is judged only after this long, as the first points run on cold code. */
const WARM_UP_SECONDS = 1;

/** The same contract, seen from other spots at a later time. */
function problemsAt({ market, option }: Problem, { spots, times }: BatchRequest): Problem[] {
  if (times.length !== 1 && times.length !== spots.length) {
    throw new InputError('times', 'needs one entry, or one for each point');
  }
  return spots.map((point, i) => {
    const time = times[times.length === 1 ? 0 : i];
    if (point.length !== market.spots.length || !point.every((spot) => spot > 0)) {
      throw new InputError(`spots[${i}]`, `needs ${market.spots.length} positive numbers`);
    }
    if (time < 0 || time >= option.maturity) {
      throw new InputError(
        'times',
        `must be at least 0 and below the maturity, ${option.maturity}`,
      );
    }
    return afterTime({ market: { ...market, spots: point }, option }, time);
  });
}

/** Exact or quadrature values at many points. Null when neither applies or is quick enough. */
type Reference = Promise<{ method: string; values: Greeks[] } | null>;

export async function referenceBatch(problem: Problem, request: BatchRequest): Reference {
  return referenceFor(problem, problemsAt(problem, request));
}

export async function referenceScenarios(
  scope: NetworkScope,
  scenarios: Scenario[],
  measures: BulkOptions['measures'],
): Reference {
  if (eventKinds(scope.problem.option).length > 0) return null;
  const problems = scenarios
    .map(scenarioChecker(scope))
    .map((scenario) => afterTime(problemIn(scope.problem, scenario), scenario.time));
  return referenceFor(problems[0], problems, riskMeasuresOf(measures));
}

async function referenceFor(
  problem: Problem,
  problems: Problem[],
  measures?: RiskMeasure[],
): Reference {
  const settings = (['exact', 'quadrature'] as const)
    .map((method) => ({ method }))
    .find((it) => !whyUnsupported({ problem, settings: it }));
  if (!settings) return null;
  if (workFor({ problem, settings }).coreSeconds > BUDGET_SECONDS) return null;
  const start = performance.now();
  const values: Greeks[] = [];
  for (const point of problems) {
    const seconds = (performance.now() - start) / 1000;
    const projected = (seconds / values.length) * problems.length;
    if (seconds > WARM_UP_SECONDS && projected > BUDGET_SECONDS) return null;
    if (whyUnsupported({ problem: point, settings })) return null;
    const { valuation } = await price({ problem: point, settings, measures });
    values.push(mapGreeks(valuation, (value) => value));
  }
  return { method: settings.method, values };
}
