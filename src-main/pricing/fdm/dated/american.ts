// Exercise at any time, by the operator splitting of Ikonen and Toivanen (2004), in its form for
// ADI schemes (Haentjens and in 't Hout 2015). A multiplier carries the rate at which exercise adds
// value from one step into the next, so the holder is not confined to the steps' ends.
import { exerciseEvents } from '../../../../src-shared/finance/products/option.ts';
import { payoff } from '../../../../src-shared/finance/payoff.ts';
import { range } from '../../../math/vectors.ts';
import { justBefore } from '../../../models/model.ts';
import type { Contract } from '../../contract.ts';
import { addTo } from '../craig-sneyd.ts';
import { lagrange, sample } from '../interpolation.ts';
import { exercise, exerciseRules, EXERCISE_VISITS } from './bermudan.ts';
import type { DatedGrid } from './dated-grid.ts';
import { copyOf, sweep, type GridAnswer, type Layers } from './recursion.ts';
import type { RiskSums } from './risk-sums.ts';
import { TieExercise } from './tie-exercise.ts';
import type { Period } from './timetable.ts';

function exerciseToday(
  { market, option }: Contract,
  grid: DatedGrid,
  price: number,
  multipliers: Float64Array,
): GridAnswer['exercise'] {
  const exercised = multipliers.map((multiplier) => (multiplier > 0 ? 1 : 0));
  const linear = grid.nodes.axes.map(({ places }) => lagrange(places, 0, 2)[0]);
  const now = payoff(option, market.spots);
  if (now > 0 && (price <= now || sample(grid.nodes, exercised, linear) > 1 - 1e-9)) return 'today';
  const all = grid.today.map(([{ first, weights }]) => ({ first, weights: weights.map(() => 1) }));
  return now > 0 && sample(grid.nodes, exercised, all) > 0 ? 'near' : undefined;
}

function setMultipliers(multipliers: Float64Array, gains: Float64Array, dt: number): void {
  for (let at = 0; at < gains.length; at++) multipliers[at] = gains[at] > 0 ? gains[at] / dt : 0;
}

/** `duals` are the price's derivatives in the multipliers, as the density is that in the values. */
function transposedExercise(
  density: Float64Array,
  duals: Float64Array,
  multipliers: Float64Array,
  dt: number,
): void {
  for (let at = 0; at < density.length; at++) {
    if (multipliers[at] > 0) density[at] = -duals[at] / dt;
    duals[at] = -dt * density[at];
  }
}

/**
 * Each period is one step, and the holder may exercise at its start. The last moment before an
 * ex-date adds value all at once, so it is a Bermudan's date.
 */
export function* solveAmerican(
  contract: Contract,
  grid: DatedGrid,
  periods: Period[],
  risk?: RiskSums,
): Generator<number, GridAnswer> {
  const { option } = contract;
  const dates = [...grid.problem.model.exDates.map(justBefore), option.maturity];
  const rules = exerciseRules(contract, grid, exerciseEvents(option, dates));
  const events = exerciseEvents(
    option,
    periods.map(({ from }) => from),
  );
  const [scratch, density, duals] = [grid.blank(), grid.densityToday(), grid.blank()];
  const ties = range(grid.coordinates.tieAxes).map((k) => new TieExercise(grid, k));

  function* back(k: number, layers: Layers): Generator<number> {
    const [values, multipliers] = layers;
    const { date, steps } = periods[k];
    if (date !== undefined) yield* rules.back(date, grid.fixingOn(rules.events[date]), layers);
    if (steps.length === 0) return;
    const [dt] = steps;
    yield* grid.stepBack(values, periods[k], multipliers);
    const fixing = grid.fixingOn(events[k]);
    grid.levels(fixing, scratch);
    for (const tie of ties) tie.back(events[k], scratch, dt, values, multipliers);
    addTo(values, multipliers, -dt);
    exercise(events[k], fixing.discount, values, scratch);
    setMultipliers(multipliers, scratch, dt);
    yield values.length * EXERCISE_VISITS;
  }
  function* forward(k: number, atStart: Layers, [atEnd]: Layers): Generator<number> {
    const [values, multipliers] = atStart;
    const { date, steps } = periods[k];
    const fixing = date === undefined ? undefined : grid.fixingOn(rules.events[date]);
    const before = fixing ? copyOf([atEnd]) : [atEnd];
    if (fixing) yield* rules.back(date!, fixing, before);
    for (const dt of steps) {
      grid.backward.grid = grid.equationDuring(periods[k]).backward;
      scratch.set(density);
      transposedExercise(density, duals, multipliers, dt);
      for (const tie of ties.toReversed()) tie.forward(dt, density, duals, multipliers);
      addTo(scratch, density, -1);
      if (risk!.needsDates) risk!.addExercise(events[k], scratch);
      yield* grid.stepForward(density, periods[k]);
      addTo(duals, grid.forward.change, dt);
      yield* risk!.addStep(periods[k], values, before[0]);
      yield density.length * EXERCISE_VISITS;
    }
    if (!fixing) return;
    if (risk!.needsDates) yield* risk!.addDate(rules, date!, [density], before, [atEnd]);
    yield* rules.forward(date!, fixing, [density], [atEnd]);
  }

  const [values, multipliers] = [grid.blank(), grid.blank()];
  yield* sweep(risk ? { back, forward } : { back }, periods.length, [values, multipliers]);
  const today = grid.readToday(values);
  return { today, exercise: exerciseToday(contract, grid, today.value, multipliers) };
}
