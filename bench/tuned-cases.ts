// The accuracy that the tuned recipe promises with default settings, and markets to hold it to.
import { price } from '../src-main/pricing/price.ts';
import { basketCase, BASKETS, exchangeCase } from '../src-main/paper/markets.ts';
import { optionProblem } from './option-problem.ts';
import type { CaseFields } from '../src-shared/experiment/experiment.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import type { Greeks } from '../src-shared/finance/results.ts';
import { wideBasket } from './sdbs-support.ts';

/** Limits are rErrors of the price, Δ, Γ and Θ. */
export interface Target {
  name: string;
  problems: FlatProblem<Option>[];
  own: number[];
  corrected?: number[];
}

const problemOf = ({ market, option }: CaseFields): FlatProblem<Option> =>
  optionProblem({ market, option });
const CORRECTED = [2e-6, 1e-5, 1e-4, 1e-4];
const BASKET = { own: [2e-5, 1e-4, 1e-3, 1e-4], corrected: CORRECTED };

function exchange(spots: number[], own: number[], corrected = CORRECTED): Target {
  const problems = [problemOf(exchangeCase(spots))];
  return { name: `exchange ${spots.join(',')}`, problems, own, corrected };
}

const pair = { rate: 0.05, spots: [110, 100], vols: [0.25, 0.35], dividends: [0.03, 0.02] };
const trio = {
  rate: 0.03,
  spots: [95, 120, 80],
  vols: [0.15, 0.45, 0.3],
  correlation: [
    [1, -0.3, 0.5],
    [-0.3, 1, 0.2],
    [0.5, 0.2, 1],
  ],
};

export const TARGETS: Target[] = [
  exchange([60, 60], [2e-6, 3e-6, 3e-5, 3e-5]),
  // These four rows are the SDBS rErrors published in Table 5 of Chi's paper.
  exchange([20, 60], [1.25e-2, 2.22e-3, 1.36e-3, 8.8e-4], [1e-4, 1e-4, 1e-4, 1e-4]),
  exchange([40, 60], [6.22e-5, 6.63e-5, 2.11e-3, 3.73e-3]),
  exchange([60, 40], [1.31e-6, 1.78e-5, 4.14e-3, 6.84e-3]),
  exchange([60, 20], [2.9e-7, 2.25e-6, 8.42e-2, 1.09e-1]),
  ...BASKETS.map(({ vols, strikes }) => ({
    name: `baskets, vols ${vols.join(',')}`,
    problems: strikes.map((strike) => problemOf(basketCase(vols, strike))),
    ...BASKET,
  })),
  {
    name: 'spreads of 2 and 3',
    problems: [
      problemOf({
        market: { ...pair, correlation: 0.7 },
        option: { type: 'basket', weights: [1, -1], strike: 5, maturity: 1 },
      }),
      problemOf({
        market: trio,
        option: { type: 'basket', weights: [2, -0.5, -1], strike: 45, right: 'put', maturity: 2 },
      }),
    ],
    ...BASKET,
  },
  {
    name: 'ten assets',
    problems: [wideBasket(10)],
    own: [2e-5, 1e-4, 2e-3, 1e-4],
    corrected: CORRECTED,
  },
  {
    name: 'best-of, worst-of',
    problems: (['best-of', 'worst-of'] as const).map((type) =>
      problemOf({
        market: { ...pair, correlation: 0.4 },
        option: { type, strike: 100, maturity: 1 },
      }),
    ),
    own: [2e-4, 1e-3, 1e-2, 1e-2],
  },
];

export async function referenceFor(problem: FlatProblem<Option>): Promise<Greeks> {
  const method = problem.option.type === 'basket' ? 'quadrature' : 'exact';
  return (await price({ problem, settings: { method } })).valuation;
}

/** The worst rError of the price, the deltas, the gammas and theta. */
export function worstErrors(found: Greeks, truth: Greeks): number[] {
  return (['price', 'delta', 'gamma', 'theta'] as const).map((name) => {
    const wanted = [truth[name]].flat();
    const errors = [found[name]]
      .flat()
      .map((x, i) => Math.abs((x ?? NaN) / (wanted[i] ?? NaN) - 1));
    return Math.max(...errors);
  });
}

export function showErrors(errors: number[]): string {
  return errors.map((error) => error.toExponential(1)).join(' ');
}
