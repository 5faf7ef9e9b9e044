// What a contract pays on the engine's paths, and how that moves with each level.
import type { ProductEvent } from '../../../src-shared/finance/events.ts';
import { exerciseEvents } from '../../../src-shared/finance/products/option.ts';
import type { NoteState, Problem, Product } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { americanTimes } from './american-dates.ts';
import type { Levels } from './model-paths.ts';
import { tabulatedEvents } from './outcomes.ts';

/** The paths `from` up to `to` of a block. */
export type Span = [from: number, to: number];

/** Whether the one who may choose ends the contract on a date. `now` is what that pays, in today's money. */
export type StopRule = (
  date: number,
  levels: Levels,
  path: number,
  now: number,
  state: NoteState,
) => boolean;

/** Derivatives of the discounted payments, which `differentiate` adds to. */
export interface Slopes {
  /** In each level, [date][asset][path]. */
  byLevel: Float32Array;
  /** [date]: the payments themselves, over all the paths. */
  paid: Float64Array;
}

export interface Payments {
  /** How many sums `pay` adds to, beside what it returns. */
  readonly tallyLength: number;
  /** [path]: what each has been paid, in today's money. A rule sees it as it stands on that date. */
  readonly paid: Float64Array;
  /** Fills `paid`, and returns its sum. */
  pay(levels: Levels, span: Span, tally: Float64Array): number;
  differentiate(levels: Levels, span: Span, slopes: Slopes): void;
}

/** A contract's dates, with the event of each. An averaging date has none, unless it is the last. */
export interface PathDates {
  times: number[];
  /** When each date's cash is paid. */
  paidAt: number[];
  events: (ProductEvent | undefined)[];
}

export function datesOf(problem: Problem): PathDates {
  const { option: product } = problem;
  const events = isNote(product)
    ? tabulatedEvents(product)
    : exerciseEvents(product, product.exercise === 'american' ? americanTimes(problem) : undefined);
  const averaging = isNote(product) ? undefined : product.averaging;
  if (!averaging)
    return {
      times: events.map(({ time }) => time),
      paidAt: events.map(({ paidAt }) => paidAt),
      events,
    };
  const { times } = averaging;
  return {
    times,
    paidAt: times.map(() => events[0].paidAt),
    events: times.map((_, k) => (k === times.length - 1 ? events[0] : undefined)),
  };
}

/** Whether the holder or the issuer may end the contract early. */
export function hasChoice(product: Product): boolean {
  return !!(isNote(product) ? product.issuerCall : product.exercise);
}
