import { z } from 'zod';
import { PARAMETERS } from '../finance/parameters.ts';
import type { Problem } from '../finance/problem.ts';
import { eventKinds } from '../finance/products.ts';
import type { Valuation } from '../finance/results.ts';
import { InputError } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import { CASE_SWEEPS, type Solve, type Sweep, type Task } from './experiment.ts';
import { checkParameter, sweepsByAsset } from './swept-problem.ts';

export const solveSchema = z.strictObject({
  for: z.enum(CASE_SWEEPS),
  price: z.number().min(-LIMITS.amount).max(LIMITS.amount).meta({ percent: true }),
  asset: z.number().int().min(1).max(LIMITS.assets).optional(),
}) satisfies z.ZodType<Solve>;

export function checkSolve(solve: Solve, problems: Problem[], sweeps: Sweep[] = []): void {
  const { for: name, asset } = solve;
  const refuse = (message: string): never => {
    throw new InputError('solve.for', message);
  };
  if (asset !== undefined && !sweepsByAsset(name)) {
    throw new InputError('solve.asset', 'applies only to a spot, vol or dividend');
  }
  if (sweeps.some((it) => it.parameter === name && (it.asset ?? asset) === (asset ?? it.asset))) {
    refuse(`${name} is swept too. Remove one of the two`);
  }
  for (const problem of problems) {
    if (name !== 'maturity') checkParameter(problem, name, asset, 'solve.for');
    else if (eventKinds(problem.option).some((kind) => kind !== 'American exercise')) {
      refuse('the maturity can be solved for only where no other date hangs on it');
    }
    if (name === 'correlation' && problem.market.spots.length < 2) {
      refuse('one asset has no correlation');
    }
  }
}

const assetsOf = ({ asset }: Solve): number[] | undefined => (asset ? [asset - 1] : undefined);

/** The value that the problem was written with. */
export function writtenValue(problem: Problem, solve: Solve): number {
  if (solve.for === 'maturity') return problem.option.maturity;
  return PARAMETERS[solve.for].get(problem, assetsOf(solve)) ?? 0;
}

export function withValue(problem: Problem, solve: Solve, value: number): Problem {
  if (solve.for === 'maturity')
    return { ...problem, option: { ...problem.option, maturity: value } };
  return PARAMETERS[solve.for].with(problem, value, assetsOf(solve));
}

/** The problem that a result values: its task's own, with any solved value in place. */
export function solvedProblem(
  { problem, solve }: Pick<Task, 'problem' | 'solve'>,
  { solved }: Pick<Valuation, 'solved'>,
): Problem {
  return solve && solved ? withValue(problem, solve, solved.value) : problem;
}
