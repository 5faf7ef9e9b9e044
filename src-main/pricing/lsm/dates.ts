import type { Exercise } from '../../../src-shared/finance/events.ts';
import { exerciseEvents } from '../../../src-shared/finance/products/option.ts';
import type { Option } from '../../../src-shared/finance/problem.ts';
import { range } from '../../math/vectors.ts';
import type { Contract } from '../contract.ts';
import { americanDateCount } from '../paths/american-dates.ts';
import type { StateVariables } from './state-variables.ts';

export function exercisesOf(option: Option): Exercise[] {
  if (option.exercise !== 'american') return exerciseEvents(option);
  const count = americanDateCount(option.maturity);
  return exerciseEvents(
    option,
    range(count).map((k) => option.maturity * ((k + 1) / count)),
  );
}

/** An exercise date, and the period from it to the next. */
export interface ExerciseDate {
  event: Exercise;
  timeLeft: number;
  /** To today. */
  discount: number;
  periodDiscount: number;
  carry: Float64Array;
  /** Each asset's spot on the next date, times this, is on average its spot on this one. */
  inverseGrowth: Float64Array;
}

export function exerciseDates({ market, option }: Contract, state: StateVariables): ExerciseDate[] {
  return exercisesOf(option).map((event, k, all) => {
    const period = (all.at(k + 1)?.time ?? event.time) - event.time;
    return {
      event,
      timeLeft: option.maturity - event.time,
      discount: Math.exp(-market.rate * event.time),
      periodDiscount: Math.exp(-market.rate * period),
      carry: state.carryFactors(period),
      inverseGrowth: Float64Array.from(market.dividends, (it) =>
        Math.exp((it - market.rate) * period),
      ),
    };
  });
}
