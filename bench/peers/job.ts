// The problem that every framework trains on, and our own figures for it.
import { availableParallelism } from 'node:os';
import { diffusionMatrix } from '../../src-main/math/covariance.ts';
import { range } from '../../src-main/math/vectors.ts';
import { NativeEngine } from '../../src-main/network/engines/native.ts';
import { formFor } from '../../src-main/pricing/sdbs/forms/choose.ts';
import { paperRecipe } from '../../src-main/pricing/sdbs/recipes/paper.ts';
import {
  architectureOf,
  planFor,
  type TrainingPlan,
} from '../../src-main/pricing/sdbs/settings.ts';
import { initialWeights } from '../../src-main/network/training/initial-weights.ts';
import { emptyBatch, Step } from '../../src-main/network/training/step.ts';
import { flatTraining } from '../../src-main/pricing/sdbs/european/training.ts';
import { Trainer } from '../../src-main/pricing/sdbs/trainer.ts';
import type { WeightedOption, FlatProblem, Option } from '../../src-shared/finance/problem.ts';

/** Each form tries its batch sizes briefly, and the median of longer rounds times the best. */
export interface Timing {
  mostBatches: number;
  searchSeconds: number;
  rounds: number;
  roundSeconds: number;
}

/** What harness.py prints for a form. */
export interface Measurement {
  form: string;
  loss: number;
  gradient: number[];
  batch: number;
  batches: number[];
  pointsPerSecond: number;
}

const SEED = 1;
const BATCHES = [8, 32, 128, 512];
export const THREADS: number = availableParallelism();
/** A whole number of JAX's chunks for each core. */
const CHECKED_PATHS = 8 * THREADS;

function basketCall(assets: number): FlatProblem<Option> & { option: WeightedOption } {
  const each = <T>(value: (i: number) => T): T[] => range(assets).map(value);
  return {
    market: {
      rate: 0.1,
      spots: each((i) => 55 + (10 * i) / assets),
      vols: each((i) => 0.2 + (0.2 * i) / assets),
      dividends: each(() => 0),
      correlation: each((i) => each((j) => (i === j ? 1 : 0.4))),
    },
    option: {
      type: 'basket',
      maturity: 1,
      weights: each(() => 1 / assets),
      strike: 60,
      right: 'call',
    },
  };
}

const paperPlan = (problem: FlatProblem<Option>, batch: number): TrainingPlan =>
  planFor(problem, { method: 'sdbs', recipe: 'paper', batch, epochs: 1e6 });

/** The draws behind our paths, [path][step][factor]. The SDE residual weighs Dⱼu by √dt·Zⱼ. */
function normalsOf(problem: FlatProblem<Option>, plan: TrainingPlan): number[][][] {
  const form = formFor(problem, 'raw');
  const recipe = paperRecipe(problem, form, plan, SEED);
  const batch = emptyBatch(recipe, form.inputCount, plan.batch, Number.MAX_SAFE_INTEGER);
  recipe.fill(batch, 0, 0);
  const rootDt = Math.sqrt(problem.option.maturity / plan.timeSteps);
  return range(plan.batch).map((path) =>
    range(plan.timeSteps).map((step) => {
      const row = (path * batch.pathLength + step) * batch.terms * (batch.channels + 2);
      return problem.market.spots.map((_, j) => batch.rows[row + 1 + j] / rootDt);
    }),
  );
}

/** The input of harness.py, with the weights and the normals that `measureOurs` checks on. */
export function jobFor(assets: number, timing: Timing): object {
  const problem = basketCall(assets);
  const plan = paperPlan(problem, CHECKED_PATHS);
  const { sizes } = architectureOf(plan, formFor(problem, 'raw'));
  return {
    ...problem.market,
    ...problem.option,
    loadings: diffusionMatrix(problem.market),
    terminalWeight: plan.terminalWeight,
    sizes,
    parameters: [...initialWeights(sizes, 1, SEED)],
    normals: normalsOf(problem, plan),
    threads: THREADS,
    timing,
  };
}

export async function measureOurs(assets: number, timing: Timing): Promise<Measurement> {
  const problem = basketCall(assets);
  const form = formFor(problem, 'raw');
  const plan = paperPlan(problem, CHECKED_PATHS);
  const architecture = architectureOf(plan, form);
  const engine = new NativeEngine(architecture, THREADS);

  // The product's own epoch: fresh paths, loss, gradient and the Adam update.
  async function speed(batch: number, seconds: number): Promise<number> {
    const training = flatTraining(problem, form, paperPlan(problem, batch), SEED);
    const trainer = new Trainer(training, plan.optimizer);
    await trainer.runEpoch(engine, 1);
    const start = performance.now();
    let steps = 0;
    do await trainer.runEpoch(engine, 1 + ++steps);
    while (performance.now() - start < 1000 * seconds);
    return (1000 * steps * batch * (plan.timeSteps + 1)) / (performance.now() - start);
  }

  try {
    const step = new Step(paperRecipe(problem, form, plan, SEED), engine, architecture, plan.batch);
    const { terms, gradient } = await step.run(initialWeights(architecture.sizes, 1, SEED), 0);
    const batches = BATCHES.slice(0, timing.mostBatches);
    const speeds: number[] = [];
    for (const batch of batches) speeds.push(await speed(batch, timing.searchSeconds));
    const batch = batches[speeds.indexOf(Math.max(...speeds))];
    const rounds: number[] = [];
    while (rounds.length < timing.rounds) rounds.push(await speed(batch, timing.roundSeconds));
    return {
      form: engine.device,
      loss: terms.reduce((a, b) => a + b),
      gradient: [...gradient],
      batch,
      batches,
      pointsPerSecond: rounds.sort((a, b) => a - b)[rounds.length >> 1],
    };
  } finally {
    engine.dispose();
  }
}
