import type { FlatProblem, Option } from '../../../src-shared/finance/problem.ts';
import type { LossPoint } from '../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../math/random.ts';
import { sum } from '../../math/vectors.ts';
import type { Architecture, Batch, Engine } from '../../network/engines/engine.ts';
import type { Form } from './forms/form.ts';
import { adam } from '../../network/optimizers/adam.ts';
import type { Optimizer } from '../../network/optimizers/optimizer.ts';
import { soap } from '../../network/optimizers/soap.ts';
import type { Loss } from '../../network/training/loss.ts';
import { RECIPES } from './recipes/recipes.ts';
import { architectureOf, type TrainingPlan } from './settings.ts';
import { initialWeights } from '../../network/training/initial-weights.ts';
import { LossHistory } from '../../network/training/loss-history.ts';
import { emptyBatch, Step } from '../../network/training/step.ts';

/** Where the paper's rate ends, and stays for its estimation pass. */
const FINAL_RATE = 1e-7;
/** SOAP's rate rises over these steps, while its bases settle. */
const WARM_UP = 50;
const PAPER_BATCH = 10_000;

/** One network's training and estimation pass, an epoch at a time. */
export class Trainer {
  readonly architecture: Architecture;
  readonly parameters: Float64Array;
  /** With the epoch's number, all that a resumed run needs. */
  readonly state: Float64Array[];
  private readonly plan: TrainingPlan;
  private readonly loss: Loss;
  private readonly optimizer: Optimizer;
  private readonly history: LossHistory;
  private readonly best: Float64Array;
  /** The present loss, and the lowest so far. */
  private readonly losses = Float64Array.of(0, Infinity);
  private step?: Step;

  constructor(problem: FlatProblem<Option>, form: Form, plan: TrainingPlan, seed: number) {
    const recipe = RECIPES[plan.recipe];
    this.plan = plan;
    this.architecture = architectureOf(plan, form);
    const { sizes } = this.architecture;
    this.parameters = initialWeights(sizes, recipe.outputScale, deriveSeed(seed, 0));
    this.best = this.parameters.slice();
    this.loss = recipe.loss(problem, form, plan, deriveSeed(seed, 1));
    this.optimizer = plan.optimizer === 'soap' ? soap(sizes) : adam(this.parameters.length);
    this.history = new LossHistory(this.loss.termNames, plan.epochs);
    this.state = [this.parameters, this.best, this.losses, this.history.state];
    this.state.push(...this.optimizer.state);
  }

  /** A batch like those of training, for timing the engines. */
  trialBatch(): Batch {
    const batch = emptyBatch(this.loss, this.architecture.sizes[0], this.plan.batch, 1 << 22);
    this.loss.fill(batch, 0, 0);
    return batch;
  }

  /** `epoch` counts from 1, and on past `plan.epochs` into the estimation pass. */
  async runEpoch(
    engine: Engine,
    epoch: number,
    betweenSlices?: (share: number) => Promise<void>,
  ): Promise<Omit<LossPoint, 'model'> | undefined> {
    const { plan, parameters } = this;
    this.step ??= new Step(this.loss, engine, this.architecture, plan.batch);
    const { terms, gradient } = await this.step.run(parameters, epoch - 1, betweenSlices);
    const point = epoch <= plan.epochs ? this.history.add(epoch, terms) : undefined;
    const keepsBest = plan.keep === 'best' && epoch <= plan.epochs;
    if (keepsBest) this.keepIfBest(epoch, sum([...terms]));
    this.optimizer.update(parameters, gradient, this.rate(epoch), epoch);
    if (keepsBest && epoch === plan.epochs) parameters.set(this.best);
    return point;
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
    this.best.set(this.parameters);
  }

  private rate(epoch: number): number {
    const { epochs, learningRate, optimizer, decay } = this.plan;
    if (epoch > epochs) return FINAL_RATE;
    const left = 1 - (epoch - 1) / epochs;
    const rate =
      FINAL_RATE + (learningRate - FINAL_RATE) * (decay === 'quadratic' ? left ** 2 : left);
    return optimizer === 'soap' ? rate * Math.min(1, epoch / WARM_UP) : rate;
  }
}
