import { describe, expect, it } from 'vitest';
import { arbitrageLimits } from '../../src-main/pricing/guards/arbitrage-limits.ts';
import { workFor } from '../../src-main/pricing/price.ts';
import { withArbitrageCheck } from '../../src-main/pricing/guards/no-arbitrage.ts';
import { draws } from './random-markets.ts';
import { price, problemOf, whyNot } from './support.ts';

const market = {
  rate: 0.05,
  spots: [100, 90],
  vols: [0.2, 0.3],
  correlation: 0.3,
  names: ['A', 'B'],
};
const call = { type: 'basket', weights: [0.5, 0.5], strike: 80, maturity: 1 };
const put = { type: 'worst-of', right: 'put', strike: 120, maturity: 1 };
const note = {
  type: 'autocallable',
  fixings: 'spots',
  maturity: 1,
  observations: { every: 0.5 },
  coupon: 0.04,
  autocall: 1,
};
const SOUND = { price: 20, delta: [0.4, 0.4], gamma: [0.001, 0.001], theta: -1 };
const SHORT = { delta: [-0.3, -0.6] };
const errors = (price) => ({ price, delta: [0, 0], gamma: [0, 0], theta: 0 });
const warningFor = (option, changes) =>
  withArbitrageCheck(problemOf(market, option), { ...SOUND, ...changes }, 'mc').warnings?.join();

describe('the no-arbitrage check', () => {
  it.each([
    [call, { price: 96 }, /is above 95/],
    [call, { price: 18 }, /is below 18\.9/],
    [{ ...call, notional: 10 }, { price: 96 }, /960.*is above 950/],
    [{ ...call, strike: 200 }, { price: -0.001 }, /negative/],
    [call, { delta: [0.4, -0.1] }, /delta of B has the wrong sign/],
    [call, { delta: [0.6, 0.4] }, /delta of A is more than/],
    [call, { gamma: [0.001, -0.001] }, /gamma of B is negative/],
    [call, { corrected: { ...SOUND, price: 17, stderr: errors(0.1) } }, /once corrected/],
    [{ ...put, exercise: 'american' }, { ...SHORT, price: 29 }, /is below 30/],
    [
      { ...put, exercise: { every: 0.5 } },
      {
        ...SHORT,
        price: 31,
        bounds: { lower: 31, lowerStderr: 0.01, upper: 30.5, upperStderr: 0.01 },
      },
      /lower bound is above/,
    ],
    [note, { price: 1.1 }, /is above 1\.05/],
    [note, { price: 0.9 }, /is below 0\.99/],
  ])('finds the fault in %j with %j', (option, changes, message) => {
    expect(warningFor(option, changes)).toMatch(message);
  });

  it.each([
    [call, {}],
    [call, { price: 18, stderr: errors(0.3) }],
    [call, { price: 18, accuracy: errors(1) }],
    [put, { ...SHORT, price: 29 }],
    [{ ...put, right: 'call', strike: 50 }, { gamma: [-0.01, -0.01] }],
    [
      { ...note, knockIn: 0.7 },
      { price: 0.9, delta: [-1, 1] },
    ],
  ])('passes %j with %j', (option, changes) => {
    expect(warningFor(option, changes)).toBeUndefined();
  });

  it('is run on what any method gives', () => {
    const work = workFor({ problem: problemOf(market, call), settings: { method: 'quadrature' } });
    expect(work.combine([{ ...SOUND, price: 96 }]).valuation.warnings).toEqual([
      expect.stringMatching(/no-arbitrage/),
    ]);
  });

  it('has limits that hold every true price and delta', async () => {
    const { between, several, market } = draws(4);
    for (let k = 0; k < 160; k++) {
      const type = ['basket', 'geometric', 'best-of', 'worst-of'][k % 4];
      const isEarly = type === 'geometric' && k % 5 === 0;
      const fields = market(2, {
        rate: between(-0.1, 0.2),
        vols: several(2, () => between(0, 1) ** 2),
        dividends: several(2, () => between(-0.1, 0.2)),
      });
      const problem = problemOf(fields, {
        type,
        right: between(0, 1) < 0.5 ? 'call' : 'put',
        strike: type === 'basket' ? 0 : between(-20, 200),
        maturity: between(0.1, 6),
        ...(k % 4 < 2 && { weights: [between(0.5, 1.5), between(-1, 0.2)] }),
        ...(isEarly && { exercise: { every: 1 } }),
      });
      const result = await price(problem, whyNot(problem, 'exact') ? 'quadrature' : 'exact');
      const { price: limits, delta, scale } = arbitrageLimits(problem);
      [limits, ...delta].forEach(({ from, to }, i) => {
        const value = [result.price, ...result.delta][i];
        expect(value).toBeGreaterThanOrEqual(from - 1e-7 * scale);
        expect(value).toBeLessThanOrEqual(to + 1e-7 * scale);
      });
      expect(result.warnings?.join() ?? '').not.toMatch(/arbitrage/);
    }
  });
});
