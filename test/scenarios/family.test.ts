import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawnScenarios } from '../../bench/family-cases.ts';
import { Random } from '../../src-main/math/random.ts';
import { MarketSampler } from '../../src-main/pricing/sdbs/family/market-sampler.ts';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { ScenarioPricer } from '../../src-main/scenarios/pricer.ts';
import { checkCorrelation, uniformCorrelation } from '../../src-shared/finance/correlation.ts';
import { payoff } from '../../src-shared/finance/payoff.ts';
import { CONTRACTS, problemOf, three, train, two } from '../sdbs/support.ts';
import { numbersOf, truthIn } from './support.ts';

const ranges = { spot: 0.3, vol: 0.5, correlation: 0.25 };
const untrained = { ranges, epochs: 3, batch: 16, hidden: [6, 6], correctionSamples: 0 };
const six = {
  rate: 0.02,
  spots: [90, 95, 100, 105, 110, 99],
  vols: [0.2, 0.25, 0.3, 0.2, 0.35, 0.15],
  correlation: 0.3,
};

describe.each(
  Object.entries({
    ...CONTRACTS,
    'worst of three': problemOf(three, { type: 'worst-of', strike: 80 }),
    'best of six, with no strike': problemOf(six, { type: 'best-of', strike: 0 }),
    'basket of six': problemOf(six, { type: 'basket', weights: [1, 1, 1, 1, 1, 0], strike: 500 }),
  }),
)('whatever its weights, a family for the %s', async (_, problem) => {
  const pricer = new ScenarioPricer((await train(problem, untrained)).network);
  const { spots, vols } = problem.market;

  test('has Greeks that are the slopes of its prices', () => {
    const here = { spots, vols, time: 0.3, rate: 0.07 };
    const priceAt = (change) =>
      pricer.quoteMany([{ ...here, ...change }], { measures: [] })[0].price;
    const [quote] = pricer.quoteMany([here], { measures: 'all' });
    const slope = (at, h) => (priceAt(at(h)) - priceAt(at(-h))) / (2 * h);
    spots.forEach((spot, i) => {
      const bySpot = (h) => ({ spots: spots.with(i, spot + h) });
      const curvature = (priceAt(bySpot(0.02)) - 2 * quote.price + priceAt(bySpot(-0.02))) / 4e-4;
      expect(quote.delta[i]).toBeCloseTo(slope(bySpot, 1e-3), 7);
      expect(quote.gamma[i]).toBeCloseTo(curvature, 6);
      expect(quote.vega[i]).toBeCloseTo(
        slope((h) => ({ vols: vols.with(i, vols[i] + h) }), 1e-6),
        5,
      );
    });
    expect(quote.theta).toBeCloseTo(
      slope((h) => ({ time: 0.3 + h }), 1e-5),
      6,
    );
    const single = numbersOf(pricer.quoteOne(here, { measures: 'all' }));
    expect(numbersOf(quote)).toEqual(single.map((value) => expect.closeTo(value, 8)));
  });

  test('ends at the payoff', () => {
    const [{ price }] = pricer.quoteMany([{ time: problem.option.maturity - 1e-12 }]);
    expect(price).toBeCloseTo(payoff(problem.option, spots), 3);
  });
});

