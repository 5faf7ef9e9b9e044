import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/math/random.ts';
import { frameAlong } from '../../src-main/pricing/sdbs/evaluation/greeks.ts';
import { rainbowFamilyForm } from '../../src-main/pricing/sdbs/forms/rainbow-family.ts';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { quote } from '../../src-main/pricing/sdbs/pricer.ts';
import { payoff } from '../../src-shared/finance/payoff.ts';
import { intervalOf } from '../../src-shared/finance/results.ts';
import { bermudan } from '../dated/support.ts';
import { problemOf, reference, three, train } from './support.ts';

const TERMS = ['best-of', 'worst-of'].flatMap((type) =>
  ['call', 'put'].map((right) => ({ type, right })),
);

/** The jets of the base, the envelope and each input. */
function jetsAt(form, frame, time, x) {
  const channels = frame.directions + 2;
  const jets = form.inFrame(frame);
  const inputs = new Float64Array(form.inputCount * channels).fill(NaN);
  jets.visit(time, Float64Array.from(x), inputs, 0);
  const each = Array.from({ length: form.inputCount }, (_, k) =>
    inputs.subarray(k * channels, (k + 1) * channels),
  );
  return [jets.base, jets.envelope, ...each];
}

test.each(TERMS)(
  "a $type $right's family starts near the price, and ends at the payoff",
  async (terms) => {
    const still = frameAlong(3, [], 0);
    for (const strike of [-10, 0, 70, 100, 140]) {
      const problem = problemOf(three, { ...terms, strike });
      const form = rainbowFamilyForm(problem);
      const [[today], ...rest] = jetsAt(form, still, 0, [0, 0, 0]);
      expect(Math.abs(today - (await reference(problem)).price)).toBeLessThan(0.6);
      expect(rest.every(([value]) => Number.isFinite(value))).toBe(true);
      const [[last], [room]] = jetsAt(form, still, 1.5 - 1e-12, [0, 0, 0]);
      expect(last).toBeCloseTo(payoff(problem.option, three.spots), 6);
      expect(Math.abs(room)).toBeLessThan(1e-6);
    }
  },
);

test.each(TERMS)(
  "a $type $right's training jets are those of using up any covariance",
  async (terms) => {
    const problem = problemOf(three, { ...terms, strike: 95 });
    const { vols, correlation } = problem.market;
    const agrees = (seed) => {
      const random = new Random(seed);
      const loadings = vols.map(() => 0.2 * random.normal());
      const x = vols.map(() => 0.2 * random.normal());
      const form = rainbowFamilyForm(problem, true);
      const market = { ...form.market, rate: 0, dividends: [0, 0, 0] };
      /** The values after `years` of that diffusion's covariance have gone, and a `move` along it. */
      const values = (years, move) => {
        const entry = (i, k) =>
          correlation[i][k] * vols[i] * vols[k] - (years / 1.5) * loadings[i] * loadings[k];
        const left = vols.map((_, i) => Math.sqrt(entry(i, i)));
        const moved = left.map((a, i) => left.map((b, k) => entry(i, k) / (a * b)));
        form.market = { ...market, vols: left, correlation: moved };
        return jetsAt(
          form,
          frameAlong(3, [], 0),
          0,
          x.map((it, i) => it + move * loadings[i]),
        ).map(([it]) => it);
      };
      const h = 1e-4;
      const [later, earlier, up, down] = [
        values(h, 0),
        values(-h, 0),
        values(0, 10 * h),
        values(0, -10 * h),
      ];
      form.market = market;
      const frame = {
        directions: 1,
        loadings: Float64Array.from(loadings),
        drift: new Float64Array(3),
        clock: 1,
      };
      jetsAt(form, frame, 0, x).forEach(([value, , generator], k) => {
        const wanted =
          (later[k] - earlier[k]) / (2 * h) + (up[k] - 2 * value + down[k]) / (200 * h * h);
        expect(Math.abs(generator - wanted) / (1 + Math.abs(wanted))).toBeLessThan(1e-4);
      });
    };
    await fc.assert(fc.property(fc.nat(), agrees), { seed: 5, numRuns: 8 });
  },
);

test.each([
  { type: 'worst-of', right: 'call', strike: 90 },
  { type: 'best-of', right: 'put', strike: 115 },
])(
  'a Bermudan $type $right holds the price of a grid, and is stored in its own form',
  async (terms) => {
    const problem = bermudan(terms);
    const { valuation, network } = await train(problem, { epochs: 700, correctionSamples: 4096 });
    const truth = await reference(problem);
    const { from, to } = intervalOf(valuation.bounds);
    expect(Math.abs(truth.price - (from + to) / 2)).toBeLessThan(0.75 * (to - from));
    expect(to - from).toBeLessThan(5e-3 * truth.price);
    const stored = parseNetwork(JSON.parse(JSON.stringify(network)));
    expect(stored).toMatchObject({ form: 'dated-tie', version: 3 });
    expect(quote(stored, { spots: problem.market.spots }).price).toBeCloseTo(valuation.price, 10);
  },
);
