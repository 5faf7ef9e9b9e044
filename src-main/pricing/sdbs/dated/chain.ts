import type { StoredModel } from '../../../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { stateToday, isNote } from '../../../../src-shared/finance/products.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../../math/random.ts';
import type { RunContext } from '../../solver.ts';
import type { Estimate, Member } from '../ensemble.ts';
import { estimationPass } from '../european/member.ts';
import { hasContinuousGradient } from '../evaluation/correction.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { trainMember } from '../trainer.ts';
import type { Subject } from './model/stand-in.ts';
import { ownGreeks } from './own-greeks.ts';
import { PeriodNetworks } from './period-networks.ts';
import { architectureOf } from './plan.ts';
import type { Start } from './sampling/walk.ts';
import { Sampler } from './sampling/sampler.ts';
import type { Schedule } from './schedules.ts';
import { BackwardTraining } from './training/backward-training.ts';
import { Centring } from './training/centring.ts';
import { paperTraining } from './training/paper-training.ts';

/** One trained chain of networks, and what it says today. */
export interface Chain extends Member {
  localVols?: StoredModel['localVols'];
}

export interface ChainOrder {
  subject: Subject;
  plan: Schedule['plan'];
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
  try {
    const paper = 'recipe' in plan && model && { plan, model };
    const training = paper
      ? paperTraining(networks, paper.model, paper.plan, seed)
      : new BackwardTraining(networks, targets, plan, seed);
    const start = startToday(problem);
    const today = (): Greeks => ownGreeks(networks, evaluator, start);
    const { correctionSamples: paths, epochs } = plan;
    const timeSteps = paper ? undefined : plan.timeSteps;
    const sampling = { paths, seed: deriveSeed(seed, 3), withRisk, timeSteps };
    const isChecked = paths > 0 && hasContinuousGradient(plan.activation);
    const sampler = isChecked ? new Sampler(networks, evaluator, start, sampling) : undefined;
    const pass = paper
      ? estimationPass(networks.numbers, start.spots.length, today, paper.plan.estimateSteps)
      : undefined;
    const centring =
      (isNote(problem.option) || model) && !plan.ranges && !paper
        ? new Centring(networks, evaluator, start, { epochs, seed: deriveSeed(seed, 4) })
        : undefined;
    const stages = [pass, centring, sampler].filter((stage) => stage !== undefined);
    const stagesShare = plan.ranges ? SAMPLING_SHARE / 4 : SAMPLING_SHARE;
    const estimate = (): Estimate => {
      const last = today();
      const found = sampler?.result(last) ?? { own: last };
      return pass ? { ...found, own: { ...found.own, ...pass.averaged(last) } } : found;
    };
    const order = { index: part, plan, training, stages, stagesShare, estimate };
    return { ...(await trainMember(order, context)), localVols: model?.centre.localVols };
  } finally {
    for (const used of [targets, evaluator]) used.dispose();
  }
}
