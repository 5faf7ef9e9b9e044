import { describe, expect, it } from 'vitest';
import { parseExperiment, parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { basket, clean, exchange, market, refusal } from './fixtures.ts';

const repeated = <T>(length: number, entry: T) => Array.from({ length }, () => entry);

describe('parseProblem', () => {
  it('fills in the defaults', () => {
    expect(parseProblem({ market, option: exchange })).toEqual({
      market: {
        ...market,
        dividends: [0, 0],
        correlation: [
          [1, 0.4],
          [0.4, 1],
        ],
      },
      option: { ...exchange, weights: [1, -1] },
    });
  });

  it('needs neither weights nor a correlation for one asset', () => {
    const single = parseProblem({
      market: { rate: 0, spots: [50], vols: [0.2] },
      option: { type: 'basket', maturity: 1, strike: 50 },
    });
    expect(single).toMatchObject({
      market: { correlation: [[1]] },
      option: { weights: [1], right: 'call' },
    });
  });

  it.each([
    [{ vols: [0, 0] }, basket],
    [{ correlation: 1 }, { ...basket, strike: 0 }],
    [{ correlation: -1 }, { ...basket, strike: -5, right: 'put' }],
    [
      { rate: -0.02, dividends: [-0.01, 0.3] },
      { ...basket, weights: [0, -1] },
    ],
    [{ spots: [0.006, 40_000] }, { ...exchange, maturity: 1 / 365, weights: [2, -3] }],
    [{}, { ...basket, type: 'geometric', maturity: 30 }],
    [{}, { type: 'best-of', maturity: 1, strike: 0 }],
    [
      { spots: [1, 2, 3], vols: [0, 1, 3], correlation: -0.5 },
      { type: 'worst-of', maturity: 1, strike: 1 },
    ],
  ])('accepts the edge market %j with %j, and its own output', (change, option) => {
    const problem = parseProblem({ market: { ...market, ...change }, option });
    expect(problem.option).toMatchObject(option);
    expect(parseProblem(problem)).toEqual(problem);
  });
});

describe('parseExperiment', () => {
  it('reads quoted numbers, percentages and any letter case', () => {
    const loose = {
      ...clean,
      seed: '1',
      market: { rate: '10%', spots: ['60', ' 60 '], vols: ['40 %', '0,2'], correlation: '40%' },
      option: { type: 'Exchange', maturity: '1', strike: null },
      methods: [{ method: 'MC', paths: '1e3' }],
    };
    expect(parseExperiment(loose)).toEqual(clean);
    const methods = [{ method: 'Reciprocal Gamma' }, { method: 'mc', antithetic: 'TRUE' }];
    expect(parseExperiment({ ...clean, methods }).methods).toEqual([
      { method: 'reciprocal-gamma' },
      { method: 'mc', antithetic: true },
    ]);
  });

  it.each([
    [{ market: { ...market, vols: [20, 0.2] } }, /^market\.vols\[0\]: .*Did you mean 20%\?/],
    [{ market: { ...market, rate: 5 } }, /^market\.rate: .*Did you mean 5%\?/],
    [{ market: { ...market, correlation: 40 } }, /^market\.correlation: .*Did you mean 40%\?/],
    [{ market: { ...market, volatility: [] } }, /^market\.volatility: .*"vols"/],
    [{ market: { ...market, spots: [60, 0] } }, /^market\.spots\[1\]: must be above 0, not 0$/],
    [{ market: { ...market, spots: [60, '5%'] } }, /^market\.spots\[1\]: must be a number/],
    [{ market: { ...market, rate: NaN } }, /^market\.rate: must be a number/],
    [{ market: { ...market, vols: [0.2] } }, /^market\.vols: .*2 spots, but has 1/],
    [
      {
        market: {
          ...market,
          correlation: [
            [1, 0.4],
            [0.5, 1],
          ],
        },
      },
      /^market\.correlation\[1\]\[0\]: .*symmetric/,
    ],
    [{ option: { ...exchange, maturty: 1 } }, /^option\.maturty: .*"maturity"/],
    [{ option: { ...exchange, strike: 5 } }, /^option\.strike: does not apply/],
    [{ option: { ...exchange, weights: [2, 3] } }, /^option\.weights: need opposite signs/],
    [{ option: { ...basket, strike: undefined } }, /^option\.strike: is required/],
    [{ methods: [] }, /^methods: must not be empty/],
    [{ methods: [{ method: 'sbds' }] }, /^methods\[0\]\.method: .*"sdbs"\?$/],
    [{ methods: [{ paths: 10 }] }, /^methods\[0\]\.method: is required/],
    [{ methods: [{ method: 'sdbs', epoch: 5 }] }, /^methods\[0\]\.epoch: .*"epochs"/],
    [{ methods: [{ method: 'mc', paths: 10.5 }] }, /^methods\[0\]\.paths: must be a whole number/],
    [{ methods: repeated(2, { method: 'mc', label: 'A' }) }, /^methods\[1\]\.label: .*twice/],
    [{ cases: [{}, { market: { vols: [0.1] } }] }, /^cases\[1\]\.market\.vols: /],
    [
      { cases: [{ market: { spots: [1] } }] },
      /^cases\[0\]\.market\.spots: has 1 entry, .*2 assets/,
    ],
    [
      {
        cases: [{ market: { spots: [1], vols: [0.2] } }],
        market: { ...clean.market, names: ['A', 'B'] },
      },
      /market\.names: .*\(in cases\[0\]\)/,
    ],
    [{ sweep: { parameter: 'vol', values: [0.1, 30] } }, /^sweep\.values\[1\]: .*30%/],
    [{ sweep: { parameter: 'vol', values: [0.1, '10%'] } }, /^sweep\.values\[1\]: repeats/],
    [{ sweep: { parameter: 'spot', values: [1], asset: 3 } }, /^sweep\.asset: /],
    [{ sweep: { parameter: 'correlation', values: [1.5] } }, /^sweep\.values\[0\]: /],
    [{ sweep: { parameter: 'strike', values: [1] } }, /^sweep\.parameter: .*no strike/],
    [{ sweep: { parameter: 'epochs', values: [10] } }, /^sweep\.parameter: .*sdbs/],
  ])('names the field at fault in %j', (change, message) => {
    expect(refusal(() => parseExperiment({ ...clean, ...change }))).toMatch(message);
  });

  it('reports several faults at once', () => {
    const faulty = { ...clean, sead: 2, market: { ...market, rate: 'x', vols: [-1, 0.2] } };
    const lines = refusal(() => parseExperiment(faulty)).split('\n');
    expect(lines.map((line) => line.split(':')[0])).toEqual([
      'sead',
      'market.rate',
      'market.vols[0]',
    ]);
  });

  it.each([
    ['assets', { market: { ...market, spots: repeated(LIMITS.assets + 1, 1) } }],
    ['cases', { cases: repeated(LIMITS.cases + 1, {}) }],
    ['tasks', { cases: repeated(LIMITS.cases, {}), methods: repeated(11, { method: 'mc' }) }],
    ['correlation entries', { market: { spots: repeated(100, 1) }, cases: repeated(1001, {}) }],
  ])('refuses too many %s', (_, change) => {
    expect(refusal(() => parseExperiment({ ...clean, ...change }))).toMatch(/the limit is \d+$/);
  });
});
