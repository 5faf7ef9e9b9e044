import type { FlatProblem, Option } from '../../../src-shared/finance/problem.ts';
import { deriveSeed } from '../../math/random.ts';
import type { RunContext } from '../solver.ts';
import { chooseEngine } from '../../network/engines/choose.ts';
import { Corrector, hasContinuousGradient } from './evaluation/correction.ts';
import { estimateFrom, type Correction } from './evaluation/error-bars.ts';
import { Differentiator, type GreekList } from './evaluation/greeks.ts';
import { correctedRisk, ownRisk, type Risk } from './evaluation/risk.ts';
import { Surface } from './evaluation/surface.ts';
import { formFor } from './forms/choose.ts';
import { isRainbowOfThree } from './recipes/recipes.ts';
import { formName, type TrainingPlan } from './settings.ts';
import { restoreSnapshot, takeSnapshot } from '../../network/training/snapshot.ts';
import { Trainer } from './trainer.ts';

/** One trained member of an ensemble. */
export interface Member {
  parameters: number[];
  own: GreekList;
  corrected?: Correction;
  /** Set when a risk measure was asked for. */
  risk?: Risk;
  engine: string;
  device: string;
  warnings: string[];
}

/** The share of the time that the correction is taken to need, for progress alone. */
const CORRECTION_SHARE = 0.15;

/** Trains, estimates and corrects model number `index`, from the context's checkpoint if any. */
export async function buildMember(
  problem: FlatProblem<Option>,
  plan: TrainingPlan,
  index: number,
  context: RunContext,
  withRisk = false,
): Promise<Member> {
  const { spots } = problem.market;
  const { threads } = context;
  const seed = deriveSeed(context.seed, index);
  const form = formFor(problem, formName(problem, plan));
  const trainer = new Trainer(problem, form, plan, seed);
  const { architecture, parameters } = trainer;
  const { engine, warnings } = await chooseEngine(plan.engine, architecture, threads, () =>
    trainer.trialBatch(),
  );
  const surface = new Surface(problem, form, architecture, threads);
  try {
    const differentiator = new Differentiator(surface);
    const greeksToday = (): GreekList =>
      differentiator.all(parameters, { spots: [spots], times: [0] })[0];
    const corrector =
      plan.correctionSamples > 0 && hasContinuousGradient(plan.activation)
        ? new Corrector(surface, spots, 0, plan.correctionSamples, deriveSeed(seed, 2), withRisk)
        : undefined;

    // The estimation pass averages the outputs. The weights stored are its mean ones.
    const meanGreeks = new Float64Array(2 * spots.length + 2);
    const meanWeights = new Float64Array(parameters.length);
    const state = [...trainer.state, meanGreeks, meanWeights];
    if (corrector) state.push(corrector.state, ...(withRisk ? [corrector.mixed] : []));
    // The first release's checkpoints of these have the same arrays, but count a longer training. One more
    // array keeps them from fitting, so the model starts afresh.
    if (plan.recipe === 'tuned' && isRainbowOfThree(problem)) state.push(new Float64Array(1));
    const epochs = plan.epochs + plan.estimateSteps;
    const blocks = corrector?.blocks ?? 0;
    let done = restoreSnapshot(context.checkpoint, state);
    const report = (share = 0): Promise<void> => {
      const training = Math.min(done + share, epochs) / epochs;
      const correcting = blocks ? Math.max(done - epochs, 0) / blocks : training;
      const fraction = training + CORRECTION_SHARE * (correcting - training);
      return context.progress(fraction, () => takeSnapshot(done, state));
    };

    while (done < epochs) {
      const point = await trainer.runEpoch(engine, done + 1, report);
      if (point) context.loss({ model: index, ...point });
      if (++done > plan.epochs) {
        greeksToday().forEach((value, k) => (meanGreeks[k] += value / plan.estimateSteps));
        parameters.forEach((value, k) => (meanWeights[k] += value / plan.estimateSteps));
        if (done === epochs) parameters.set(meanWeights);
      }
      await report();
    }
    while (done < epochs + blocks) {
      corrector?.addBlock(parameters, done++ - epochs);
      await report();
    }

    const stored = greeksToday();
    const own = plan.estimateSteps > 0 ? [...meanGreeks] : stored;
    const misses = corrector?.replicates(parameters);
    const corrected = misses && estimateFrom(problem, stored, misses);
    if (![...own, ...(corrected?.errors ?? [])].every(Number.isFinite)) {
      throw new Error('Training diverged: the network overflows. Try a smaller learningRate.');
    }
    const { name, device } = engine;
    const model = { parameters: [...parameters], own, corrected, engine: name, device, warnings };
    if (!withRisk) return model;
    const hessian = differentiator.crossGamma(parameters, spots, 0);
    const risk = {
      own: ownRisk(problem, own, hessian),
      corrected: misses && corrector && correctedRisk(problem, stored, hessian, corrector, misses),
    };
    return { ...model, risk };
  } finally {
    surface.dispose();
    engine.dispose();
  }
}
