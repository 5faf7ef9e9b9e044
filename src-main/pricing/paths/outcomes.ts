import type { Observation } from '../../../src-shared/finance/events.ts';
import { noteEvents } from '../../../src-shared/finance/products/note.ts';
import { stateToday } from '../../../src-shared/finance/products.ts';
import type { Note, NoteState } from '../../../src-shared/finance/problem.ts';

/** A `Settlement` for all levels between two barriers. The cash is `fixed` + `slope` × level. */
export interface Outcome {
  pays: boolean;
  fixed: number;
  slope: number;
  coupons: number;
  /** The state in which the note goes on, or −1 when it ends. */
  next: number;
  isCalled: boolean;
  isLost: boolean;
}

/** A note's tally holds the chance of a loss, the value of a coupon of 1, and the chance of each call. */
export const LOSS = 0;
export const ANNUITY = 1;
export const CALLS = 2;

export interface Tabulated {
  event: Observation;
  /** At [state × zones + zone], where the zone is the number of barriers at or below the level. */
  outcomes: (Outcome | undefined)[];
}

/** The par coupon needs the coupon barrier, which the events of a zero coupon leave out. */
export function tabulatedEvents(note: Note): Observation[] {
  const withCoupon = noteEvents({ ...note, coupon: 1 });
  return noteEvents(note).map((event, k) => ({ ...event, barriers: withCoupon[k].barriers }));
}

/** A note's events as tables, which are filled from their `settle` as states turn up. */
export class Outcomes {
  /** State 0 is today's. */
  readonly states: NoteState[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(note: Note) {
    this.numberOf(stateToday(note));
  }

  outcome(step: Tabulated, state: number, zone: number): Outcome {
    const at = state * (step.event.barriers.length + 1) + zone;
    const known = at < step.outcomes.length ? step.outcomes[at] : undefined;
    return known ?? this.tabulate(step, state, zone, at);
  }

  private tabulate(step: Tabulated, state: number, zone: number, at: number): Outcome {
    while (step.outcomes.length <= at) step.outcomes.push(undefined);
    return (step.outcomes[at] = this.settle(step.event, state, zone));
  }

  private settle(event: Observation, state: number, zone: number): Outcome {
    const level = zone === 0 ? 0 : event.barriers[zone - 1];
    const { cash, slope, coupons, next } = event.settle(level, this.states[state]);
    return {
      pays: cash !== 0 || slope !== 0 || coupons > 0,
      fixed: cash - slope * level,
      slope,
      coupons,
      next: typeof next === 'string' ? -1 : this.numberOf(next),
      isCalled: next === 'called',
      isLost: next === 'lost',
    };
  }

  private numberOf(state: NoteState): number {
    const key = 2 * state.missedCoupons + +state.knockedIn;
    if (!this.numbers.has(key)) this.numbers.set(key, this.states.push(state) - 1);
    return this.numbers.get(key)!;
  }
}
