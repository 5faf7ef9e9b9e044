// Families at their default settings, against closed forms and quadrature.
// FAMILIES=spread:4,best-of:3 chooses the contracts, and MARKET=12 draws other markets.
import { availableParallelism } from 'node:os';
import { Random } from '../src-main/math/random.ts';
import { dot, range } from '../src-main/math/vectors.ts';
import { price } from '../src-main/pricing/price.ts';
import { underlyingValue } from '../src-main/pricing/sdbs/family/underlying-value.ts';
import { plainContext } from '../src-main/pricing/solver.ts';
import { ScenarioPricer } from '../src-main/scenarios/pricer.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { StoredNetwork } from '../src-shared/finance/network.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import { problemIn, scenarioChecker } from '../src-shared/finance/scenario-check.ts';
import type { Ranges } from '../src-shared/finance/scenario-ranges.ts';
import type { Scenario } from '../src-shared/finance/scenario.ts';
import { afterTime } from '../src-shared/finance/standing.ts';
import { drawnProblem, drawnScenarios, USUAL_RANGES, type Kind } from './family-cases.ts';

const SCENARIOS = 1_000;
/** The defaults were chosen on market 1. */
const MARKET = Number(process.env.MARKET ?? 11);
const CONTRACTS =
  'basket:2,basket:4,basket:10,exchange:2,spread:2,spread:4,geometric:4,best-of:2,worst-of:3,best-of:4,published:2';

export interface Trial {
  problem: FlatProblem<Option>;
  ranges: Ranges;
  scenarios: Scenario[];
  /** Whether errors are in money, and not shares of the underlying. */
  inMoney?: boolean;
}

/** The two-asset basket call of Glau and Wunderlich (2022), on their ranges. */
function publishedTrial(): Trial {
  const problem = parseFlatProblem({
    market: { rate: 0.2, spots: [87.5, 87.5], vols: [0.2, 0.2], correlation: 0.5 },
    option: { type: 'basket', weights: [0.5, 0.5], strike: 100, maturity: 4 },
  }) as FlatProblem<Option>;
  const random = new Random(2022);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const scenarios = range(SCENARIOS).map(() => ({
    spots: [between(25, 150), between(25, 150)],
    vols: [between(0.1, 0.3), between(0.1, 0.3)],
    correlation: between(0.2, 0.8),
    rate: between(0.1, 0.3),
    time: 4 - between(0.5, 4),
  }));
  return { problem, ranges: { spot: 0.715, vol: 0.5, correlation: 0.3 }, scenarios, inMoney: true };
}

export function trialOf(contract: string): Trial {
  const [kind, assets] = contract.split(':');
  if (kind === 'published') return publishedTrial();
  const problem = drawnProblem(kind as Kind, Number(assets), MARKET);
  return {
    problem,
    ranges: USUAL_RANGES,
    scenarios: drawnScenarios(problem, USUAL_RANGES, SCENARIOS),
  };
}

export async function errorsOf(network: StoredNetwork, trial: Trial): Promise<string> {
  const { problem, scenarios, inMoney } = trial;
  const quotes = new ScenarioPricer(network).quoteMany(scenarios);
  const errors: number[] = [];
  let [vegaError, largestVega] = [0, 0];
  for (const [p, scenario] of scenarios.map(scenarioChecker({ problem, fixed: {} })).entries()) {
    const moved = afterTime(problemIn(problem, scenario), scenario.time);
    const { valuation } = await price({
      problem: moved,
      settings: { method: 'auto' },
      measures: ['vega'],
    });
    const unit = inMoney ? 1 : underlyingValue(problem.option, scenario.spots);
    errors.push(Math.abs(quotes[p].price - valuation.price) / unit);
    valuation.vega?.forEach((vega, i) => {
      largestVega = Math.max(largestVega, Math.abs(vega ?? 0));
      vegaError = Math.max(vegaError, Math.abs((quotes[p].vega?.[i] ?? NaN) - (vega ?? NaN)));
    });
  }
  const [rms, worst] = [Math.sqrt(dot(errors, errors) / errors.length), Math.max(...errors)];
  const own = [network.error?.rms, network.error?.worst].map((it) => it?.toExponential(1));
  return (
    `${errors.length} scenarios, RMS ${rms.toExponential(1)}, worst ${worst.toExponential(1)}, ` +
    `vega ${((100 * vegaError) / largestVega).toFixed(2)}% (it states ${own.join(' and ')})`
  );
}

export async function run(): Promise<void> {
  for (const contract of (process.env.FAMILIES ?? CONTRACTS).split(',')) {
    const trial = trialOf(contract);
    const start = performance.now();
    const { network } = await price(
      { problem: trial.problem, settings: { method: 'sdbs', ranges: trial.ranges } },
      plainContext(1, availableParallelism()),
    );
    const seconds = (performance.now() - start) / 1000;
    if (!network) throw new Error('Training gave no network.');
    console.log(`${contract}: ${seconds.toFixed(0)} s, ${await errorsOf(network, trial)}`);
  }
  console.log('Glau and Wunderlich publish an RMS error of 0.031, and a worst of 0.199.');
}
