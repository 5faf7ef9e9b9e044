// The heavy steps of a risk analysis. Their digits do not depend on how they are shared out.
import { powerOfTwoBelow } from '../pricing/paths/chunks.ts';
import { sum } from '../math/vectors.ts';
import { pathSeconds } from './common-paths.ts';
import type { Position } from './portfolio.ts';
import type { Effort } from './revalue.ts';
import type { riskJobs } from './job-calls.ts';

type Calls = typeof riskJobs;

/** Does one kind of job for each argument, wherever it likes, and answers in their order. */
export type Spread = <Name extends keyof Calls>(
  name: Name,
  jobs: Parameters<Calls[Name]>[0][],
) => Promise<Awaited<ReturnType<Calls[Name]>>[]>;

/** An analysis aims at about this many seconds of one core. */
const BUDGET = { trade: 4, most: 20 };
const PATHS = { least: 2 ** 13, most: 2 ** 20 };
const QUICK_SECONDS = 0.01;

/** What each of so many valuations of every position may cost. It follows from estimates, never from the clock. */
export function effortFor(positions: Position[], valuations: number, paths?: number): Effort {
  const budget = Math.min(BUDGET.trade * positions.length, BUDGET.most);
  const onePath = valuations * sum(positions.map(({ problem }) => pathSeconds(problem)));
  return {
    paths: paths ?? powerOfTwoBelow(budget / onePath, PATHS.least, PATHS.most),
    seconds: Math.max((2 * budget) / (valuations * positions.length), QUICK_SECONDS),
  };
}

/** The same methods on more paths, if there can be more. */
export function closerEffort({ paths, seconds }: Effort, times: number): Effort | undefined {
  const more = Math.min(times * paths, PATHS.most);
  return more > paths ? { paths: more, seconds } : undefined;
}
