import { expect } from 'vitest';
import { FLAT_MEASURES } from '../../src-shared/finance/measures.ts';
import { PARAMETERS } from '../../src-shared/finance/parameters.ts';
import { price, problemOf } from './support.ts';

export const ALL = { measures: FLAT_MEASURES };

export const evenDates = (maturity, count) => ({
  times: Array.from({ length: count }, (_, k) => maturity * ((k + 1) / count)),
});

export const put = (spot, vol, rate, dividend, terms) =>
  problemOf(
    { rate, spots: [spot], vols: [vol], dividends: [dividend] },
    { type: 'basket', weights: [1], strike: 100, right: 'put', maturity: 1, ...terms },
  );

export const withExercise = ({ market, option }, exercise) => ({
  market,
  option: { ...option, exercise },
});

/** Each measure of `truth` is met within a share of its largest entry. */
export function expectMeasures(result, truth, tolerance, names = Object.keys(truth)) {
  for (const name of names) {
    const [found, expected] = [result[name], truth[name]].map((value) => [value].flat(2));
    const error = Math.max(...found.map((value, k) => Math.abs(value - expected[k])));
    expect(error, name).toBeLessThan(tolerance * Math.max(...expected.map(Math.abs)) + 1e-11);
  }
}

/** Central differences of a method's own price, by the first asset and the first pair. */
export async function bumpedRisk(problem, method, step) {
  const slope = async (name, assets) => {
    const parameter = PARAMETERS[name];
    const at = (by) =>
      price(parameter.with(problem, parameter.get(problem, assets) + by, assets), method);
    return ((await at(step)).price - (await at(-step)).price) / (2 * step);
  };
  return {
    vega: await slope('vol', [0]),
    rho: await slope('rate'),
    dividendRho: await slope('dividend', [0]),
    ...(problem.market.spots.length > 1 && { correlationRisk: await slope('correlation', [0, 1]) }),
  };
}

/** The entries of a result that `bumpedRisk` gives. */
export const firstRisk = ({ vega, rho, dividendRho, correlationRisk }) => ({
  vega: vega[0],
  rho,
  dividendRho: dividendRho[0],
  correlationRisk: correlationRisk[0][1],
});
