import type { LossPoint } from '../../../src-shared/finance/results.ts';
import { sum } from '../../math/vectors.ts';
import { chooseEngine } from '../../network/engines/choose.ts';
import { parameterCount } from '../../network/engines/engine.ts';
import type { Architecture, Batch, Engine, LossSums } from '../../network/engines/engine.ts';
import { adam } from '../../network/optimizers/adam.ts';
import type { Optimizer } from '../../network/optimizers/optimizer.ts';
import { soap } from '../../network/optimizers/soap.ts';
import { LossHistory } from '../../network/training/loss-history.ts';
import { restoreSnapshot, takeSnapshot } from '../../network/training/snapshot.ts';
import type { RunContext } from '../solver.ts';
import type { Estimate, Member } from './ensemble.ts';
import type { TrainingPlan } from './settings.ts';

type Report = (share?: number) => Promise<void>;

/** What a member has to learn: a network for each period. A European option has one period. */
export interface Training {
  readonly architecture: Architecture;
  readonly termNames: string[];
  /** By period. */
  readonly steps: number[];
  /** What is stored of the member, then whatever else a resumed run needs. */
  readonly state: Float64Array[];
  weights(period: number): Float64Array;
  /** A batch like those of training, for timing the engines. */
  trialBatch(): Batch;
  /** A step's loss and gradient. A long step reports the share of it that is done. */
  loss(engine: Engine, period: number, step: number, report?: Report): Promise<LossSums>;
  rate(period: number, step: number): number;
  /** Called after the last step. */
  finish(): void;
}

/** Trains the periods from the last one back, an epoch at a time. */
export class Trainer {
  readonly training: Training;
  readonly epochs: number;
  /** With the epoch's number, all that a resumed run needs. */
  readonly state: Float64Array[];
  private readonly optimizer: Optimizer;
  private readonly history: LossHistory;

  constructor(training: Training, optimizer: TrainingPlan['optimizer']) {
    const { sizes } = training.architecture;
    this.training = training;
    this.epochs = sum(training.steps);
    this.optimizer = optimizer === 'soap' ? soap(sizes) : adam(parameterCount(sizes));
    this.history = new LossHistory(training.termNames, this.epochs);
    this.state = [...training.state, this.history.state, ...this.optimizer.state];
  }

  /** `epoch` counts from 1. Past `epochs`, it goes on in the first period. */
  async runEpoch(
    engine: Engine,
    epoch: number,
    report?: Report,
  ): Promise<Omit<LossPoint, 'model'> | undefined> {
    const { training, epochs } = this;
    const periods = training.steps.length;
    let [period, step] = [periods - 1, epoch - 1];
    while (period > 0 && step >= training.steps[period]) step -= training.steps[period--];
    const { terms, gradient } = await training.loss(engine, period, step, report);
    const point = epoch <= epochs ? this.history.add(epoch, terms, step === 0) : undefined;
    this.optimizer.update(training.weights(period), gradient, training.rate(period, step), epoch);
    if (epoch === epochs) training.finish();
    return point && periods > 1 ? { ...point, period: periods - period, periods } : point;
  }
}

/** Work that follows the training, in short blocks. `trainOn` runs one more epoch. */
export interface Stage {
  readonly blocks: number;
  readonly state: Float64Array[];
  addBlock(number: number, trainOn: () => Promise<unknown>): void | Promise<void>;
}

export interface MemberOrder {
  /** Its number in the ensemble. */
  index: number;
  plan: Pick<TrainingPlan, 'optimizer' | 'engine'>;
  training: Training;
  stages: Stage[];
  /** The share of the time that the stages are taken to need, for progress alone. */
  stagesShare: number;
  /** Called once the stages are over. */
  estimate(): Estimate;
}

/** Trains a member and takes it through its stages, from the context's checkpoint if any. */
export async function trainMember(order: MemberOrder, context: RunContext): Promise<Member> {
  const { index, plan, training, stages, stagesShare } = order;
  const trainer = new Trainer(training, plan.optimizer);
  const { epochs } = trainer;
  const { engine, warnings } = await chooseEngine(
    plan.engine,
    training.architecture,
    context.threads,
    () => training.trialBatch(),
  );
  const state = [trainer, ...stages].flatMap((stage) => stage.state);
  const blocks = sum(stages.map((stage) => stage.blocks));
  let done = restoreSnapshot(context.checkpoint, state);
  const report: Report = (share = 0) => {
    const trained = Math.min(done + share, epochs) / epochs;
    const later = blocks ? Math.max(done - epochs, 0) / blocks : trained;
    return context.progress(trained + stagesShare * (later - trained), () =>
      takeSnapshot(done, state),
    );
  };
  const trainOn = (): ReturnType<Trainer['runEpoch']> => trainer.runEpoch(engine, done + 1, report);
  try {
    while (done < epochs) {
      const point = await trainOn();
      if (point) context.loss({ model: index, ...point });
      done++;
      await report();
    }
    let before = epochs;
    for (const stage of stages) {
      while (done < before + stage.blocks) {
        await stage.addBlock(done - before, trainOn);
        done++;
        await report();
      }
      before += stage.blocks;
    }
  } finally {
    engine.dispose();
  }
  const estimate = order.estimate();
  if (![estimate.own.price, estimate.corrected?.stderr.price ?? 0].every(Number.isFinite)) {
    throw new Error('Training diverged: the network overflows. Try a smaller learningRate.');
  }
  const { name, device } = engine;
  return { ...estimate, numbers: [...training.state[0]], engine: name, device, warnings };
}
