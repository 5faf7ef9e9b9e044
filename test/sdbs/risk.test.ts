import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { quote, quoteBatch } from '../../src-main/pricing/sdbs/pricer.ts';
import { FLAT_MEASURES } from '../../src-shared/finance/measures.ts';
import { ALL, expectMeasures } from '../pricing/early-exercise-support.ts';
import { CONTRACTS, listOf, problemOf, reference, train, two } from './support.ts';

const SHORT = { epochs: 400, hidden: [12, 12], correctionSamples: 16384 };

test('a network gives every measure, within its errors and with its other digits unchanged', async () => {
  const problem = CONTRACTS['spread put'];
  const { valuation } = await train(problem, SHORT, ALL);
  const truth = await reference(problem, FLAT_MEASURES);
  expectMeasures(valuation, truth, 3e-2, FLAT_MEASURES);
  for (const name of FLAT_MEASURES) {
    const { corrected } = valuation;
    const [found, errors, expected] = [corrected, corrected.stderr, truth].map((it) =>
      [it[name]].flat(2),
    );
    found.forEach((value, k) =>
      expect(Math.abs(value - expected[k]), name).toBeLessThanOrEqual(4.5 * errors[k]),
    );
  }
  expect(listOf((await train(problem, SHORT)).valuation.corrected)).toEqual(
    listOf(valuation.corrected),
  );
});

test('a stored network answers by the real spots, for the notional, at a later time', async () => {
  const terms = { type: 'worst-of', right: 'put', strike: 0.9, fixings: [110, 95], notional: 5e4 };
  const { network } = await train(problemOf(two, terms), { ...SHORT, correctionSamples: 0 });
  const stored = parseNetwork(JSON.parse(JSON.stringify(network)));
  const spots = [104, 99];
  const truth = await reference(
    problemOf({ ...two, spots }, { ...terms, maturity: 1 }),
    FLAT_MEASURES,
  );
  const answer = quote(stored, { spots, time: 0.5, measures: 'all', errorBar: true });
  expect(stored.version).toBe(2);
  expectMeasures(answer.corrected, truth, 3e-3, ['price', 'delta', ...FLAT_MEASURES]);
  const batch = quoteBatch(stored, { spots: [spots], times: [0.5], allGreeks: true });
  expect(batch.gamma[0][1]).toBeCloseTo(answer.gamma[1], 9);
});

test('a released network gives its risk with no retraining', async () => {
  const file = JSON.parse(readFileSync(new URL('networks-v1.json', import.meta.url), 'utf8'));
  const network = file.find((it) => it.file.form === 'tuned').file;
  const { problem } = parseNetwork(network);
  const answer = quote(network, { spots: problem.market.spots, measures: 'all', errorBar: true });
  expectMeasures(answer.corrected, await reference(problem, FLAT_MEASURES), 1e-2, FLAT_MEASURES);
});
