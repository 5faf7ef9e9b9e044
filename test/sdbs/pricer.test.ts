import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { quote, quoteBatch } from '../../src-main/pricing/sdbs/pricer.ts';
import { CONTRACTS, listOf, reference, rErrors, scores, train } from './support.ts';

const problem = CONTRACTS['spread put'];
const settings = { epochs: 500, batch: 128, hidden: [12, 12], models: 2, correctionSamples: 0 };
const { valuation, network } = await train(problem, settings);
const elsewhere = { spots: [100, 110, 85], time: 0.6 };

test("at today's spots it repeats the run's own values", () => {
  const today = quote(network, { spots: problem.market.spots });
  listOf(valuation).forEach((value, k) => expect(listOf(today)[k]).toBeCloseTo(value, 12));
  expect(today.warnings).toEqual([]);
});

test('Greeks and cross gammas are the slopes of its prices', () => {
  const { spots, time } = elsewhere;
  const here = quote(network, elsewhere);
  const h = 1e-3;
  spots.forEach((spot, i) => {
    const [up, down] = [h, -h].map((move) =>
      quote(network, { spots: spots.with(i, spot + move), time }),
    );
    expect(here.delta[i]).toBeCloseTo((up.price - down.price) / (2 * h), 8);
    expect(here.gamma[i]).toBeCloseTo(here.crossGamma[i][i], 14);
    here.crossGamma[i].forEach((gamma, k) => {
      expect(gamma).toBeCloseTo((up.delta[k] - down.delta[k]) / (2 * h), 9);
    });
  });
  const [later, earlier] = [1e-5, -1e-5].map((move) =>
    quote(network, { spots, time: time + move }),
  );
  expect(here.theta).toBeCloseTo((later.price - earlier.price) / 2e-5, 7);
});

test('at another spot and time it is close, and its error bars cover the truth', async () => {
  const truth = await reference({
    market: { ...problem.market, spots: elsewhere.spots },
    option: { ...problem.option, maturity: problem.option.maturity - elsewhere.time },
  });
  const found = quote(network, { ...elsewhere, errorBar: true });
  expect(rErrors(found, truth)[0]).toBeLessThan(3e-3);
  expect(rErrors(found.corrected, truth)[0]).toBeLessThan(5e-5);
  expect(Math.max(...scores(found.corrected, truth))).toBeLessThan(4.5);
});

test('a batch agrees with single quotes across its slices, and marks points outside', () => {
  const spots = Array.from({ length: 5000 }, (_, p) => [95, 120, 80 + p / 5]);
  const times = spots.map((_, p) => (p % 100) / 100);
  const quick = quoteBatch(network, { spots, times });
  const full = quoteBatch(network, { spots, times, allGreeks: true });
  for (const p of [0, 2047, 2048, 4999]) {
    const single = quote(network, { spots: spots[p], time: times[p] });
    const found = [quick.price[p], ...quick.delta[p], ...full.gamma[p], full.theta[p]];
    listOf(single).forEach((value, k) => expect(found[k]).toBeCloseTo(value, 10));
    expect(quick.outside[p]).toBe(p > 0);
    expect(/outside/.test(single.warnings.join())).toBe(p > 0);
  }
  expect(quoteBatch(network, { spots: [], times: [0] }).price).toEqual([]);
});

test.each([
  [{ spots: [1, 2] }, /^spots: the network has 3 assets/],
  [{ spots: [1, -2, 3] }, /^spots\[1\]: must be/],
  [{ spots: [1, 2, 3], time: 1.5 }, /^time: .*maturity 1.5/],
  [{ spots: [1, 2, 3], time: -0.1 }, /^time:/],
  [{ spots: [1e300, 2, 3] }, /^spots: .*overflows/],
])('a bad request names its field, case %#', (request, message) => {
  expect(() => quote(network, request)).toThrow(message);
});

describe('weights files', () => {
  test('read back as they were written', () => {
    expect(parseNetwork(JSON.parse(JSON.stringify(network)))).toEqual(network);
  });

  test.each([
    [{ format: 'other' }, /^format:/],
    [{ version: 4 }, /^version: .*newer/],
    [{ sizes: [9, 12, 12, 1] }, /^sizes: must run from/],
    [{ models: [[1, 2]] }, /^models\[0\]: must list/],
    [{ models: [network.models[0].with(7, null)] }, /^models\[0\]\[7\]: must be a finite/],
    [{ problem: { ...problem, market: { ...problem.market, vols: [] } } }, /^problem.market.vols/],
  ])('name the field at fault, case %#', (change, message) => {
    expect(() => parseNetwork({ ...network, ...change })).toThrow(message);
  });

  // Never regenerate this file: it holds every form to what version 1 meant by it.
  const released = JSON.parse(readFileSync(new URL('networks-v1.json', import.meta.url), 'utf8'));
  test.each(released)(
    'of version 1 still give their prices: $name',
    ({ file, request, values }) => {
      const found = listOf(quote(parseNetwork(file), request));
      values.forEach((value, k) => expect(found[k]).toBeCloseTo(value, 10));
    },
  );
});
