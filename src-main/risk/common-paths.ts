// The values of one contract in several markets, all on the same random numbers.
import type { Problem } from '../../src-shared/finance/problem.ts';
import { deriveSeed } from '../math/random.ts';
import { xAt } from '../models/model.ts';
import { fitRules, ruleFrom, type DateRule } from '../pricing/lsm/model/rule.ts';
import { PathEngine } from '../pricing/paths/engine.ts';
import { pathLoops } from '../pricing/paths/loops.ts';
import { modelPathSeconds } from '../pricing/paths/model-cost.ts';
import { datesOf, hasChoice } from '../pricing/paths/payments.ts';
import { inChunks } from './chunks.ts';

export const REPLICATES = 8;
/** The tables of a skew hold a start up to this many deviations away, by the end of their first stretch. */
const FURTHEST_START = 1.5;
/** Coarser tables than a price gets. They are quicker to build, and their bias cancels in a P&L. */
export const CELLS = 128;
const STARTS_AT_ONCE = 32;
const RULE_PATHS = { least: 2 ** 12, most: 2 ** 15 };
/** For each path and date on which somebody may choose, with its share of the rule's fit. */
const CHOICE_SECONDS = 4e-7;

/** The rough cost of a path's price alone, in seconds of one core. */
export function pathSeconds(problem: Problem): number {
  const choices = hasChoice(problem.option) ? datesOf(problem).times.length : 0;
  return modelPathSeconds(problem) / 3 + choices * CHOICE_SECONDS;
}

export type StopRules = (DateRule | null)[];

/** When to exercise or call, by a regression on paths of its own. Undefined where nobody chooses. */
export function stopRulesOf(
  engine: PathEngine,
  paths: number,
  seed: number,
): StopRules | undefined {
  if (!hasChoice(engine.problem.option)) return undefined;
  const count = Math.min(Math.max(paths / 2, RULE_PATHS.least), RULE_PATHS.most);
  const fitting = fitRules(engine, Math.ceil(count), deriveSeed(seed, 1));
  for (;;) {
    const step = fitting.next();
    if (step.done) return step.value;
  }
}

/** [start][replicate]. Each block of motions is drawn once, and walked from every start. */
function valuesFrom(
  engine: PathEngine,
  starts: number[][],
  paths: number,
  seed: number,
): number[][] {
  const rules = stopRulesOf(engine, paths, seed);
  const payments = engine.payments(rules && ruleFrom(rules, engine));
  const tally = new Float64Array(payments.tallyLength);
  const { logs, levels, tangents } = engine.walk.job;
  const jobs = starts.map((start) => ({
    ...engine.walk.startingAt(start),
    logs,
    levels,
    tangents,
  }));
  const each = Math.ceil(paths / REPLICATES);
  const values = starts.map(() => new Array<number>(REPLICATES).fill(0));
  for (let replicate = 0; replicate < REPLICATES; replicate++) {
    for (let first = 0; first < each; first += engine.paths) {
      engine.motions.draw(seed, replicate, first);
      const count = Math.min(engine.paths, each - first);
      jobs.forEach((job, s) => {
        pathLoops().walkPaths(job);
        values[s][replicate] += payments.pay(levels, [0, count], tally) / each;
      });
    }
  }
  return values;
}

/** Where the engine's paths must start to reach other spots, if its tables hold that. */
function startFor({ model, problem }: PathEngine, spots: number[]): number[] | undefined {
  const { maturity } = problem.option;
  const start = model.assets.map((asset, i) => xAt(asset, 0, spots[i]));
  const years = Math.max(model.breaks[0] ?? maturity, maturity / 50);
  const isHeld = model.assets.every(({ diffusion }, i) =>
    diffusion.hasSkew
      ? Math.abs(start[i]) <= FURTHEST_START * diffusion.vol(0, 0) * Math.sqrt(years)
      : Number.isFinite(start[i]),
  );
  return isHeld && !hasChoice(problem.option) ? start : undefined;
}

/**
 * [problem][replicate], with `base` first. All are unit problems. One that `movesSpotsAlone` shares
 * the model of the base, whose tables take longer to build than a few thousand paths to follow.
 */
export function valuesOnCommonPaths(
  base: Problem,
  others: { problem: Problem; movesSpotsAlone: boolean }[],
  paths: number,
  seed: number,
): number[][] {
  const engineOf = (problem: Problem): PathEngine =>
    new PathEngine({ problem, cells: CELLS, mostPaths: paths / REPLICATES });
  const engine = engineOf(base);
  const here = base.market.spots.map(() => 0);
  const starts = others.map((it) =>
    it.movesSpotsAlone ? startFor(engine, it.problem.market.spots) : undefined,
  );
  const shared = inChunks(
    [here, ...starts.filter((it) => it !== undefined)],
    STARTS_AT_ONCE,
  ).flatMap((some) => valuesFrom(engine, some, paths, seed));
  let next = 1;
  const values = others.map(({ problem }, k) =>
    starts[k] ? shared[next++] : valuesFrom(engineOf(problem), [here], paths, seed)[0],
  );
  return [shared[0], ...values];
}
