import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { INDEX_SKEW, ssviSurface, ssviVol } from '../../bench/quoted-markets.ts';
import { impliedDeviation } from '../../src-main/models/black.ts';
import { cachedFit, FitExchange } from '../../src-main/models/local-vol/fit-cache.ts';
import { fitSmiles, pullBackOf } from '../../src-main/models/local-vol/fit.ts';
import { fitOf } from '../../src-main/models/local-vol/quoted-surface.ts';
import { price } from '../../src-main/pricing/price.ts';
import { describeFit } from '../../src-main/quotes/fit-view.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { discountAt, forwardAt } from '../../src-shared/finance/curves.ts';
import { marketInUnits } from '../../src-shared/finance/market.ts';

const CALL = { type: 'basket', strike: 100, maturity: 1 };
const marketOf = (market) =>
  parseProblem({ market: { rate: 0, spots: [100], ...market }, option: CALL }).market;
const published = JSON.parse(
  readFileSync(new URL('published-surface.json', import.meta.url), 'utf8'),
);
const between = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);

test('matches any clean surface within 1 basis point RMS, and 5 at worst', async () => {
  const shape = fc.record({
    vol: between(0.07, 0.8),
    rho: between(-0.9, 0.3),
    eta: between(0.3, 1.05),
    gamma: between(0.3, 0.5),
  });
  const times = fc.constantFrom([1 / 52, 1 / 26, 1 / 12], [0.25, 1, 3], [10]);
  const moneyness = fc.constantFrom(
    [0.6, 0.8, 1, 1.2],
    [0.5, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.3, 2],
  );
  await fc.assert(
    fc.property(shape, times, moneyness, (shape, times, moneyness) => {
      const vols = times.map((time) =>
        moneyness.map((share) => ssviVol(shape, Math.log(share), time)),
      );
      const { rms, worst } = fitOf(marketOf({ vols: [{ times, moneyness, vols }] }), 0);
      expect([rms < 1e-4, worst < 5e-4]).toEqual([true, true]);
    }),
    // A wing with one far quote, of which the expiries before it say nothing.
    {
      seed: 1,
      numRuns: 12,
      examples: [
        [{ vol: 0.12, rho: -0.2, eta: 0.85, gamma: 0.45 }, [1 / 52, 1 / 26], [0.8, 1, 1.2]],
      ],
    },
  );
});

test('finds a flat local vol under flat quotes', () => {
  const vols = [
    { times: [0.1, 2], moneyness: [0.8, 1, 1.2], vols: [0, 1].map(() => [0.3, 0.3, 0.3]) },
  ];
  const { smiles } = describeFit(marketOf({ vols }), 0);
  for (const vol of smiles.flatMap(({ localVol }) => localVol.vols))
    expect(vol).toBeCloseTo(0.3, 4);
});

test.each([
  [0.02],
  [
    {
      yield: 0.005,
      cash: [
        { time: 0.4, amount: 3 },
        { time: 1.4, amount: 3 },
      ],
    },
  ],
])('the grid gives back the quoted vols, with the dividends %j', async (dividends) => {
  const surface = ssviSurface(INDEX_SKEW, 100, 0.01, [1, 2]);
  const market = marketOf({ rate: 0.03, dividends: [dividends], vols: [surface] });
  for (const [row, column] of [
    [0, 4],
    [0, 14],
    [1, 11],
  ]) {
    const [maturity, strike] = [surface.times[row], surface.strikes[row][column]];
    const forward = forwardAt(market, 0, maturity);
    const option = { ...CALL, maturity, strike, right: strike < forward ? 'put' : 'call' };
    const { valuation } = await price({
      problem: parseProblem({ market, option }),
      settings: { method: 'fdm' },
    });
    const value = valuation.price / discountAt(market, maturity) / Math.sqrt(forward * strike);
    const vol = impliedDeviation(Math.log(strike / forward), value) / Math.sqrt(maturity);
    expect(Math.abs(vol - surface.vols[row][column])).toBeLessThan(1e-4);
  }
});

