// A network knows the value of going on. On one of the contract's dates, the spots first decide
// whether it does, and in what state, by the rule that the valuation date follows too.
import { discountAt, SAME_TIME } from '../../src-shared/finance/curves.ts';
import { isWatchedDaily } from '../../src-shared/finance/products/note.ts';
import type { RiskMeasure } from '../../src-shared/finance/measures.ts';
import { problemOf, type StoredNetwork } from '../../src-shared/finance/network.ts';
import type { NoteState, Problem, Product } from '../../src-shared/finance/problem.ts';
import { stateToday, isNote } from '../../src-shared/finance/products.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { RISK_FACTORS } from '../../src-shared/finance/risk-factors.ts';
import { problemIn } from '../../src-shared/finance/scenario-check.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import { afterTime, settled } from '../../src-shared/finance/standing.ts';
import { workFor } from '../pricing/price.ts';

/** Either the state in which the contract goes on, with the value of a coupon still to be paid, or its last payment. */
export type DateOutcome = { state: NoteState; due: number; ended?: never } | { ended: Valuation };

const isAt = (date: number, time: number): boolean => Math.abs(date - time) <= SAME_TIME;

/** Whether the spots at this time can end the contract or change its state. */
export function isDecisive(option: Product, time: number): boolean {
  if (!isNote(option)) return isAt(option.maturity, time);
  return isWatchedDaily(option) || option.observations.times.some((date) => isAt(date, time));
}

/** `state` is the one in which the day began. */
export function outcomeOn(
  network: StoredNetwork,
  scenario: FullScenario,
  state: NoteState,
  measures: RiskMeasure[],
): DateOutcome {
  const { market, option } = network.model
    ? problemOf(network)
    : problemIn(network.problem, scenario);
  const time = isAt(option.maturity, scenario.time) ? option.maturity : scenario.time;
  const there: Problem = {
    market: RISK_FACTORS.spot.moved(market, (_, i) => scenario.spots[i]),
    option,
  };
  if (isNote(option)) {
    const earlier = option.observations.times.filter((date) => date < time - SAME_TIME).length;
    const missedCoupons = Math.min(state.missedCoupons, option.missedCoupons + earlier);
    there.option = { ...option, ...state, missedCoupons };
  }
  const { problem } = settled(afterTime(there, time));
  if (problem.option.maturity === 0) {
    const work = workFor({ problem, settings: { method: 'exact' }, measures });
    return { ended: work.combine([null]).valuation };
  }
  const { standing, notional = 1 } = problem.option;
  const due = (standing?.due ?? []).reduce(
    (total, { time, amount }) => total + notional * amount * discountAt(problem.market, time),
    0,
  );
  return { state: stateToday(problem.option), due };
}
