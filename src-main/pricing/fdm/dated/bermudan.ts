import type { Exercise } from '../../../../src-shared/finance/events.ts';
import type { Contract } from '../../contract.ts';
import { payoffOn } from '../terminal-payoff.ts';
import { correctKink, waitingShares } from './choice.ts';
import type { DatedGrid } from './dated-grid.ts';
import type { DateRules } from './recursion.ts';

/** What a date's exercise costs for each node, in visits. */
export const EXERCISE_VISITS = 5;

/**
 * The step condition: turns the values of waiting into those before the holder's choice. `gains`
 * comes in with the levels, and leaves with the payoff less the value of waiting.
 */
export function exercise(
  event: Exercise,
  discount: number,
  values: Float64Array,
  gains: Float64Array,
): void {
  for (let at = 0; at < values.length; at++) {
    const payoff = discount * event.payoff(gains[at]);
    // Nobody exercises for nothing, though smoothing can leave a value a little below zero.
    gains[at] = payoff > 0 ? payoff - values[at] : -Math.abs(values[at]);
    if (gains[at] > 0) values[at] = payoff;
  }
}

/** The term of `correctKink` for the payoff's own kinks, on ties that lie on nodes and are exercised. */
function correctTies(
  { nodes, coordinates }: DatedGrid,
  gains: Float64Array,
  values: Float64Array,
): void {
  const { length } = nodes.axes[0].places;
  const middle = (length - 1) / 2;
  const correct = (at: number, stride: number): void => {
    if (gains[at] > 0) values[at] += (gains[at - stride] - 2 * gains[at] + gains[at + stride]) / 12;
  };
  for (let start = 0; coordinates.tieAxes > 0 && start < nodes.size; start += length) {
    correct(start + middle, 1);
    const j = (start / length) % length;
    if (coordinates.tieAxes < 2 || j === 0 || j === length - 1) continue;
    if (j !== middle) correct(start + j, 1);
    else for (let at = start; at < start + length; at++) correct(at, length);
  }
}

/** An option's rules on these dates. The last is its maturity. */
export function exerciseRules(contract: Contract, grid: DatedGrid, events: Exercise[]): DateRules {
  const last = events.length - 1;
  const [gains, scratch] = [grid.blank(), grid.blank()];
  return {
    events,
    weights: [1],
    *back(date, fixing, [values]) {
      if (date === last) {
        const { loadings } = grid.coordinates;
        const payoffs = yield* payoffOn(grid.nodes, { ...fixing, loadings }, contract);
        values.set(payoffs.map((payoff) => fixing.discount * payoff));
        return;
      }
      grid.levels(fixing, gains);
      exercise(events[date], fixing.discount, values, gains);
      correctKink(grid.nodes, gains, values);
      correctTies(grid, gains, values);
      yield values.length * EXERCISE_VISITS;
    },
    *forward(date, fixing, [density], [waiting]) {
      if (date === last) return;
      scratch.set(waiting);
      grid.levels(fixing, gains);
      exercise(events[date], fixing.discount, scratch, gains);
      waitingShares(grid.nodes, gains, scratch);
      for (let at = 0; at < density.length; at++) density[at] *= scratch[at];
      yield density.length * EXERCISE_VISITS;
    },
  };
}
