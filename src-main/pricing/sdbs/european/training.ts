import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { deriveSeed } from '../../../math/random.ts';
import { sum } from '../../../math/vectors.ts';
import type { Architecture, Batch, Engine, LossSums } from '../../../network/engines/engine.ts';
import { initialWeights } from '../../../network/training/initial-weights.ts';
import type { Loss } from '../../../network/training/loss.ts';
import { emptyBatch, Step } from '../../../network/training/step.ts';
import type { Form } from '../forms/form.ts';
import { RECIPES } from '../recipes/recipes.ts';
import { architectureOf, type TrainingPlan } from '../settings.ts';
import type { Training } from '../trainer.ts';

/** Where the paper's rate ends, and stays for its estimation pass. */
const FINAL_RATE = 1e-7;
/** SOAP's rate rises over these steps, while its bases settle. */
const WARM_UP = 50;
const PAPER_BATCH = 10_000;

/** One network, by its recipe. */
export class EuropeanTraining implements Training {
  readonly architecture: Architecture;
  readonly termNames: string[];
  readonly steps: number[];
  readonly state: Float64Array[];
  private readonly plan: TrainingPlan;
  private readonly source: Loss;
  private readonly best: Float64Array;
  /** The present loss, and the lowest so far. */
  private readonly losses = Float64Array.of(0, Infinity);
  private step?: Step;

  /** `weights` is where they are kept, if somewhere in particular. */
  constructor(
    source: Loss,
    architecture: Architecture,
    plan: TrainingPlan,
    seed: number,
    weights?: Float64Array,
  ) {
    this.plan = plan;
    this.architecture = architecture;
    this.steps = [plan.epochs];
    this.best = initialWeights(
      architecture.sizes,
      RECIPES[plan.recipe].outputScale,
      deriveSeed(seed, 0),
    );
    this.source = source;
    this.termNames = source.termNames;
    weights?.set(this.best);
    this.state = [weights ?? this.best.slice(), this.best, this.losses];
  }

  weights(): Float64Array {
    return this.state[0];
  }

  trialBatch(): Batch {
    const batch = emptyBatch(this.source, this.architecture.sizes[0], this.plan.batch, 1 << 22);
    this.source.fill(batch, 0, 0);
    return batch;
  }

  async loss(
    engine: Engine,
    _period: number,
    step: number,
    report?: (share: number) => Promise<void>,
  ): Promise<LossSums> {
    const { plan } = this;
    this.step ??= new Step(this.source, engine, this.architecture, plan.batch);
    const sums = await this.step.run(this.weights(), step, report);
    if (plan.keep === 'best' && step < plan.epochs) this.keepIfBest(step + 1, sum([...sums.terms]));
    return sums;
  }

  rate(_period: number, step: number): number {
    const { epochs, learningRate, optimizer, decay } = this.plan;
    if (step >= epochs) return FINAL_RATE;
    const left = 1 - step / epochs;
    const rate =
      FINAL_RATE + (learningRate - FINAL_RATE) * (decay === 'quadratic' ? left ** 2 : left);
    return optimizer === 'soap' ? rate * Math.min(1, (step + 1) / WARM_UP) : rate;
  }

  finish(): void {
    if (this.plan.keep === 'best') this.weights().set(this.best);
  }

  /**
   * The paper compares losses over 10,000 paths. The lowest over a few dozen marks a lucky batch
   * more than good weights, so smaller batches are pooled in a running mean of as many paths.
   */
  private keepIfBest(epoch: number, loss: number): void {
    const { losses } = this;
    const { batch, epochs } = this.plan;
    const memory = Math.min(PAPER_BATCH / batch, epochs / 10);
    losses[0] = memory > 1 ? losses[0] + (loss - losses[0]) / Math.min(memory, epoch) : loss;
    if (epoch < memory || losses[0] >= losses[1]) return;
    losses[1] = losses[0];
    this.best.set(this.weights());
  }
}

export function flatTraining(
  problem: FlatProblem<Option>,
  form: Form,
  plan: TrainingPlan,
  seed: number,
): EuropeanTraining {
  const source = RECIPES[plan.recipe].loss(problem, form, plan, deriveSeed(seed, 1));
  return new EuropeanTraining(source, architectureOf(plan, form), plan, seed);
}
