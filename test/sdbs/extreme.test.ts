import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/math/random.ts';
import { sum } from '../../src-main/math/vectors.ts';
import { NormalExtreme } from '../../src-main/pricing/sdbs/forms/released/normal-extreme.ts';
import { plainContext } from '../../src-main/pricing/solver.ts';
import { europeanSdbs as sdbs } from '../../src-main/pricing/sdbs/european/solver.ts';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { quote } from '../../src-main/pricing/sdbs/pricer.ts';
import { alignedFrame } from '../../src-main/pricing/sdbs/sampling.ts';
import { problemOf, reference, rErrors, scores, three, train } from './support.ts';

const four = {
  rate: 0.03,
  spots: [95, 108, 100, 102],
  vols: [0.18, 0.4, 0.3, 0.25],
  dividends: [0.01, 0.03, 0, 0.02],
  correlation: 0.35,
};
const put = { type: 'worst-of', strike: 100, right: 'put' };
const brief = { epochs: 300, batch: 128, hidden: [14, 12], correctionSamples: 8192 };

test('the chances add up to 1, and the smoothed extreme lies beyond the true one', async () => {
  const holds = (seed, assets, side) => {
    const random = new Random(seed);
    const each = (value) => Array.from({ length: assets }, value);
    const market = {
      rate: 0,
      spots: each(() => 100),
      vols: each(() => random.uniform() ** 3),
      correlation: 0.9 * random.uniform(),
    };
    const problem = problemOf(market, put);
    const extreme = new NormalExtreme(problem.market, side, alignedFrame(problem));
    const spread = 10 ** (-4 * random.uniform());
    const x = Float64Array.from(each(() => spread * random.normal()));
    extreme.visit(10 ** (1 - 9 * random.uniform()), x);
    expect(sum(extreme.chances.map((jet) => jet[0]))).toBeCloseTo(1, 7);
    const leading = Math.max(...x.map((move) => side * (Math.log(100) + move)));
    expect(side * extreme.logLevel[0]).toBeGreaterThan(leading - 1e-13);
    const jets = [extreme.logLevel, extreme.tieDensity, ...extreme.chances];
    expect(jets.every((jet) => jet.every(Number.isFinite))).toBe(true);
  };
  const assets = fc.integer({ min: 2, max: 25 });
  await fc.assert(fc.property(fc.nat(), assets, fc.constantFrom(1, -1), holds), {
    seed: 3,
    numRuns: 300,
  });
});

test.each([
  ['a worst-of put', four, put],
  ['a best-of put', four, { ...put, type: 'best-of', strike: 130 }],
  ['a worst-of call with no strike', four, { type: 'worst-of', strike: 0 }],
  ['a best-of call with a negative strike', four, { type: 'best-of', strike: -20 }],
  ['a still asset', { ...four, vols: [0, 0.4, 0.3, 0.25] }, put],
  ['a singular correlation', { ...four, correlation: -1 / 3 }, put],
])(
  'a brief training comes close on %s, and its error bars cover the truth',
  async (_, ...terms) => {
    const problem = problemOf(...terms);
    const truth = await reference(problem);
    const { valuation, network } = await train(problem, brief);
    expect(network.form).toBe('extreme');
    expect(rErrors(valuation, truth)[0]).toBeLessThan(1e-2);
    expect(Math.max(...scores(valuation.corrected, truth))).toBeLessThan(4.5);
  },
);

test('its weights file is of version 2, and quotes what the run gave', async () => {
  const { valuation, network } = await train(problemOf(four, put), { ...brief, epochs: 20 });
  const stored = parseNetwork(JSON.parse(JSON.stringify(network)));
  expect(stored.version).toBe(2);
  expect(quote(stored, { spots: four.spots })).toMatchObject({
    price: valuation.price,
    delta: valuation.delta,
    warnings: [],
  });
});

test('two assets that move as one keep the pairwise form', async () => {
  const correlation = four.spots.map((_, i) =>
    four.spots.map((_, k) => (i === k || i + k === 1 ? 1 : 0.3)),
  );
  const twins = problemOf({ ...four, vols: [0.3, 0.3, 0.2, 0.25], correlation }, put);
  const { network } = await train(twins, { ...brief, epochs: 2, correctionSamples: 0 });
  expect(network).toMatchObject({ form: 'tuned', version: 1 });
});

test("the first release's unfinished rainbows are trained anew, and never mixed in", async () => {
  const settings = { ...brief, epochs: 5, correctionSamples: 256 };
  const ofThree = problemOf(three, put);
  let latest;
  const whole = await train(ofThree, settings, {
    progress: async (_, take) => void (latest = take?.() ?? latest),
  });
  const checkpoint = { done: 9000, arrays: latest.arrays.slice(0, -1) };
  expect(await train(ofThree, settings, { checkpoint })).toEqual(whole);

  const order = {
    problem: problemOf(four, put),
    settings: { method: 'sdbs', ...settings },
    measures: [],
  };
  const part = await sdbs.runPart(order, 0, plainContext());
  const released = { ...part, numbers: part.numbers.slice(8 * brief.hidden[0]) };
  expect(() => sdbs.combine(order, [released, part])).toThrow(/earlier version/);
});
