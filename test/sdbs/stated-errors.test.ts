import { expect, test } from 'vitest';
import { missOf, ZONES } from '../../bench/coverage.ts';
import { whyUnsupported } from '../../src-main/pricing/price.ts';
import { quote } from '../../src-main/pricing/sdbs/pricer.ts';
import { intervalOf } from '../../src-shared/finance/results.ts';
import { problemOf, reference, train } from './support.ts';

const put = (spot, vol, maturity, times) =>
  problemOf(
    { rate: 0.03, spots: [spot], vols: [vol] },
    { type: 'basket', right: 'put', strike: 100, maturity, exercise: times && { times } },
  );
const SHORT = { epochs: 200, hidden: [12, 12], correctionSamples: 2048 };

test.each([
  [put(100, 2, 30, [7.5, 15, 22.5, 30]), {}, '11.0'],
  [put(100, 1.5, 10), {}, '4.74'],
  [put(100, 1, 6.25), { ranges: { vol: 0.5 } }, '3.75'],
])('a market too volatile for an error bar is refused, case %#', (problem, settings, size) => {
  expect(whyUnsupported({ problem, settings: { method: 'sdbs', ...settings } })).toContain(
    `vol × √maturity reaches ${size}`,
  );
});

test('a family gives no error bar in such a market, and says why', async () => {
  const { network } = await train(put(100, 0.5, 4), {
    ranges: { vol: 0.2 },
    epochs: 3,
    correctionSamples: 0,
  });
  const { corrected, warnings } = quote(network, { spots: [100], errorBar: true }, put(100, 2, 4));
  expect(corrected).toBeUndefined();
  expect(warnings.join()).toMatch(/unchecked.*reaches 4.00/);
});

test.each([
  [
    'a high vol',
    put(100, 0.9, 9, [4.5, 9]),
    /rare paths .* hold about \d+% of the forward.* times wider/,
  ],
  ['a far strike', put(400, 0.3, 1, [0.5, 1]), /few paths reach it.* may be worth/],
])(
  'with %s, the interval allows for undrawn paths, and says how much',
  async (_, problem, text) => {
    const [{ valuation }, truth] = [await train(problem, SHORT), await reference(problem)];
    const { from, to } = intervalOf(valuation.bounds);
    expect([from < truth.price, truth.price < to]).toEqual([true, true]);
    expect(valuation.warnings.join()).toMatch(text);
  },
);

test.each([
  [1, 0.2],
  [90, 0],
])('a short training prices a Bermudan put at a spot of %d and a vol of %d', async (spot, vol) => {
  const { valuation } = await train(put(spot, vol, 1, [0.25, 0.5, 0.75, 1]), SHORT);
  // It is exercised on the first date, whatever happens.
  const truth = 100 * Math.exp(-0.03 * 0.25) - spot;
  expect(Math.abs(valuation.price / truth - 1)).toBeLessThan(2e-3);
  expect(Math.abs(valuation.corrected.price - truth)).toBeLessThan(
    4 * valuation.corrected.stderr.price,
  );
});

test.each(['volatile-european', 'far-european', 'volatile-bermudan', 'far-bermudan'])(
  'no drawn %s lies far outside its interval',
  async (zone) => {
    for (let trial = 0; trial < 3; trial++)
      expect(await missOf(ZONES[zone], trial)).toBeLessThan(3);
  },
);
