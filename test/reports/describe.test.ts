import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveCase } from '../../src-shared/experiment/cases.ts';
import { contractName, describeMarket, describeTerms } from '../../src-shared/finance/describe.ts';
import { tenorOf } from '../../src-shared/finance/words.ts';
import { formatAmount, formatValue, formatWithError } from '../../src-shared/finance/digits.ts';

const market = {
  date: '2027-01-04',
  rate: 0.03,
  names: ['SPX', 'NKY'],
  spots: [5900.25, 39200],
  vols: [0.18, 0.2212345678],
  correlation: 0.5,
};

test('an option reads as its term sheet', () => {
  const problem = resolveCase({
    market,
    option: {
      type: 'worst-of',
      right: 'put',
      fixings: 'spots',
      strike: '90%',
      notional: 1e6,
      maturity: '1Y',
      exercise: { every: '3M' },
    },
  });
  expect(contractName(problem)).toBe('1Y Bermudan worst-of put on SPX and NKY, strike 90%');
  expect(describeTerms(problem)).toBe(
    'Bermudan worst-of put on SPX and NKY: strike 90%; expiring on 2028-01-04 (1Y); 4 exercise dates (every 3M, the first on 2027-04-04); fixings 5900.25 and 39,200; notional 1,000,000.',
  );
  expect(describeMarket(problem.market)).toBe(
    'Market on 2027-01-04: spots 5900.25 and 39,200; vols 18% and 22.12%; no dividends; correlation 0.5; rate 3%.',
  );
});

test('a note reads as its term sheet', () => {
  const problem = resolveCase({
    market,
    option: {
      type: 'autocallable',
      fixings: 'spots',
      maturity: '2Y',
      observations: { every: '6M' },
      autocall: [null, 1, 0.95, 0.9],
      coupon: 0.04,
      couponBarrier: 0.7,
      memory: true,
      knockIn: 0.6,
    },
  });
  expect(contractName(problem)).toBe('2Y worst-of autocallable on SPX and NKY, coupon 4%');
  expect(describeTerms(problem)).toContain(
    'autocall at 100% stepping down to 90% on 3 of them; coupon 4% a period at or above 70% with memory; knock-in below 60% watched at maturity',
  );
});

test('times read as tenors', () => {
  expect([1, 366 / 365, 0.5, 181 / 365, 1.5, 10 / 365, 0.3].map(tenorOf)).toEqual([
    '1Y',
    '1Y',
    '6M',
    '6M',
    '18M',
    '10D',
    '0.3Y',
  ]);
});

test('a number ends where its error begins', () => {
  expect(formatWithError(12.3456, 0.04)).toBe('12.35 ± 0.04');
  expect(formatWithError(45321.789, 1.6)).toBe('45,321.8 ± 1.6');
  expect(formatWithError(63215.4, 597)).toBe('63,200 ± 600');
  expect(formatWithError(-0.0001, 0.05)).toBe('0.00 ± 0.05');
  expect(formatWithError(7.965567455, 2e-12)).toBe('7.965567 ± 2e-12');
  expect([6.144164e-5, 4.10765e-4, 3e-14].map((value) => formatValue(value))).toEqual([
    '0.00006144164',
    '0.0004107650',
    '3.000000e-14',
  ]);
  expect([100, 0.1 + 0.2, 1e-12].map((value) => formatAmount(value))).toEqual([
    '100',
    '0.3',
    '1e-12',
  ]);
});

test('rounding moves a value by no more than its error or its last digit', async () => {
  const size = fc.double({ min: 1e-30, max: 1e30, noNaN: true });
  await fc.assert(
    fc.property(size, size, fc.integer({ min: 1, max: 15 }), (value, error, digits) => {
      const shown = Number(formatValue(-value, error, digits).replaceAll(',', ''));
      expect(Math.abs(shown + value)).toBeLessThanOrEqual(
        Math.max(0.2 * error, value * 10 ** (1 - digits)),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});
