// Values go back from maturity, through each date's step condition. Risk then needs them again in
// the order of time, beside a density that goes forward. Those that do not fit in memory are
// computed a second time, from checkpoints.
import type { ProductEvent } from '../../../../src-shared/finance/events.ts';
import type { NoteOutlook } from '../../../../src-shared/finance/results.ts';
import type { LogDerivatives } from '../../../models/model-risk.ts';
import { addTo } from '../craig-sneyd.ts';
import type { DatedGrid, Fixing } from './dated-grid.ts';
import type { RiskSums } from './risk-sums.ts';
import type { Period } from './timetable.ts';

/** Arrays over the grid that hold all that is known at the start of a period. */
export type Layers = Float64Array[];

/** What a contract's dates do on one grid. Every generator yields how many nodes it has visited. */
export interface DateRules {
  events: ProductEvent[];
  /** The multiple of each layer in today's state. */
  weights: number[];
  /** Whether the contract can be in a layer's state at a time. By default it can. */
  isReached?(layer: number, time: number): boolean;
  /** Set when `forward` records something, and so is wanted without risk. It may need no values. */
  outlookNeeds?: 'densities' | 'values';
  /** Turns the values after a date into those before it. */
  back(date: number, fixing: Fixing, layers: Layers): Generator<number>;
  /** Its transpose, on densities. `after` are the values after the date. */
  forward(date: number, fixing: Fixing, densities: Layers, after: Layers): Generator<number>;
}

export interface Recursion {
  /** Takes the layers from the start of period k + 1 to that of period k. */
  back(k: number, layers: Layers): Generator<number>;
  /** Takes the density across period k, and adds to the risk. */
  forward?(k: number, atStart: Layers, atEnd: Layers): Generator<number>;
}

/** What one grid says. */
export interface GridAnswer {
  today: LogDerivatives;
  /** Of an American option: whether today's market, or a node that it is read from, is exercised. */
  exercise?: 'today' | 'near';
  outlook?: Pick<NoteOutlook, 'callProbability' | 'lossProbability'> & {
    /** The value of a coupon of 1. */
    annuity: number;
  };
}

/** The numbers kept for the way forward, beside the checkpoints: 128 MB. */
const KEPT_NUMBERS = 16e6;

/** How many periods lie between two checkpoints. */
export function segmentLength(periodCount: number, numbersInLayers: number): number {
  const fitting = Math.floor(KEPT_NUMBERS / numbersInLayers);
  return Math.min(periodCount, Math.max(fitting, Math.ceil(Math.sqrt(periodCount))));
}

export const copyOf = (layers: Layers): Layers => layers.map((layer) => layer.slice());

/** Takes `layers` from after maturity to today, and then goes forward if the recursion can. */
export function* sweep(
  { back, forward }: Recursion,
  periodCount: number,
  layers: Layers,
): Generator<number> {
  const segment = segmentLength(periodCount, layers.length * layers[0].length);
  const kept: Layers[] = [];
  if (forward) kept[periodCount] = copyOf(layers);
  for (let k = periodCount - 1; k >= 0; k--) {
    yield* back(k, layers);
    if (forward && (k < segment || k % segment === 0)) kept[k] = copyOf(layers);
  }
  for (let k = 0; forward && k < periodCount; k++) {
    if (k > 0 && k % segment === 0) {
      for (let j = Math.min(k + segment, periodCount) - 1; j > k; j--) {
        yield* back(j, (kept[j] = copyOf(kept[j + 1])));
      }
    }
    yield* forward(k, kept[k], kept[k + 1]);
    kept[k] = [];
  }
}

/** Today's value of a contract on which nothing happens between its dates. */
export function* solveOnDates(
  grid: DatedGrid,
  periods: Period[],
  rules: DateRules,
  risk?: RiskSums,
): Generator<number, LogDerivatives> {
  const { events, weights, outlookNeeds } = rules;
  const fixings = events.map((event) => grid.fixingOn(event));
  const reached = ({ from, to }: Period): number[] =>
    [...weights.keys()].filter((layer) => rules.isReached?.(layer, (from + to) / 2) ?? true);
  const today = grid.densityToday();
  const densities = weights.map((weight) => today.map((entry) => weight * entry));

  function* back(k: number, layers: Layers): Generator<number> {
    const { date } = periods[k];
    if (date !== undefined) yield* rules.back(date, fixings[date], layers);
    for (const s of reached(periods[k])) yield* grid.stepBack(layers[s], periods[k]);
  }
  function* forward(k: number, atStart: Layers, atEnd: Layers): Generator<number> {
    const period = periods[k];
    const { date } = period;
    const paidAt = date === undefined ? period.to : events[date].paidAt;
    let before = atEnd;
    if (date !== undefined && risk?.needsDates) {
      yield* rules.back(date, fixings[date], (before = copyOf(atEnd)));
    }
    const goesOn = k < periods.length - 1 || outlookNeeds || risk?.needsDates;
    for (const s of reached(period)) {
      // Without a skew, the means that make the risk stay the same all through a period.
      if (risk && !grid.hasSkew) yield* risk.addPeriod(period, densities[s], atStart[s], paidAt);
      if (goesOn) yield* grid.stepForward(densities[s], period);
      if (risk && grid.hasSkew) yield* risk.addStep(period, atStart[s], before[s]);
    }
    if (date === undefined) return;
    if (risk?.needsDates) yield* risk.addDate(rules, date, densities, before, atEnd);
    yield* rules.forward(date, fixings[date], densities, atEnd);
  }

  const layers = weights.map(() => grid.blank());
  const needsValues = !!risk || outlookNeeds === 'values';
  yield* sweep(needsValues ? { back, forward } : { back }, periods.length, layers);
  if (outlookNeeds && !needsValues) for (const k of periods.keys()) yield* forward(k, [], []);
  const values = grid.blank();
  layers.forEach((layer, s) => addTo(values, layer, weights[s]));
  return grid.readToday(values);
}
