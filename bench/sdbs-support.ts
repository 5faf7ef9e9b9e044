import { availableParallelism } from 'node:os';
import { price } from '../src-main/pricing/price.ts';
import { plainContext, type Priced } from '../src-main/pricing/solver.ts';
import { NativeEngine } from '../src-main/network/engines/native.ts';
import { formFor } from '../src-main/pricing/sdbs/forms/choose.ts';
import { planFor } from '../src-main/pricing/sdbs/settings.ts';
import { flatTraining } from '../src-main/pricing/sdbs/european/training.ts';
import { Trainer } from '../src-main/pricing/sdbs/trainer.ts';
import { optionProblem } from './option-problem.ts';
import type { SdbsSettings } from '../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';

export const THREADS: number = availableParallelism();

/** A call on the mean of n assets: spots from 80 to 125, vols from 15 to 46.5%, correlation 0.3. */
export function wideBasket(n: number): FlatProblem<Option> {
  const each = (value: (i: number) => number): number[] =>
    Array.from({ length: n }, (_, i) => value(i));
  return optionProblem({
    market: {
      rate: 0.04,
      spots: each((i) => 80 + (45 * i) / (n - 1)),
      vols: each((i) => 0.15 + 0.035 * ((7 * i) % 10)),
      correlation: 0.3,
    },
    option: { type: 'basket', weights: each(() => 1 / n), strike: 105, maturity: 1 },
  });
}

export async function timedRun(
  problem: FlatProblem<Option>,
  settings: Omit<SdbsSettings, 'method'> = {},
  seed = 1,
): Promise<Priced & { seconds: number }> {
  const start = performance.now();
  const context = plainContext(seed, THREADS);
  const priced = await price({ problem, settings: { method: 'sdbs', ...settings } }, context);
  return { ...priced, seconds: (performance.now() - start) / 1000 };
}

/** The median time of a whole step of the paper recipe: paths, loss, gradient and Adam. */
export async function paperStep(
  problem: FlatProblem<Option>,
  batch: number,
): Promise<{ seconds: number; points: number; sizes: number[] }> {
  const plan = planFor(problem, { method: 'sdbs', recipe: 'paper', batch });
  const training = flatTraining(problem, formFor(problem, 'raw'), plan, 1);
  const trainer = new Trainer(training, plan.optimizer);
  const engine = new NativeEngine(training.architecture, THREADS);
  const times: number[] = [];
  for (let epoch = 1; epoch <= 5; epoch++) {
    const start = performance.now();
    await trainer.runEpoch(engine, epoch);
    times.push((performance.now() - start) / 1000);
  }
  engine.dispose();
  const seconds = times.sort((a, b) => a - b)[2];
  return { seconds, points: batch * plan.timeSteps, sizes: training.architecture.sizes };
}

export function peakMegabytes(): number {
  return Math.round(process.resourceUsage().maxRSS / 1024);
}
