import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import { checkCorrelation } from '../src-shared/finance/correlation.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import type { Ranges } from '../src-shared/finance/scenario-ranges.ts';
import type { Scenario } from '../src-shared/finance/scenario.ts';
import { Random } from '../src-main/math/random.ts';
import { range } from '../src-main/math/vectors.ts';

export const USUAL_RANGES: Ranges = { spot: 0.3, vol: 0.5, correlation: 0.25 };

export type Kind = 'basket' | 'spread' | 'exchange' | 'geometric' | 'best-of' | 'worst-of';

/** A market and a contract drawn from a seed: vols of 15 to 40%, and half a year to two years. */
export function drawnProblem(kind: Kind, assets: number, seed: number): FlatProblem<Option> {
  const random = new Random(seed, assets);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const each = (low: number, high: number): number[] => range(assets).map(() => between(low, high));
  const [spots, betas, sizes] = [each(90, 110), each(0.45, 0.85), each(0.5, 1.5)];
  const market = {
    rate: between(0, 0.06),
    spots,
    vols: each(0.15, 0.4),
    dividends: each(0, 0.03),
    correlation: betas.map((a, i) => betas.map((b, k) => (i === k ? 1 : a * b))),
  };
  const shares = (list: number[]): number[] => list.map((it) => it / list.reduce((a, b) => a + b));
  const terms = { maturity: between(0.5, 2), right: random.uniform() < 0.5 ? 'call' : 'put' };
  const strike = between(90, 110);
  const options = {
    basket: { type: 'basket', ...terms, strike, weights: shares(sizes) },
    spread: {
      type: 'basket',
      ...terms,
      strike: strike - 100,
      weights: [1, ...shares(sizes.slice(1)).map((it) => -it)],
    },
    exchange: { type: 'exchange', maturity: terms.maturity },
    geometric: { type: 'geometric', ...terms, strike, weights: shares(sizes) },
    'best-of': { type: 'best-of', ...terms, right: 'call', strike },
    'worst-of': { type: 'worst-of', ...terms, right: 'put', strike },
  };
  return parseFlatProblem({ market, option: options[kind] }) as FlatProblem<Option>;
}

/**
 * Every spot, vol and correlation is uniform on its range, apart from the others. An impossible
 * matrix is drawn again, a little narrower. Half of the scenarios move the rest as well.
 */
export function drawnScenarios(
  { market, option }: FlatProblem<Option>,
  ranges: Ranges,
  count: number,
): Scenario[] {
  const random = new Random(2027, count);
  const move = (size: number): number => size * (2 * random.uniform() - 1);
  function correlation(size: number): number[][] {
    const matrix = market.correlation.map((row) => [...row]);
    matrix.forEach((row, i) => range(i).forEach((k) => (matrix[k][i] = row[k] += move(size))));
    return checkCorrelation(matrix, matrix.length) ? correlation(0.98 * size) : matrix;
  }
  return range(count).map((index) => ({
    spots: market.spots.map((spot) => spot * (1 + move(ranges.spot))),
    vols: market.vols.map((vol) => vol * (1 + move(ranges.vol))),
    correlation: correlation(ranges.correlation),
    ...(index % 2 === 1 && {
      rate: market.rate + move(0.03),
      dividends: market.dividends.map((dividend) => dividend + move(0.02)),
      time: option.maturity * (0.45 + move(0.45)),
      ...('strike' in option && { strike: option.strike + move(20) }),
    }),
  }));
}
