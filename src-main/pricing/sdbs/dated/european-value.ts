import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { exact } from '../../exact/method.ts';
import { europeanMonteCarlo } from '../../mc/european/method.ts';
import { plainContext, type Order, type RunContext, type Solver } from '../../solver.ts';

/** Over all assets. Sobol points then give about five digits, in well under a second. */
const DRAWS = 2 ** 22;

async function priceBy<Settings, Part>(
  solver: Solver<Settings, Part>,
  order: Order<Settings>,
  context: RunContext,
): Promise<number> {
  const parts: Part[] = [];
  for (let part = 0; part < solver.partCount(order); part++)
    parts.push(await solver.runPart(order, part, context));
  return solver.combine(order, parts).valuation.price;
}

/** The same option with exercise at maturity alone. It serves the premium, and never the training. */
export function europeanValue(
  { market, option }: FlatProblem<Option>,
  seed: number,
): Promise<number> {
  const order = {
    problem: { market, option: { ...option, exercise: undefined } },
    settings: {},
    measures: [],
  };
  if (!exact.unsupported?.(order)) return priceBy(exact, order, plainContext(seed));
  const paths = 2 ** Math.round(Math.log2(DRAWS / market.spots.length));
  const settings = { method: 'mc', sampler: 'sobol', paths } as const;
  return priceBy(europeanMonteCarlo, { ...order, settings }, plainContext(seed));
}
