import { expect, test } from 'vitest';
import { diffusionMatrix } from '../../src-main/math/covariance.ts';
import { Random } from '../../src-main/math/random.ts';
import { dot } from '../../src-main/math/vectors.ts';
import { NativeEngine } from '../../src-main/network/engines/native.ts';
import { formFor } from '../../src-main/pricing/sdbs/forms/choose.ts';
import { quote } from '../../src-main/pricing/sdbs/pricer.ts';
import { paperRecipe } from '../../src-main/pricing/sdbs/recipes/paper.ts';
import { paperStepsLoss } from '../../src-main/pricing/sdbs/recipes/paper-steps.ts';
import { planFor } from '../../src-main/pricing/sdbs/settings.ts';
import { initialWeights } from '../../src-main/network/training/initial-weights.ts';
import { Step } from '../../src-main/network/training/step.ts';
import { flatTraining } from '../../src-main/pricing/sdbs/european/training.ts';
import { Trainer } from '../../src-main/pricing/sdbs/trainer.ts';
import { payoff } from '../../src-shared/finance/payoff.ts';
import { CONTRACTS, exchange, problemOf, train } from './support.ts';

const problem = CONTRACTS['spread put'];
const loss = { timeSteps: 6, pdeWeight: 0.7, terminalWeight: 3 };
const architecture = { sizes: [4, 6, 5, 1], activation: 'softplus' };
const parameters = initialWeights(architecture.sizes, 1, 4);

/** The three sums as the paper writes them, with the network's full Hessian. */
function textbookTerms(form, random) {
  const { market, option } = problem;
  const network = { problem, form, ...architecture, models: [[...parameters]] };
  const factors = diffusionMatrix(market);
  const dt = option.maturity / loss.timeSteps;
  const terms = [0, 0, 0];
  let spots = market.spots;
  let predicted;
  for (let k = 0; k <= loss.timeSteps; k++) {
    const u = quote(network, { spots, time: Math.min(k * dt, option.maturity - 1e-12) });
    let generator = u.theta;
    spots.forEach((spot, i) => {
      generator += (market.rate - market.dividends[i]) * spot * u.delta[i];
      spots.forEach((other, j) => {
        generator += 0.5 * spot * other * dot(factors[i], factors[j]) * u.crossGamma[i][j];
      });
    });
    if (k > 0) {
      terms[0] += (predicted - u.price) ** 2;
      terms[1] += loss.pdeWeight * (generator - market.rate * u.price) ** 2;
    }
    if (k === loss.timeSteps) {
      terms[2] = loss.terminalWeight * (u.price - payoff(option, spots)) ** 2;
    }
    const normals = spots.map(() => random.normal());
    const shocks = factors.map((row) => Math.sqrt(dt) * dot(row, normals));
    const moves = spots.map((spot, i) => spot * shocks[i]);
    predicted = u.price + generator * dt + dot(u.delta, moves);
    spots = spots.map((spot, i) => {
      const drift = market.rate - market.dividends[i] - market.vols[i] ** 2 / 2;
      return spot * Math.exp(drift * dt + shocks[i]);
    });
  }
  return terms;
}

function stepOf(form, paths, sliceFloats) {
  const engine = Object.assign(new NativeEngine(architecture, 1), { sliceFloats });
  const recipe = paperRecipe(problem, formFor(problem, form), loss, 11);
  return new Step(recipe, engine, architecture, paths).run(parameters, 3);
}

test.each(['raw', 'standardized'])('with %s inputs the loss is that of the paper', async (form) => {
  const paths = [0, 1, 2].map((path) => textbookTerms(form, new Random(11, 3, path)));
  const { terms } = await stepOf(form, 3, 1 << 20);
  terms.forEach((term, k) => {
    expect((3 * term) / (paths[0][k] + paths[1][k] + paths[2][k])).toBeCloseTo(1, 4);
  });
});

test('single steps have the mean loss of whole paths', async () => {
  const size = { batch: 2 ** 14, terminalPoints: 2 ** 15 };
  const onSteps = paperStepsLoss(
    problem,
    formFor(problem, 'standardized'),
    { ...loss, ...size },
    5,
  );
  const engine = new NativeEngine(architecture, 1);
  const { terms } = await new Step(onSteps, engine, architecture, size.batch).run(parameters, 0);
  const onPaths = await stepOf('standardized', 50_000, 1 << 20);
  terms.forEach((term, k) => expect(Math.abs(term / onPaths.terms[k] - 1)).toBeLessThan(0.04));
});

