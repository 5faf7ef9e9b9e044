import { expect } from 'vitest';
import { FLAT_MEASURES } from '../../src-shared/finance/measures.ts';
import { PARAMETERS } from '../../src-shared/finance/parameters.ts';
import { price } from './support.ts';

export const withRisk = (problem, method) => price(problem, method, { measures: FLAT_MEASURES });

/** Every risk measure by fourth-order differences: of the price, or of Δ for the cross gammas. */
export async function bumpedRisk(problem, method) {
  const slope = async (name, assets, read = (result) => result.price) => {
    const parameter = PARAMETERS[name];
    const value = parameter.get(problem, assets);
    const step = 5e-4 * (name === 'spot' ? value : 1);
    const at = async (k) =>
      read(await price(parameter.with(problem, value + k * step, assets), method));
    return (8 * ((await at(1)) - (await at(-1))) - ((await at(2)) - (await at(-2)))) / (12 * step);
  };
  const each = (make) => Promise.all(problem.market.spots.map((_, i) => make(i)));
  return {
    vega: await each((i) => slope('vol', [i])),
    rho: await slope('rate'),
    dividendRho: await each((i) => slope('dividend', [i])),
    crossGamma: await each((i) => each((j) => slope('spot', [j], ({ delta }) => delta[i]))),
    correlationRisk: await each((i) => each((j) => (i === j ? 0 : slope('correlation', [i, j])))),
  };
}

/** Each measure, relative to its largest entry. */
export function expectSameRisk(actual, expected, tolerance) {
  for (const measure of FLAT_MEASURES) {
    const [found, wanted] = [actual, expected].map((greeks) => [greeks[measure]].flat(2));
    const allowed = tolerance * Math.max(...wanted.map(Math.abs)) + 1e-9;
    expect(found, measure).toHaveLength(wanted.length);
    expect(found, measure).not.toContain(null);
    const worst = Math.max(...found.map((value, k) => Math.abs(value - wanted[k])));
    expect(worst, measure).toBeLessThanOrEqual(allowed);
  }
}
