import { isNote } from '../../../../../src-shared/finance/products.ts';
import { deriveSeed } from '../../../../math/random.ts';
import type { Architecture, Batch, Engine, LossSums } from '../../../../network/engines/engine.ts';
import { initialWeights } from '../../../../network/training/initial-weights.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import type { Training } from '../../trainer.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { DatedPlan } from '../plan.ts';
import { fitBoundary } from './boundary-fit.ts';
import { stepsByPeriod } from './step-shares.ts';
import { PeriodLoss, TERM_NAMES, type Batches } from './period-loss.ts';

/** The rate rises over the first steps of each period, while SOAP's bases settle. */
const WARM_UP = 20;
/** Steps at which a period that starts from trained weights takes the whole learning rate. */
const FULL_RATE_STEPS = 2000;
/** A note's jumps make its batches noisy, so its rate falls as this power of the steps left. */
const NOTE_DECAY = 1.6;
/** Today's Greeks hang on the roughest part of a local vol, so the first period gets so many more shares of the steps. */
const FIRST_UNDER_A_MODEL = 1.5;
/** A smaller miss of the network's output is left to the optimiser. */
const LEAST_LEAP = 5;

/** Each period starts from the weights of the one after it. */
export class BackwardTraining implements Training {
  readonly architecture: Architecture;
  readonly termNames = TERM_NAMES;
  readonly steps: number[];
  readonly state: Float64Array[];
  private readonly networks: PeriodNetworks;
  private readonly evaluator: Evaluator;
  private readonly plan: DatedPlan;
  private readonly seed: number;
  private readonly gradient: Float64Array;
  private readonly terms = new Float64Array(TERM_NAMES.length);
  private readonly kept: Batches[] = [];
  private current?: { period: number; loss: PeriodLoss };

  constructor(networks: PeriodNetworks, evaluator: Evaluator, plan: DatedPlan, seed: number) {
    const { sizes } = (this.architecture = networks.architecture);
    this.networks = networks;
    this.evaluator = evaluator;
    this.plan = plan;
    this.seed = seed;
    this.steps = stepsByPeriod(
      networks.problem.option,
      plan.epochs,
      networks.periods.length,
      networks.model ? FIRST_UNDER_A_MODEL : 0,
    );
    this.gradient = initialWeights(sizes, 0.1, deriveSeed(seed, 0));
    networks.weights(this.steps.length - 1).set(this.gradient);
    this.state = [networks.numbers];
  }

  weights(period: number): Float64Array {
    return this.networks.weights(period);
  }

  trialBatch(): Batch {
    return this.lossOf(this.steps.length - 1).batches(0)[0];
  }

  async loss(engine: Engine, period: number, step: number): Promise<LossSums> {
    const { networks, gradient, terms, steps } = this;
    const weights = networks.weights(period);
    if (step === 0 && period < steps.length - 1) {
      weights.set(networks.weights(period + 1));
      fitBoundary(
        networks,
        this.evaluator,
        networks.periods[period],
        deriveSeed(this.seed, 2, period),
      );
    }
    const loss = this.lossOf(period);
    const [inside, atEnd] = loss.batches(step);
    if (step === 0 && period < steps.length - 1 && !isNote(networks.problem.option))
      await this.leap(engine, weights, atEnd);
    gradient.fill(0);
    terms.fill(0);
    await engine.accumulate(weights, inside, { terms: terms.subarray(0, 1), gradient }, () => {
      if (step + 1 < steps[period]) loss.batches(step + 1);
    });
    await engine.accumulate(weights, atEnd, { terms: terms.subarray(1), gradient });
    return { terms, gradient };
  }

  /** Frees the batches. */
  finish(): void {
    this.kept.length = 0;
    this.current = undefined;
  }

  /**
   * Deep in the money, or with next to no vol, the value of exercising early is hundreds of times
   * the form's envelope. The output's bias then goes straight to where it best meets the event.
   */
  private async leap(engine: Engine, weights: Float64Array, atEnd: Batch): Promise<void> {
    const gradient = this.gradient.fill(0);
    await engine.accumulate(weights, atEnd, { terms: new Float64Array(1), gradient });
    let curvature = 0;
    for (let p = 0; p < atEnd.points; p++) curvature += 2 * atEnd.rows[4 * p] ** 2;
    const move = -gradient[gradient.length - 1] / curvature;
    if (Math.abs(move) > LEAST_LEAP && Number.isFinite(move)) weights[weights.length - 1] += move;
  }

  private lossOf(period: number): PeriodLoss {
    if (this.current?.period === period) return this.current.loss;
    const { networks } = this;
    const settings = { ...this.plan, steps: this.steps[period], seed: deriveSeed(this.seed, 1) };
    const loss = new PeriodLoss(
      networks,
      this.evaluator,
      networks.periods[period],
      settings,
      this.kept,
    );
    this.current = { period, loss };
    return loss;
  }

  rate(period: number, step: number): number {
    const steps = this.steps[period];
    // A short period must not shake loose more than it has time to settle.
    const share =
      period >= this.steps.length - 2 ? 1 : Math.min(1, Math.sqrt(steps / FULL_RATE_STEPS));
    const left = (1 - step / steps) ** (isNote(this.networks.problem.option) ? NOTE_DECAY : 1);
    return this.plan.learningRate * share * left * Math.min(1, (step + 1) / WARM_UP);
  }
}
