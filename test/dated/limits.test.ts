import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { arbitrageLimits } from '../../src-main/pricing/guards/arbitrage-limits.ts';
import { subjectOf } from '../../src-main/pricing/sdbs/dated/model/stand-in.ts';
import { withLimits } from '../../src-main/pricing/sdbs/quote-limits.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { FRESH } from '../../src-shared/finance/events.ts';
import { RISK_FACTORS } from '../../src-shared/finance/risk-factors.ts';
import { baseScenario } from '../../src-shared/finance/scenario-check.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const flat = {
  rate: 0.05,
  spots: [100, 80],
  vols: [0.2, 0.3],
  dividends: [0.01, 0.08],
  correlation: 0.3,
};
const curves = {
  ...flat,
  rate: { times: [0.5, 2], rates: [0.02, 0.05] },
  dividends: [{ yield: 0, cash: [{ time: 1.2, amount: 5 }] }, 0.03],
};
const underlyings = fc.constantFrom(
  { type: 'basket', weights: [0.5, 0.7] },
  { type: 'basket', weights: [2, -1] },
  { type: 'geometric', weights: [0.6, 0.4] },
  { type: 'best-of' },
  { type: 'worst-of' },
);

test("a quote is marked just where a European option's price passes the guard's limits", async () => {
  const drawn = fc.record({
    market: fc.constantFrom(flat, curves),
    underlying: underlyings,
    right: fc.constantFrom('call', 'put'),
    spots: fc.tuple(between(30, 200), between(30, 200)),
    time: between(0.01, 1.9),
  });
  await fc.assert(
    fc.property(drawn, ({ market, underlying, right, spots, time }) => {
      const problem = parseProblem({
        market,
        option: { ...underlying, right, strike: 95, maturity: 2 },
      });
      const later = afterTime(problem, time);
      const moved = RISK_FACTORS.spot.moved(later.market, (_, i) => spots[i]);
      const { from, to } = arbitrageLimits({ ...later, market: moved }).price;
      const network = subjectOf(problem);
      const scenario = { ...baseScenario(network.problem), spots, time };
      const quoted = (price) =>
        withLimits({ quoteScenarios: () => [{ price, outside: false }] }).quoteScenarios(network, {
          scenarios: [scenario],
          state: FRESH,
        })[0];
      expect(quoted(from + 0.01).outside).toBe(false);
      expect(quoted(from - 0.01).outside).toBe(true);
      expect(quoted(from - 1e-6).price).toBeCloseTo(from, 9);
      if (to === Infinity) return;
      expect(quoted(to - 0.01).outside).toBe(false);
      expect(quoted(to + 0.01).outside).toBe(true);
    }),
    { seed: 23, numRuns: 200 },
  );
});
