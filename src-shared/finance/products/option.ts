// Calls and puts on one level of the assets, with early exercise or averaging.
import { SAME_TIME } from '../curves.ts';
import { formatAmount } from '../digits.ts';
import type { Exercise } from '../events.ts';
import type { Market } from '../market.ts';
import { payoffAt } from '../payoff.ts';
import type { Schedule, Terms } from '../problem.ts';
import type { Passage, ProductRules } from '../products.ts';
import { datesOf, level, maturing, numbers, underlyingNames } from '../words.ts';

export type Right = 'call' | 'put';

interface OptionTerms extends Terms {
  /** Left out for a European option. A schedule has a date before maturity. */
  exercise?: 'american' | Schedule;
  /** The dates still to come of a European option that pays on each asset's mean level. */
  averaging?: Schedule;
  /** How many averaging dates are past, and each asset's mean over them. */
  averaged?: { count: number; means: number[] };
}

/** max(Σ wᵢSᵢ, 0) on two assets. */
export interface ExchangeOption extends OptionTerms {
  type: 'exchange';
  weights: number[];
}

/** A call or put on Σ wᵢSᵢ (`basket`) or on Π Sᵢ^wᵢ (`geometric`). */
export interface WeightedOption extends OptionTerms {
  type: 'basket' | 'geometric';
  weights: number[];
  strike: number;
  right: Right;
}

/** A call or put on the largest or the smallest asset. */
export interface RainbowOption extends OptionTerms {
  type: 'best-of' | 'worst-of';
  strike: number;
  right: Right;
}

export type Option = ExchangeOption | WeightedOption | RainbowOption;

/** An American option has no dates of its own, so its caller chooses `times`. */
export function exerciseEvents(option: Option, times = exerciseTimes(option)): Exercise[] {
  const payoff = (level: number): number => payoffAt(option, level);
  return times.map((time, k) => ({
    kind: 'exercise',
    time,
    paidAt: option.paymentTimes?.[k] ?? time,
    payoff,
  }));
}

function exerciseTimes({ exercise, maturity }: Option): number[] {
  if (exercise === 'american') throw new RangeError('An American option has no exercise dates');
  return exercise?.times ?? [maturity];
}

/**
 * Asset i's level in the payoff is known[i] + weight · Σ Sᵢ(t) over `times`. When `inLogs`, that
 * holds of the logs of the levels. An option without averaging has the one time of its maturity.
 */
export interface Averaging {
  times: number[];
  weight: number;
  known: number[];
  inLogs: boolean;
}

export function averagingOf(option: Option, assets: number): Averaging {
  const { averaged } = option;
  const times = option.averaging?.times ?? (averaged ? [] : [option.maturity]);
  const weight = 1 / (times.length + (averaged?.count ?? 0));
  const inLogs = option.type === 'geometric';
  const known = averaged?.means.map(
    (mean) => weight * averaged.count * (inLogs ? Math.log(mean) : mean),
  );
  return { times, weight, known: known ?? new Array<number>(assets).fill(0), inLogs };
}

/** The averaging dates that pass take the spots. */
function averagedAfter(option: Option, { years, spots }: Passage): Partial<Option> {
  const { averaging, averaged: { count, means } = { count: 0, means: spots } } = option;
  if (!averaging) return {};
  const times = averaging.times.flatMap((time) => (time > years + SAME_TIME ? time - years : []));
  const passed = averaging.times.length - times.length;
  if (passed === 0) return { averaging: { times } };
  const share = passed / (count + passed);
  const blended = means.map((mean, i) =>
    option.type === 'geometric'
      ? mean * (spots[i] / mean) ** share
      : mean + share * (spots[i] - mean),
  );
  return {
    averaging: times.length > 0 ? { times } : undefined,
    averaged: { count: count + passed, means: blended },
  };
}

function after(option: Option, passage: Passage): Partial<Option> {
  const { times } = passage;
  const isAmerican = option.exercise === 'american' && option.maturity > passage.years;
  const bermudan = times.length > 1 ? { times } : undefined;
  return { exercise: isAmerican ? 'american' : bermudan, ...averagedAfter(option, passage) };
}

function payoffName(option: Option): string {
  switch (option.type) {
    case 'exchange':
      return 'exchange option';
    case 'basket':
      if (option.weights.length === 1) return option.right;
      return `${option.weights.some((weight) => weight < 0) ? 'spread' : 'basket'} ${option.right}`;
    case 'geometric':
    case 'best-of':
    case 'worst-of':
      return `${option.type} ${option.right}`;
  }
}

function exerciseStyle({ exercise }: Option): string {
  if (!exercise) return 'European';
  return exercise === 'american' ? 'American' : 'Bermudan';
}

function strikeTerm(option: Option): string[] {
  if (option.type === 'exchange') return [];
  return [`strike ${option.fixings ? level(option.strike) : formatAmount(option.strike)}`];
}

function headline(option: Option): string {
  const style = option.exercise ? `${exerciseStyle(option)} ` : '';
  const averaging = (option.averaging ?? option.averaged) ? 'averaging ' : '';
  return [style + averaging + payoffName(option), ...strikeTerm(option)].join(', ');
}

function phrases(option: Option, market: Market): string[] {
  const hasWeights =
    'weights' in option && !(option.weights.length === 1 && option.weights[0] === 1);
  return [
    `${exerciseStyle(option)} ${payoffName(option)} on ${underlyingNames(market)}`,
    ...(hasWeights ? [`weights ${numbers(option.weights, (one) => formatAmount(one, 4))}`] : []),
    ...strikeTerm(option),
    option.standing?.ended ? 'expired' : maturing(market, option.maturity, 'expiring'),
    ...(option.averaging ? [datesOf(market, option.averaging, 'averaging date')] : []),
    ...(option.averaged
      ? [`mean so far ${numbers(option.averaged.means)}, over ${option.averaged.count}`]
      : []),
    ...(typeof option.exercise === 'object'
      ? [datesOf(market, option.exercise, 'exercise date')]
      : []),
  ];
}

export const OPTION_RULES: ProductRules<Option> = {
  dates: ({ exercise, maturity }) => (typeof exercise === 'object' ? exercise.times : [maturity]),
  events: (option) => exerciseEvents(option),
  asToday: () => ({ hasChoice: true }),
  after,
  ended: { exercise: undefined, averaging: undefined, averaged: undefined },
  headline,
  phrases,
};
