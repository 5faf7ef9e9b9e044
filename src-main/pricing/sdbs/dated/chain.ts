import { stateToday } from '../../../../src-shared/finance/events.ts';
import type { StoredModel } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { deriveSeed } from '../../../math/random.ts';
import { sum } from '../../../math/vectors.ts';
import { chooseEngine } from '../../../network/engines/choose.ts';
import { restoreSnapshot, takeSnapshot } from '../../../network/training/snapshot.ts';
import type { RunContext } from '../../solver.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import type { Subject } from './model/stand-in.ts';
import { ownGreeks } from './own-greeks.ts';
import { PeriodNetworks } from './period-networks.ts';
import { architectureOf, type DatedPlan } from './plan.ts';
import type { Start } from './sampling/walk.ts';
import { Sampler, type Sampled } from './sampling/sampler.ts';
import { BackwardTrainer } from './training/backward-trainer.ts';
import { Centring } from './training/centring.ts';

/** One trained chain of networks, and what it says today. */
export interface Chain extends Sampled {
  numbers: number[];
  localVols?: StoredModel['localVols'];
  engine: string;
  device: string;
  warnings: string[];
}

export interface ChainOrder {
  subject: Subject;
  plan: DatedPlan;
  /** Which of the task's parts this is. */
  part: number;
  withRisk: boolean;
}

export function startToday({ market, option }: FlatProblem): Start {
  return { period: 0, time: 0, spots: market.spots, state: stateToday(option) };
}

/** The share of the time that the paths are taken to need, for progress alone. */
const SAMPLING_SHARE = 0.35;

/** Trains a chain and corrects it, from the context's checkpoint if any. */
export async function buildChain(
  { subject, plan, part, withRisk }: ChainOrder,
  context: RunContext,
): Promise<Chain> {
  const seed = deriveSeed(context.seed, part);
  const architecture = architectureOf(subject, plan);
  const networks = new PeriodNetworks(subject, architecture);
  const { problem, model } = networks;
  // Targets are evaluated while the engine's threads are busy.
  const [targets, evaluator] = [1, context.threads].map(
    (threads) => new Evaluator(architecture, threads),
  );
  const trainer = new BackwardTrainer(networks, targets, plan, seed);
  const { engine, warnings } = await chooseEngine(plan.engine, architecture, context.threads, () =>
    trainer.trialBatch(),
  );
  try {
    const start = startToday(problem);
    const { correctionSamples: paths, timeSteps } = plan;
    const sampler =
      paths > 0
        ? new Sampler(networks, evaluator, start, {
            paths,
            seed: deriveSeed(seed, 3),
            withRisk,
            timeSteps,
          })
        : undefined;
    const { epochs } = trainer;
    const centring =
      (isNote(problem.option) || model) && !plan.ranges
        ? new Centring(networks, evaluator, start, { epochs, seed: deriveSeed(seed, 4) })
        : undefined;
    const onPaths = [centring, sampler].filter((stage) => stage !== undefined);
    const state = [trainer, ...onPaths].flatMap((stage) => stage.state);
    const blocks = sum(onPaths.map((stage) => stage.blocks));
    let done = restoreSnapshot(context.checkpoint, state);
    const samplingShare = plan.ranges ? SAMPLING_SHARE / 4 : SAMPLING_SHARE;
    const report = (): Promise<void> => {
      const training = Math.min(done, epochs) / epochs;
      const sampling = blocks ? Math.max(done - epochs, 0) / blocks : training;
      return context.progress(training + samplingShare * (sampling - training), () =>
        takeSnapshot(done, state),
      );
    };

    while (done < epochs) {
      const point = await trainer.runEpoch(engine, ++done);
      if (point) context.loss({ model: part, ...point });
      await report();
    }
    trainer.release();
    let before = epochs;
    for (const stage of onPaths) {
      while (done < before + stage.blocks) {
        stage.addBlock(done++ - before);
        await report();
      }
      before += stage.blocks;
    }

    const own = ownGreeks(networks, evaluator, start);
    const sampled = sampler?.result(own) ?? { own };
    if (![own.price, sampled.corrected?.stderr.price ?? 0].every(Number.isFinite)) {
      throw new Error('Training diverged: the network overflows. Try a smaller learningRate.');
    }
    return {
      ...sampled,
      numbers: [...networks.numbers],
      localVols: model?.centre.localVols,
      engine: engine.name,
      device: engine.device,
      warnings,
    };
  } finally {
    for (const used of [targets, evaluator, engine]) used.dispose();
  }
}
