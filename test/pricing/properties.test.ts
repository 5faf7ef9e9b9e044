import { describe, it } from 'vitest';
import { check, expectRelative, flat, inMoney, price, problems } from './support.ts';

const adi = { method: 'fdm', spaceSteps: 60, timeSteps: 20 };

// The method, the option, the signs of its weights, and the error allowed on spots near 100.
const CASES = [
  ['exact', 'basket', [1], 1e-9],
  ['exact', 'geometric', [1, -1, 1], 1e-9],
  ['exact', 'best-of', [1, 1], 1e-9],
  ['exact', 'worst-of', [1, 1], 1e-9],
  ['quadrature', 'basket', [1, -1, 1], 1e-5],
  ['lognormal', 'basket', [1, 1, 1], 1e-9],
  ['reciprocal-gamma', 'basket', [1, 1, 1], 1e-5],
  ['shifted-lognormal', 'basket', [1, -1, 1], 1e-9],
  ['ju', 'basket', [1, 1, 1], 1e-9],
  ['ju', 'basket', [-1, -1], 1e-9],
  ['kirk', 'basket', [-1, 1], 1e-9],
  [adi, 'basket', [1, -1], 1e-3],
];

const withOption = (problem, change) => ({ ...problem, option: { ...problem.option, ...change } });
const withSpots = (problem, spots) => ({ ...problem, market: { ...problem.market, spots } });

/** The underlying less the strike, paid at expiry, with its Greeks. */
function forwardContract({ market: { spots, dividends, rate }, option }) {
  const delta = spots.map((_, i) => option.weights[i] * Math.exp(-dividends[i] * option.maturity));
  const strike = option.strike * Math.exp(-rate * option.maturity);
  return {
    price: delta.reduce((sum, units, i) => sum + units * spots[i], -strike),
    delta,
    gamma: spots.map(() => 0),
    theta: delta.reduce((sum, units, i) => sum + dividends[i] * units * spots[i], -rate * strike),
  };
}

describe.each(CASES)('%j on a %s option with signs %j', (method, type, signs, tolerance) => {
  const forAll = (property) => check(problems(type, signs), property, 5);
  const money = async (problem) => inMoney(await price(problem, method), problem);

  if (type === 'basket') {
    it('keeps put-call parity', () =>
      forAll(async (problem) => {
        const call = await money(withOption(problem, { right: 'call' }));
        const put = await money(withOption(problem, { right: 'put' }));
        const gap = call.map((value, k) => value - put[k]);
        expectRelative(gap, inMoney(forwardContract(problem), problem), 0, tolerance);
      }));
  }

  it('scales with the unit of money', () =>
    forAll(async (problem) => {
      const { weights, strike } = problem.option;
      const factor = 250 ** (type === 'geometric' ? weights.reduce((a, b) => a + b) : 1);
      const spots = problem.market.spots.map((spot) => 250 * spot);
      const scaled = await money(
        withOption(withSpots(problem, spots), { strike: factor * strike }),
      );
      expectRelative(
        scaled.map((value) => value / factor),
        await money(problem),
        0,
        tolerance,
      );
    }));

  it('does not depend on the order of the assets', () =>
    forAll(async (problem) => {
      const { rate, spots, vols, dividends, correlation } = problem.market;
      const { weights } = problem.option;
      const market = {
        rate,
        spots: spots.toReversed(),
        vols: vols.toReversed(),
        dividends: dividends.toReversed(),
        correlation: correlation.map((row) => row.toReversed()).toReversed(),
      };
      const reversed = withOption(
        { ...problem, market },
        weights && { weights: weights.toReversed() },
      );
      const result = await price(reversed, method);
      const restored = {
        ...result,
        delta: result.delta.toReversed(),
        gamma: result.gamma.toReversed(),
      };
      expectRelative(inMoney(restored, problem), await money(problem), 0, tolerance);
    }));

  it('has Greeks that match bumped prices', () =>
    forAll(async (problem) => {
      const { spots } = problem.market;
      const step = 0.1;
      const at = async (changed) => (await price(changed, method)).price;
      const result = await price(problem, method);
      const bumped = { price: result.price, delta: [], gamma: [], theta: 0 };
      for (const [i, spot] of spots.entries()) {
        const up = await at(withSpots(problem, spots.with(i, spot + step)));
        const down = await at(withSpots(problem, spots.with(i, spot - step)));
        bumped.delta.push((up - down) / (2 * step));
        bumped.gamma.push((up - 2 * result.price + down) / step ** 2);
      }
      for (const side of [-1, 1]) {
        const maturity = problem.option.maturity + side * 1e-3;
        bumped.theta -= (side * (await at(withOption(problem, { maturity })))) / 2e-3;
      }
      expectRelative(flat(result), flat(bumped), method === adi ? 2e-2 : 2e-4, 1e-8);
    }));
});

it('the best and the worst of two assets add up to an option on each', () =>
  check(
    problems('best-of', [1, 1]),
    async (problem) => {
      const values = [];
      for (const change of [
        {},
        { type: 'worst-of' },
        { type: 'basket', weights: [1, 0] },
        { type: 'basket', weights: [0, 1] },
      ]) {
        values.push(flat(await price(withOption(problem, change), 'exact')));
      }
      const added = (a, b) => a.map((value, k) => value + b[k]);
      expectRelative(added(values[0], values[1]), added(values[2], values[3]), 0, 1e-11);
    },
    20,
  ));
