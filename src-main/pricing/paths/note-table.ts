import type { Observation } from '../../../src-shared/finance/events.ts';
import type { Note, NoteState } from '../../../src-shared/finance/problem.ts';
import { CALLS, Outcomes } from './outcomes.ts';

export const MOST_BARRIERS = 4;
/** An outcome's entries. Amounts are discounted, and `NEXT` is the next state or an ending. */
export const FIXED = 0, SLOPE = 1, COUPONS = 2, NEXT = 3; // prettier-ignore
const ENTRIES = 4;
export const REPAID = -1, CALLED = -2, LOST = -3; // prettier-ignore

/** What each of a note's dates does in each state, laid out for a loop with no branch. */
export class NoteTable {
  readonly states: NoteState[];
  /** [date][MOST_BARRIERS], filled up with infinity. */
  readonly barriers: Float64Array;
  readonly outcomes: Float64Array;
  /** [date]: the tally's place for a call on it. */
  readonly calls: Int32Array;
  /** [date]: whether some payment on it moves with the level. */
  readonly hasSlope: boolean[];
  /** From `starts[date]` on, outcomes are [state][zone][entry]. A zone counts the barriers passed. */
  private readonly starts: Int32Array;

  constructor(note: Note, events: Observation[], discounts: Float64Array) {
    const table = new Outcomes(note);
    const entries: number[] = [];
    this.barriers = new Float64Array(MOST_BARRIERS * events.length).fill(Infinity);
    this.starts = new Int32Array(events.length);
    this.calls = new Int32Array(events.length);
    this.hasSlope = events.map(() => false);
    let [call, tabulated] = [CALLS, 0];
    events.forEach((event, k) => {
      this.barriers.set(event.barriers, MOST_BARRIERS * k);
      this.calls[k] = event.kind === 'observation' ? call++ : -1;
      // Daily watches pay nothing, so those of one period can share their outcomes.
      const isRepeat = event.settle === events[k - 1]?.settle && tabulated === table.states.length;
      this.starts[k] = isRepeat ? this.starts[k - 1] : entries.length;
      if (isRepeat) return;
      const [step, discount] = [{ event, outcomes: [] }, discounts[k]];
      tabulated = table.states.length;
      for (let state = 0; state < tabulated; state++) {
        for (let zone = 0; zone <= MOST_BARRIERS; zone++) {
          const { fixed, slope, coupons, next, isCalled, isLost } = table.outcome(
            step,
            state,
            Math.min(zone, event.barriers.length),
          );
          const ending = isCalled ? CALLED : isLost ? LOST : REPAID;
          entries.push(
            discount * fixed,
            discount * slope,
            discount * coupons,
            next < 0 ? ending : next,
          );
          if (slope !== 0) this.hasSlope[k] = true;
        }
      }
    });
    this.outcomes = Float64Array.from(entries);
    this.states = table.states;
  }

  /** Where the entries of a date's outcome start. */
  outcomeAt(date: number, state: number, level: number): number {
    const { barriers } = this;
    const b = MOST_BARRIERS * date;
    const zone =
      +(level >= barriers[b]) +
      +(level >= barriers[b + 1]) +
      +(level >= barriers[b + 2]) +
      +(level >= barriers[b + 3]);
    return this.starts[date] + ENTRIES * ((MOST_BARRIERS + 1) * state + zone);
  }
}
