// How soon a network with `tolerance` stops, and how close it then is: the worst of five seeds.
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import { EXCHANGE, rError } from './baselines-support.ts';
import { chosen, timed } from './dated-support.ts';
import { drawnProblem } from './family-cases.ts';

const SEEDS = [1, 2, 3, 4, 5];
/** The contract for a seed, and the tolerance. */
const ROWS: Record<string, [(seed: number) => FlatProblem<Option>, number]> = {
  exchange: [() => EXCHANGE, 1e-6],
  'drawn-exchange': [(seed) => drawnProblem('exchange', 2, 20 + seed), 1e-6],
  'drawn-basket-4': [(seed) => drawnProblem('basket', 4, 20 + seed), 1e-5],
};

export async function run(): Promise<void> {
  for (const [name, [problemFor, tolerance]] of chosen(ROWS)) {
    const [times, errors]: number[][] = [[], []];
    for (const seed of SEEDS) {
      const problem = problemFor(seed);
      const { valuation, seconds } = await timed(problem, { method: 'sdbs', tolerance }, [], seed);
      const truth = await timed(problem, { method: 'auto' });
      times.push(seconds);
      errors.push(rError(valuation.corrected?.price ?? NaN, truth.valuation.price));
    }
    console.log(
      `${name} to ${tolerance.toExponential()}: rError ${Math.max(...errors).toExponential(1)} at most,`,
      `in ${times.map((seconds) => seconds.toFixed(2)).join(', ')} s`,
    );
  }
}