test.each([paperRecipe, paperStepsLoss])(
  'on many assets, factored jets give the loss of whole ones (%#)',
  async (recipe) => {
    const each = (value) => Array.from({ length: 9 }, (_, i) => value(i));
    const wide = problemOf(
      { rate: 0.03, spots: each((i) => 90 + i), vols: each((i) => 0.2 + i / 50), correlation: 0.3 },
      { type: 'basket', weights: each(() => 1 / 9), strike: 95 },
    );
    const shape = { ...architecture, sizes: [10, 6, 5, 1] };
    const settings = { ...loss, batch: 8, terminalPoints: 16 };
    const sampled = recipe(wide, formFor(wide, 'standardized'), settings, 3);
    expect(sampled.loadings).toHaveLength(90);
    const engine = new NativeEngine(shape, 1);
    const sumsOf = (one) =>
      new Step(one, engine, shape, 8).run(initialWeights(shape.sizes, 1, 4), 0);
    const [factored, whole] = [
      await sumsOf(sampled),
      await sumsOf({ ...sampled, loadings: undefined }),
    ];
    engine.dispose();
    for (const key of ['terms', 'gradient']) {
      const gaps = whole[key].map((value, k) => value - factored[key][k]);
      expect(Math.hypot(...gaps) / Math.hypot(...whole[key])).toBeLessThan(1e-5);
    }
  },
);

test('slicing an epoch changes neither its loss nor its gradient', async () => {
  const whole = await stepOf('raw', 11, 1 << 20);
  const sliced = await stepOf('raw', 11, 500);
  const size = Math.hypot(...whole.gradient);
  whole.terms.forEach((term, k) => expect(sliced.terms[k] / term).toBeCloseTo(1, 10));
  whole.gradient.forEach((slope, k) =>
    expect(sliced.gradient[k] / size).toBeCloseTo(slope / size, 6),
  );
});

test('the defaults are those of the paper, but for the budget', () => {
  expect(planFor(exchange, { recipe: 'paper' })).toMatchObject({
    timeSteps: 200,
    hidden: [35, 35, 35, 35],
    activation: 'softplus',
    pdeWeight: 1,
    terminalWeight: 10,
    optimizer: 'adam',
    learningRate: 1e-3,
    standardize: false,
    estimateSteps: 1000,
  });
});

const small = { recipe: 'paper', epochs: 40, batch: 4, timeSteps: 5, hidden: [6] };

async function trainByEpoch(settings) {
  const plan = planFor(exchange, { ...small, ...settings });
  const training = flatTraining(exchange, formFor(exchange, 'raw'), plan, 1);
  const trainer = new Trainer(training, plan.optimizer);
  const engine = new NativeEngine(training.architecture, 1);
  const seen = [];
  for (let epoch = 1; epoch <= plan.epochs; epoch++) {
    const weights = training.weights().slice();
    seen.push({ weights, ...(await trainer.runEpoch(engine, epoch)) });
  }
  return { kept: training.weights(), seen, lowest: seen.toSorted((a, b) => a.total - b.total)[0] };
}

test("at the paper's batch, training ends on the weights that gave the lowest loss", async () => {
  const { kept, lowest } = await trainByEpoch({ batch: 10_000, timeSteps: 1, learningRate: 0.05 });
  expect(lowest.epoch).toBeLessThan(small.epochs);
  expect(kept).toEqual(lowest.weights);
});

test('one lucky small batch does not decide the weights', async () => {
  const { kept, seen, lowest } = await trainByEpoch({ epochs: 400 });
  const chosen = seen.find(({ weights }) => weights.every((weight, k) => weight === kept[k]));
  expect(chosen.epoch).toBeGreaterThan(lowest.epoch);
});

test('the estimation pass moves the price a little, and the stored network follows it', async () => {
  const without = await train(exchange, { ...small, estimateSteps: 0 });
  const { valuation, network } = await train(exchange, { ...small, estimateSteps: 50 });
  const move = Math.abs(valuation.price - without.valuation.price);
  expect(move).toBeGreaterThan(0);
  expect(move).toBeLessThan(1e-2);
  expect(Math.abs(quote(network, { spots: [60, 60] }).price - valuation.price)).toBeLessThan(
    move / 100,
  );
});

test('SOAP with standardised inputs learns the price in a few hundred epochs', async () => {
  const settings = { optimizer: 'soap', standardize: true, epochs: 400, batch: 16, timeSteps: 20 };
  const { valuation } = await train(exchange, { recipe: 'paper', ...settings });
  expect(Math.abs(valuation.price / 8.777591 - 1)).toBeLessThan(2e-2);
});
