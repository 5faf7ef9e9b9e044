import type { Note, Problem, Product } from './problem.ts';
import { isNote } from './products.ts';
import { RISK_FACTORS, withLevel, type RiskFactor } from './risk-factors.ts';
import { afterTime } from './standing.ts';

/** A number of a problem that a sweep or a scenario may set: a risk factor, a term or the time. */
export interface Parameter {
  shape: RiskFactor['shape'];
  /** `assets` counts from 0. Undefined when the problem has no such number. */
  get(problem: Problem, assets?: number[]): number | undefined;
  /** A copy with the value in place: for the asset or pair given, or else for all. */
  with<Given extends Problem>(problem: Given, value: number, assets?: number[]): Given;
}

const PAST_STAYS =
  'The new term applies from today. What the history has decided follows the terms as written.';

function withTerms<Given extends Problem>(problem: Given, change: Partial<Product>): Given {
  const { standing } = problem.option;
  const warnings = [...new Set([...(standing?.warnings ?? []), PAST_STAYS])];
  const warned = standing?.life && { standing: { ...standing, warnings } };
  return { ...problem, option: { ...problem.option, ...change, ...warned } };
}

/** A curve or a surface is read and set at the contract's maturity. */
function ofMarket(factor: RiskFactor): Parameter {
  return {
    shape: factor.shape,
    get: ({ market, option }, assets) => factor.level(market, option.maturity, assets),
    with: (problem, value, assets) => ({
      ...problem,
      market: withLevel(problem.market, factor, problem.option.maturity, value, assets),
    }),
  };
}

function term(key: 'strike' | 'coupon' | 'couponBarrier' | 'knockIn'): Parameter {
  return {
    shape: 'one',
    get: ({ option }) => (option as Partial<Note>)[key],
    with: (problem, value) => withTerms(problem, { [key]: value }),
  };
}

/** The first call level. A step-down schedule moves with it, and keeps its steps. */
const autocall: Parameter = {
  shape: 'one',
  get: ({ option }) =>
    isNote(option) ? option.autocall.find((level) => level !== null) : undefined,
  with(problem, value) {
    const { option } = problem;
    const first = autocall.get(problem);
    if (!isNote(option) || first === undefined) return problem;
    const moved = (level: number | null): number | null =>
      level === null ? null : Math.max(value + (level - first), 0);
    return withTerms(problem, { autocall: option.autocall.map(moved) });
  },
};

export const PARAMETERS = {
  spot: ofMarket(RISK_FACTORS.spot),
  vol: ofMarket(RISK_FACTORS.vol),
  dividend: ofMarket(RISK_FACTORS.dividend),
  rate: ofMarket(RISK_FACTORS.rate),
  correlation: ofMarket(RISK_FACTORS.correlation),
  strike: term('strike'),
  notional: {
    shape: 'one',
    get: ({ option }) => option.notional ?? 1,
    with: (problem, notional) =>
      withTerms(problem, { notional: notional === 1 ? undefined : notional }),
  },
  coupon: term('coupon'),
  couponBarrier: term('couponBarrier'),
  knockIn: term('knockIn'),
  autocall,
  time: { shape: 'one', get: () => 0, with: (problem, years) => afterTime(problem, years) },
} satisfies Record<string, Parameter>;

export type ParameterName = keyof typeof PARAMETERS;
