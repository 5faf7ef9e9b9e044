import { price } from '../src-main/pricing/price.ts';
import { plainContext } from '../src-main/pricing/solver.ts';
import { basketCase, BASKETS, exchangeCase } from '../src-main/paper/markets.ts';
import { optionProblem } from './option-problem.ts';
import type { CaseFields } from '../src-shared/experiment/experiment.ts';
import type { MethodSettings } from '../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import type { Valuation } from '../src-shared/finance/results.ts';
import { THREADS } from './sdbs-support.ts';

const problemOf = ({ market, option }: CaseFields): FlatProblem<Option> =>
  optionProblem({ market, option });

export const EXCHANGE: FlatProblem<Option> = problemOf(exchangeCase([60, 60]));
export const PAPER_BASKETS: FlatProblem<Option>[] = BASKETS.flatMap(({ vols, strikes }) =>
  strikes.map((strike) => problemOf(basketCase(vols, strike))),
);

export async function timedPrice(
  problem: FlatProblem<Option>,
  settings: MethodSettings,
  threads: number = THREADS,
  seed = 1,
): Promise<Valuation & { seconds: number }> {
  const start = performance.now();
  const { valuation } = await price({ problem, settings }, plainContext(seed, threads));
  return { ...valuation, seconds: (performance.now() - start) / 1000 };
}

export function rError(value: number, truth: number): number {
  return Math.abs(value / truth - 1);
}
