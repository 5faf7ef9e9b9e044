import { exerciseEvents } from '../../../src-shared/finance/products/option.ts';
import { joinGreeks, FLAT_MEASURES, spotFactor } from '../../../src-shared/finance/measures.ts';
import { OPTIONS } from '../../../src-shared/finance/products.ts';
import type { Greeks, Valuation } from '../../../src-shared/finance/results.ts';
import { contractOf, type Contract } from '../contract.ts';
import { singlePart } from '../formulas/formula.ts';
import { greeksFromLogs, withLifetimeRisk } from '../lifetime-risk.ts';
import type { Solver } from '../solver.ts';
import { runWithProgress } from '../stepwise.ts';
import { americanPut } from './american.ts';
import { bermudanLimit, limitWork } from './bermudan-limit.ts';
import { bermudanValue, bermudanWork } from './bermudan.ts';
import { hasOneBoundary } from './exercise-boundary.ts';
import {
  isNeverExercisedEarly,
  reduceToRatio,
  type RatioOption,
  type RatioValue,
  type Reduction,
} from './reduction.ts';
import { risklessAmerican, risklessBermudan } from './riskless.ts';

/** Each pair is the resolution that answers, then a lower one whose gap from it is the accuracy. */
const PANEL_POINTS = [15, 12];
const BOUNDARIES = [
  { degree: 30, bump: 4e-5 },
  { degree: 20, bump: 8e-5 },
];
const SECONDS_A_DENSITY = 1.2e-8;
const MOST_SECONDS = 30;
/** Beyond this σ√T the ratio overflows. */
const LARGEST_DEVIATION = 12;
/** No stated error is less than this share of the value plus the price, as amounts of money. */
const LEAST_ERROR = 1e-10;

const ONE_FACTOR_ONLY =
  'With early exercise, quadrature is for options that come down to one factor: one asset, a ' +
  'geometric basket, or two assets with no strike. Use auto.';
export const EXERCISED_TODAY = 'It is best to exercise today, so this is the payoff.';
const ROUGH = 'Quadrature has fewer than four digits of this price. See its accuracy.';

interface Recursion {
  rule: string;
  /** The total of what `solve` yields, in evaluations of a density. */
  work: number;
  /** The value, then a rougher one. */
  solve(withRisk: boolean): Generator<number, RatioValue[]>;
}

function bermudan(option: RatioOption, times: number[]): Recursion {
  if (option.variance === 0) return riskless(risklessBermudan(option, times));
  return {
    rule: 'backward quadrature',
    work: PANEL_POINTS.reduce((work, points) => work + bermudanWork(option, times, points), 0),
    *solve() {
      const values = [];
      for (const points of PANEL_POINTS) values.push(yield* bermudanValue(option, times, points));
      return values;
    },
  };
}

function riskless(value: RatioValue): Recursion {
  return {
    rule: 'no variance',
    work: 1,
    *solve() {
      yield 1;
      return [value, value];
    },
  };
}

function american(option: RatioOption): Recursion {
  if (option.variance === 0) return riskless(risklessAmerican(option));
  if (!hasOneBoundary(option)) {
    return {
      rule: 'limit of Bermudans',
      work: limitWork(option),
      solve: () => bermudanLimit(option),
    };
  }
  const work = 2e6;
  return {
    rule: 'exercise boundary',
    work: work * BOUNDARIES.length,
    *solve(withRisk) {
      const values = [];
      for (const resolution of BOUNDARIES) {
        values.push(americanPut(option, resolution, withRisk));
        yield work;
      }
      return values;
    },
  };
}

function recursionFor(contract: Contract, { option }: Reduction): Recursion {
  if (isNeverExercisedEarly(contract)) return bermudan(option, [option.maturity]);
  if (contract.option.exercise === 'american') return american(option);
  return bermudan(
    option,
    exerciseEvents(contract.option).map(({ time }) => time),
  );
}

function* solve(
  contract: Contract,
  reduction: Reduction,
  withRisk: boolean,
): Generator<number, Valuation> {
  const { option, inSpots } = reduction;
  const greeksOf = ({ today, integrals, isExercisedToday }: RatioValue): Greeks => {
    const greeks = greeksFromLogs(contract, inSpots(today));
    if (isExercisedToday) greeks.theta = 0;
    return withRisk ? withLifetimeRisk(contract, greeks, inSpots(integrals)) : greeks;
  };
  const recursion = recursionFor(contract, reduction);
  const values = yield* recursion.solve(withRisk);
  const [european] = yield* bermudan(option, [option.maturity]).solve(false);
  const [greeks, rougher] = values.map(greeksOf);
  const accuracy = joinGreeks([greeks, rougher], ([value, other], entry) => {
    const size = Math.abs(value) + greeks.price / spotFactor(entry, contract.market.spots);
    return Math.abs(value - other) + LEAST_ERROR * size;
  });
  const premium = Math.max(greeks.price - inSpots(european.today).value, 0);
  const warnings = [
    ...(values[0].isExercisedToday ? [EXERCISED_TODAY] : []),
    ...(accuracy.price > 1e-4 * greeks.price + 1e-12 * inSpots([1, 0, 0]).value ? [ROUGH] : []),
  ];
  return {
    ...greeks,
    accuracy,
    ...(contract.option.exercise && { earlyExercisePremium: premium }),
    ...(warnings.length > 0 && { warnings }),
    settings: { rule: recursion.rule, factors: 1 },
  };
}

function reductionOf(contract: Contract): Reduction {
  const reduction = reduceToRatio(contract);
  if (!reduction) throw new Error(ONE_FACTOR_ONLY);
  return reduction;
}

const workOf = (contract: Contract): number => recursionFor(contract, reductionOf(contract)).work;

/** The reference for early exercise, where the option comes down to one lognormal factor. */
export const oneFactor: Solver<unknown, Valuation> = {
  ...singlePart,
  handles: {
    models: ['flat'],
    products: OPTIONS,
    events: ['exercise', 'American exercise'],
    measures: FLAT_MEASURES,
  },

  unsupported({ problem }) {
    const contract = contractOf(problem);
    const option = reduceToRatio(contract)?.option;
    if (!option) return ONE_FACTOR_ONLY;
    if (option.variance * option.maturity > LARGEST_DEVIATION ** 2) {
      return `Quadrature needs the underlying's vol × √maturity to be ${LARGEST_DEVIATION} or less.`;
    }
    return workOf(contract) * SECONDS_A_DENSITY > MOST_SECONDS
      ? 'The exercise dates are too close together for quadrature. Use fewer, or American exercise.'
      : undefined;
  },

  coreSeconds: ({ problem }) => 2e-3 + SECONDS_A_DENSITY * workOf(contractOf(problem)),

  runPart({ problem, measures }, _part, context) {
    const contract = contractOf(problem);
    const steps = solve(contract, reductionOf(contract), measures.length > 0);
    return runWithProgress(steps, workOf(contract), context);
  },
};
