import { expect, test } from 'vitest';
import { Random } from '../../src-main/math/random.ts';
import { PeriodNetworks, formsFor } from '../../src-main/pricing/sdbs/dated/period-networks.ts';
import { stepsByPeriod } from '../../src-main/pricing/sdbs/dated/training/step-shares.ts';
import { Evaluator } from '../../src-main/pricing/sdbs/evaluation/evaluator.ts';
import { unitProblem } from '../../src-shared/finance/unit-problem.ts';
import { three } from '../sdbs/support.ts';
import { bermudan, geometricPut, note } from './support.ts';

const CONTRACTS = {
  spread: bermudan({ type: 'basket', weights: [1, 0.3, -1], strike: 45, right: 'put' }, three),
  geometric: geometricPut,
  'best-of call': bermudan({ type: 'best-of', strike: 110 }, three),
  'worst-of put': bermudan({ type: 'worst-of', strike: 90, right: 'put' }, three),
  'worst-of call': bermudan({ type: 'worst-of', strike: 80 }, three),
  note: note({ knockInObserved: 'observations' }, three),
  'note with its coupon barrier above its call': note({ couponBarrier: 1.05 }, three),
};

// The bounds hold for any weights only if these jets are the true derivatives.
test.each(Object.entries(CONTRACTS))('the jets of a %s match finite differences', (name, terms) => {
  const problem = unitProblem(terms);
  const subject = { problem, form: name === 'worst-of call' ? 'dated-tie' : 'dated' };
  const architecture = { sizes: [formsFor(subject).inputCount, 6, 1], activation: 'tanh' };
  const networks = new PeriodNetworks(subject, architecture);
  const evaluator = new Evaluator(architecture, 1);
  const random = new Random(4);
  networks.numbers.forEach((_, k) => (networks.numbers[k] = 0.3 * random.normal()));
  const { directions, loadings, drift } = networks.frame;
  const h = 1e-4;
  for (const { index, start, end } of networks.periods) {
    const time = start + 0.6 * (end - start);
    const point = Array.from(drift, () => 0.1 * random.normal() - 0.05);
    const jets = (frame, later, move) =>
      networks.jets(evaluator, index, frame, 1, (_, x) => {
        x.set(point.map((entry, i) => entry + move(i)));
        networks.writeState(x, { missedCoupons: 1, knockedIn: false });
        return time + later;
      });
    const value = (later, move) => jets(networks.valueFrame, later, move)[0];
    const here = value(0, () => 0);
    const expected = [here];
    let generator = (value(h, (i) => h * drift[i]) - value(-h, (i) => -h * drift[i])) / (2 * h);
    for (let j = 0; j < directions; j++) {
      const [up, down] = [h, -h].map((step) =>
        value(0, (i) => step * loadings[i * directions + j]),
      );
      expected.push((up - down) / (2 * h));
      generator += (up - 2 * here + down) / (2 * h * h);
    }
    const found = jets(networks.frame, 0, () => 0);
    [...expected, generator].forEach((entry, c) =>
      expect(Math.abs(found[c] - entry), `channel ${c}`).toBeLessThan(2e-5 * networks.forms.unit),
    );
    const reduced = jets(networks.residualFrame, 0, () => 0);
    expect(reduced.at(-1)).toBeCloseTo(found.at(-1), 9);
  }
  evaluator.dispose();
});

test.each([
  [1, 1],
  [9, 9],
  [1000, 2],
  [30_000, 500],
])('%i steps are all shared out among %i periods', (epochs, periods) => {
  for (const { option } of Object.values(CONTRACTS)) {
    const steps = stepsByPeriod(option, epochs, periods);
    expect(steps.reduce((a, b) => a + b)).toBe(epochs);
    expect(Math.min(...steps)).toBeGreaterThan(0);
  }
});