describe('a trained family', async () => {
  const terms = {
    type: 'basket',
    weights: [0.5, 0.5],
    strike: 1,
    fixings: [100, 100],
    notional: 1000,
  };
  const problem = problemOf(two, terms);
  const settings = { ranges, epochs: 400, batch: 96, hidden: [14, 14], correctionSamples: 2 ** 13 };
  const { network, valuation } = await train(problem, settings, { measures: ['vega'] });
  const pricer = new ScenarioPricer(parseNetwork(JSON.parse(JSON.stringify(network))));

  test('is close to quadrature over its ranges, and states about the error that it has', async () => {
    const scenarios = drawnScenarios(problem, ranges, 40).map((scenario, p) => ({
      ...scenario,
      strike: 0.8 + p / 100,
    }));
    const quotes = pricer.quoteMany(scenarios);
    let squares = 0;
    for (const [p, scenario] of scenarios.entries()) {
      const truth = await truthIn(problem, scenario, ['vega']);
      squares += ((quotes[p].price - truth.price) / 1000) ** 2;
      expect(Math.abs(quotes[p].vega[0] - truth.vega[0])).toBeLessThan(4);
      expect(quotes[p].outside).toBe(false);
    }
    const rms = Math.sqrt(squares / scenarios.length);
    expect(rms).toBeLessThan(1e-4);
    expect(Math.abs(Math.log(pricer.scope.error.rms / rms))).toBeLessThan(Math.log(3));
    expect(valuation.familyError).toEqual(network.error);
    expect(network).toMatchObject({ version: 2, form: 'family', ranges });
    expect(pricer.quoteMany([{}])[0].vega[1]).toBeCloseTo(valuation.vega[1], 9);
  });

  test('checks a scenario in its own market, even outside the ranges', async () => {
    const scenario = { vols: [0.6, 0.1], correlation: -0.3, rate: 0.01, strike: 0.9, time: 0.2 };
    const { corrected, outside, warnings } = pricer.quoteOne(scenario, {
      errorBar: true,
      measures: 'all',
    });
    const [truth, errors] = [await truthIn(problem, scenario, 'all'), corrected.stderr].map(
      numbersOf,
    );
    numbersOf(corrected).forEach((value, k) => {
      expect(Math.abs(value - truth[k])).toBeLessThanOrEqual(6 * errors[k]);
    });
    expect([outside, warnings[0]]).toEqual([true, expect.stringContaining('outside')]);
  });

  test.each([
    [{ spots: [130, 73.5], vols: [0.45, 0.1], correlation: 0.65 }, false],
    [{ rate: 0.2, strike: 2, time: 1.4, dividends: [0.2, 0.2] }, false],
    [{ spots: [131, 105] }, true],
    [{ vols: [0.3, 0.09] }, true],
    [{ correlation: 0.66 }, true],
    [{ dividends: [0.6, 0] }, true],
  ])('marks %j as outside: %s', (scenario, outside) => {
    expect(pricer.quoteMany([scenario])[0].outside).toBe(outside);
  });
});

test('a family resumes from any checkpoint to the same digits', async () => {
  const settings = { ...untrained, correctionSamples: 32 };
  const snapshots = [];
  const progress = async (_, snapshot) => void snapshots.push(JSON.stringify(snapshot()));
  const whole = await train(CONTRACTS['single put'], settings, { progress });
  for (const snapshot of [snapshots[1], snapshots.at(-20)]) {
    expect(
      await train(CONTRACTS['single put'], settings, { checkpoint: JSON.parse(snapshot) }),
    ).toEqual(whole);
  }
});

test('markets are drawn within the ranges, with correlations that are possible', async () => {
  const property = fc.property(
    fc.double({ min: -0.2, max: 1, noNaN: true }),
    fc.nat(),
    (rho, seed) => {
      const correlation = uniformCorrelation(rho, 6);
      const sampler = new MarketSampler(
        { ...six, dividends: [], correlation },
        { ...ranges, correlation: 0.6 },
      );
      sampler.draw(new Random(seed));
      expect(checkCorrelation(sampler.correlation, 6)).toBeUndefined();
      const moves = sampler.correlation.flatMap((row, i) =>
        row.map((it, k) => it - correlation[i][k]),
      );
      expect(Math.max(...moves.map(Math.abs))).toBeLessThanOrEqual(0.6 + 1e-12);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['no vol', { ...two, vols: [0, 0] }],
  ['one still asset', { ...two, vols: [0, 0.2] }],
  ['twin assets', { ...two, vols: [0.2, 0.2], correlation: 1 }],
])('a family trains and quotes in a market with %s', async (_, market) => {
  for (const option of [{ type: 'exchange' }, { type: 'best-of', strike: 90 }]) {
    const problem = problemOf(market, option);
    const { network } = await train(problem, untrained);
    const [{ price }] = new ScenarioPricer(network).quoteMany([{}], { measures: 'all' });
    expect(Math.abs(price - (await truthIn(problem, {}, [])).price)).toBeLessThan(1);
  }
});

test("the paper's recipe takes no ranges", async () => {
  await expect(train(CONTRACTS.geometric, { ranges, recipe: 'paper' })).rejects.toThrow(
    'ranges: needs the tuned recipe',
  );
});
