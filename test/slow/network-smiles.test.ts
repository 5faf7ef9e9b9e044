import { expect, test } from 'vitest';
import { skewedMarket } from '../../bench/quoted-markets.ts';
import { price } from '../../src-main/pricing/price.ts';
import { quote } from '../../src-main/pricing/sdbs/pricer.ts';
import { plainContext } from '../../src-main/pricing/solver.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { RISK_FACTORS, shifted } from '../../src-shared/finance/risk-factors.ts';
import { note } from '../dated/support.ts';

const grid = async (problem, measures = []) =>
  (await price({ problem, settings: { method: 'fdm' }, measures })).valuation;
const oneSkew = (variant) => ({ ...skewedMarket(1, variant), correlation: undefined });
const vanilla = (market, terms) =>
  parseProblem({ market, option: { type: 'basket', weights: [1], maturity: 1, ...terms } });

test('the stated errors hold on short trainings under drawn skews', async () => {
  const names = ['price', 'delta', 'gamma', 'vega', 'rho'];
  const scores = names.map(() => []);
  for (let seed = 1; seed <= 18; seed++) {
    const market = seed % 6 === 0 ? skewedMarket(2, seed) : oneSkew(seed);
    const terms = { strike: 80 + 2 * seed, right: seed % 2 ? 'put' : 'call' };
    const problem =
      seed % 3 === 0
        ? note({ issuerCall: seed % 2 === 1 }, market)
        : vanilla(market, { ...terms, ...(seed % 3 === 1 && { exercise: { every: 0.25 } }) });
    const measures = ['vega', 'rho'];
    const settings = { method: 'sdbs', epochs: 600, correctionSamples: 8192 };
    const { valuation } = await price({ problem, settings, measures }, plainContext(seed));
    const truth = await grid(problem, measures);
    names.forEach((name, k) => {
      const [found, error, exact, accuracy] = [
        valuation.corrected,
        valuation.corrected.stderr,
        truth,
        truth.accuracy,
      ].map((one) => [one[name]].flat()[0]);
      scores[k].push(Math.abs(found - exact) / Math.hypot(error, accuracy));
    });
  }
  names.forEach((name, k) => {
    expect(scores[k].filter((it) => it < 2).length, name).toBeGreaterThanOrEqual(15);
    expect(Math.max(...scores[k]), name).toBeLessThan(4.5);
  });
});

test('a family follows a parallel move of its surface', async () => {
  const problem = vanilla(oneSkew(3), { strike: 90, right: 'put' });
  const settings = { method: 'sdbs', epochs: 2500, correctionSamples: 2048, ranges: { vol: 0.2 } };
  const { network } = await price({ problem, settings });
  const { market } = network.problem;
  for (const share of [-0.17, 0.11]) {
    const move = share * market.vols[0];
    const moved = { ...problem, market: shifted(problem.market, RISK_FACTORS.vol, move) };
    const truth = await grid(moved, ['vega']);
    const standIn = { ...network.problem, market: { ...market, vols: [market.vols[0] + move] } };
    const answer = quote(network, { spots: [100], measures: ['vega'], effort: 0.01 }, standIn);
    expect(Math.abs(answer.price - truth.price)).toBeLessThan(0.02);
    expect(Math.abs(answer.vega[0] / truth.vega[0] - 1)).toBeLessThan(0.02);
  }
});

test('an American call under a skew is exercised before its cash dividends', async () => {
  const cash = [0.35, 1].map((time) => ({ time, amount: 4 }));
  const market = { ...oneSkew(5), dividends: [{ yield: 0, cash }] };
  const problem = vanilla(market, { strike: 95, exercise: 'american' });
  const settings = { method: 'sdbs', epochs: 6000, correctionSamples: 2048 };
  const { corrected, earlyExercisePremium } = (await price({ problem, settings })).valuation;
  const truth = await grid(problem);
  expect(Math.abs(corrected.price - truth.price)).toBeLessThan(4 * corrected.stderr.price);
  expect(corrected.stderr.price).toBeLessThan(3e-3 * truth.price);
  expect(earlyExercisePremium).toBeGreaterThan(1);
});

test.each(['tuned', 'paper'])('a resumed %s training ends on the same digits', async (recipe) => {
  const problem = vanilla(oneSkew(1), { strike: 100 });
  const settings = { method: 'sdbs', recipe, epochs: 40, timeSteps: 8, correctionSamples: 256 };
  const request = { problem, settings, measures: ['vega'] };
  const snapshots = [];
  const progress = async (_, snapshot) => snapshot && snapshots.push(JSON.stringify(snapshot()));
  const whole = await price(request, { ...plainContext(), progress });
  for (const at of [20, 41, -5]) {
    const checkpoint = JSON.parse(snapshots.at(at));
    expect(await price(request, { ...plainContext(1, 2), checkpoint })).toEqual(whole);
  }
});
