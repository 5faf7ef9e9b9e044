// Families of Bermudans and notes on three assets, against another method in scenarios drawn apart.
import { underlyingValue } from '../src-main/pricing/sdbs/family/underlying-value.ts';
import { ScenarioPricer } from '../src-main/scenarios/pricer.ts';
import type { MethodSettings } from '../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import { isNote } from '../src-shared/finance/products.ts';
import { problemIn, scenarioChecker } from '../src-shared/finance/scenario-check.ts';
import { describeMeasuredError } from '../src-shared/finance/scenario-ranges.ts';
import { drawnBermudan, drawnNote } from './dated-cases.ts';
import { chosen, timed } from './dated-support.ts';
import { drawnScenarios, USUAL_RANGES } from './family-cases.ts';

const MARKET = Number(process.env.MARKET ?? 11);
const SCENARIOS = 24;

const ROWS: Record<string, [FlatProblem, MethodSettings]> = {
  'basket-put': [drawnBermudan('basket', 'put', 3, 12, MARKET), { method: 'fdm' }],
  'worst-of-put': [drawnBermudan('worst-of', 'put', 3, 12, MARKET), { method: 'fdm' }],
  note: [drawnNote(3, MARKET), { method: 'mc', sampler: 'sobol', paths: 2 ** 17 }],
};

export async function run(): Promise<void> {
  for (const [name, [problem, reference]] of chosen(ROWS)) {
    const { network, time } = await timed(problem, { method: 'sdbs', ranges: USUAL_RANGES });
    if (!network?.error) throw new Error('The training gave no measured family.');
    const pricer = new ScenarioPricer(network);
    const complete = scenarioChecker(pricer.scope);
    const drawn = drawnScenarios(problem as FlatProblem<Option>, USUAL_RANGES, SCENARIOS);
    const errors: number[] = [];
    for (const { spots, vols, correlation } of drawn) {
      const scenario = complete({ spots, vols, correlation });
      const { valuation } = await timed(problemIn(problem, scenario), reference);
      const size = isNote(problem.option) ? 1 : underlyingValue(problem.option, scenario.spots);
      errors.push((pricer.quoteMany([scenario])[0].price - valuation.price) / size);
    }
    const rms = Math.hypot(...errors) / Math.sqrt(errors.length);
    console.log(
      `${name}, in ${time}: against ${reference.method} in ${SCENARIOS} scenarios, RMS ${rms.toExponential(1)}`,
      `and worst ${Math.max(...errors.map(Math.abs)).toExponential(1)}. ${describeMeasuredError(network.error)}`,
    );
  }
}
