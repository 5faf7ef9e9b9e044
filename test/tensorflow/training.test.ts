// Whole trainings: on WebAssembly, or on the binding when there is one.
import { describe, expect, test } from 'vitest';
import { workFor } from '../../src-main/pricing/price.ts';
import { plainContext } from '../../src-main/pricing/solver.ts';
import { chooseEngine } from '../../src-main/network/engines/choose.ts';
import { NativeEngine } from '../../src-main/network/engines/native.ts';
import { bindingWorthTrying } from '../../src-main/network/engines/tensorflow/find-binding.ts';
import { formFor } from '../../src-main/pricing/sdbs/forms/choose.ts';
import { formName, planFor } from '../../src-main/pricing/sdbs/settings.ts';
import { flatTraining } from '../../src-main/pricing/sdbs/european/training.ts';
import { sumsError, sumsOn } from './cases.ts';

const market = {
  rate: 0.05,
  spots: [60, 55],
  vols: [0.4, 0.2],
  dividends: [0.01, 0.03],
  correlation: [
    [1, 0.4],
    [0.4, 1],
  ],
};
const OPTIONS = [
  { type: 'exchange', maturity: 1, weights: [1, -1] },
  { type: 'basket', maturity: 2, weights: [0.7, 0.3], strike: 58, right: 'put' },
  { type: 'geometric', maturity: 1, weights: [0.5, 0.5], strike: 58, right: 'call' },
  { type: 'best-of', maturity: 0.5, strike: 60, right: 'call' },
  { type: 'worst-of', maturity: 1, strike: 55, right: 'put' },
];
const RECIPES = [
  { method: 'sdbs', recipe: 'paper', batch: 6, timeSteps: 10, hidden: [12, 12] },
  { method: 'sdbs', recipe: 'tuned', batch: 64, hidden: [12, 12] },
];

describe.each(RECIPES)('the $recipe recipe', (recipe) => {
  test.each(OPTIONS)('has one loss and gradient on both engines: $type', async (option) => {
    const problem = { market, option };
    const plan = planFor(problem, recipe);
    const training = flatTraining(problem, formFor(problem, formName(problem, plan)), plan, 1);
    const c = { parameters: training.weights(), batch: training.trialBatch() };
    const { engine } = await chooseEngine('tensorflow', training.architecture, 1, () => c.batch);
    const found = await sumsOn(engine, c);
    const native = await sumsOn(new NativeEngine(training.architecture, 1), c);
    expect(sumsError(found, native)).toBeLessThan(1e-5);
  });

  const problem = { market, option: OPTIONS[1] };
  const settings = { ...recipe, epochs: 30, estimateSteps: 4, correctionSamples: 0 };

  async function train(engine, checkpoint = undefined) {
    const snapshots = [];
    const progress = async (_, snapshot) => void snapshots.push(JSON.stringify(snapshot()));
    const context = {
      ...plainContext(),
      progress,
      checkpoint: checkpoint && JSON.parse(checkpoint),
    };
    const work = workFor({ problem, settings: { ...settings, engine } });
    const model = await work.runPart(0, context);
    return { snapshots, ...work.combine([model]).valuation };
  }

  test.each([
    ['native', 'tensorflow'],
    ['tensorflow', 'native'],
  ])('a checkpoint from %s resumes on %s', async (first, second) => {
    const whole = await train(first);
    const resumed = await train(second, whole.snapshots.at(-11));
    expect(resumed.snapshots).toHaveLength(10);
    expect([whole.engine, resumed.engine]).toEqual([first, second]);
    expect(resumed.price / whole.price).toBeCloseTo(1, 4);
    expect(resumed.delta[0] / whole.delta[0]).toBeCloseTo(1, 4);
  });

  test('repeats its digits on TensorFlow.js, across a checkpoint too, and names the device', async () => {
    const whole = await train('tensorflow');
    const resumed = await train('tensorflow', whole.snapshots[20]);
    expect(resumed.snapshots.at(-1)).toBe(whole.snapshots.at(-1));
    expect(whole.device).toMatch(bindingWorthTrying() ? /libtensorflow|CUDA/ : /WebAssembly/);
  });
});