test('fits the published table with no spike, and names its arbitrage on every price', async () => {
  const { rms, smiles, unmatched } = describeFit(marketOf(published.market), 0);
  expect(rms).toBeLessThan(5e-4);
  expect(unmatched[0]).toMatchObject({ time: 4.778, strike: 1829.1502 });
  const local = smiles.flatMap(({ localVol }) => localVol.vols);
  expect([Math.min(...local) > 0.1, Math.max(...local) < 0.6]).toEqual([true, true]);

  const problem = parseProblem({
    market: published.market,
    option: { ...CALL, strike: 2800, maturity: 0.2 },
  });
  for (const settings of [{ method: 'fdm' }, { method: 'mc', paths: 1024 }]) {
    const { valuation } = await price({ problem, settings });
    expect(valuation.warnings.join()).toMatch(/cannot match .* strike 1829.15 at 4.778 years/);
  }
});

test('total variance that falls is named, and the local vol keeps to its floor', () => {
  const vols = [
    {
      times: [1, 1.1, 2],
      moneyness: [0.9, 1, 1.1],
      vols: [0.3, 0.25, 0.3].map((vol) => [vol, vol, vol]),
    },
  ];
  const { unmatched, smiles } = describeFit(marketOf({ vols }), 0);
  expect(unmatched.map(({ time }) => time)).toEqual([1.1, 1.1, 1.1]);
  expect(Math.min(...smiles[1].localVol.vols)).toBeGreaterThan(0.03);
});

test.each([10, 0.1])('a vol that is typed %d times over is named, and moves no other', (factor) => {
  const surface = ssviSurface(INDEX_SKEW, 100, 0, [0.5, 1]);
  surface.vols[0][9] *= factor;
  const { unmatched } = fitOf(marketOf({ vols: [surface] }), 0);
  expect(unmatched).toMatchObject([{ row: 0, column: 9 }]);
});

test('one surface is fitted once, in any unit of money', () => {
  const market = marketOf({ vols: [ssviSurface(INDEX_SKEW, 100, 0, [1])] });
  expect(fitOf(marketInUnits(market, [8]), 0).smiles).toBe(
    fitOf(structuredClone(market), 0).smiles,
  );
});

test('a fit passes to another process once, and never back', () => {
  const [parent, sibling] = [new FitExchange(), new FitExchange()];
  for (const exchange of [parent, sibling]) exchange.news();
  const { smiles } = fitOf(marketOf({ vols: [ssviSurface(INDEX_SKEW, 100, 0, [0.7])] }), 0);
  const [sent] = JSON.parse(JSON.stringify(parent.news()));
  expect(JSON.stringify(sent[1])).toBe(JSON.stringify(smiles));
  parent.receive([['from a job', sent[1]]]);
  expect(cachedFit('from a job', () => [])).toBe(sent[1]);
  expect([parent.news().length, sibling.news().length, sibling.news().length]).toEqual([0, 2, 0]);
});

test("the fit's adjoint agrees with a refit", () => {
  const smilesWith = (bump) =>
    [0.5, 1].map((expiry, k) => ({
      expiry,
      quotes: [-0.3, -0.15, 0, 0.1, 0.2].map((x, q) => ({
        x,
        spread: 0,
        vol: ssviVol(INDEX_SKEW, x, expiry) + (k === 0 && q === 1 ? bump : 0),
      })),
    }));
  const fitted = fitSmiles(smilesWith(0));
  const weights = fitted.flatMap(({ slice }, k) =>
    slice.logVols.map((_, knot) => k * Math.exp(-(((knot - 7) / 2) ** 2))),
  );
  const total = (smiles) =>
    smiles
      .flatMap(({ slice }) => slice.logVols)
      .reduce((sum, logVol, k) => sum + weights[k] * logVol, 0);
  const refit = (total(fitSmiles(smilesWith(1e-4))) - total(fitSmiles(smilesWith(-1e-4)))) / 2e-4;
  expect(pullBackOf(fitted)(weights)[0][1].vol / refit).toBeCloseTo(1, 1);
});
