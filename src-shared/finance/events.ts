// An event turns the value just after its date into the value just before it. Paths, grids and
// networks all take a product's rules in this form. Amounts are for a notional of 1, and `level` is
// the product's underlying, in performances where there are fixings.
import type { NoteState } from './products/note.ts';

/** What a solver must say that it understands, beside a payoff at maturity. */
export type EventKind =
  | 'exercise'
  | 'American exercise'
  | 'observation'
  | 'daily knock-in'
  | 'averaging'
  | 'issuer call'
  | 'payment lag';

/** The holder may take the payoff. At maturity there is nothing to wait for. */
export interface Exercise {
  kind: 'exercise';
  time: number;
  /** When the payoff is paid. It is `time`, unless there is a payment lag. */
  paidAt: number;
  payoff(level: number): number;
}

export interface Settlement {
  /** All that is paid on the date. */
  cash: number;
  /** ∂cash/∂level, between the barriers. */
  slope: number;
  /** How many coupons the cash includes. */
  coupons: number;
  /** The state in which the note goes on, or how it has ended. */
  next: NoteState | 'called' | 'repaid' | 'lost';
}

/** The level decides what is paid. */
export interface Observation {
  kind: 'observation' | 'daily knock-in';
  time: number;
  /** When the date's cash is paid. It is `time`, unless there is a payment lag. */
  paidAt: number;
  /** If the note would go on, the issuer may end it by paying 1 beside `cash`, at `paidAt`. */
  issuerMayCall: boolean;
  /** Rising. Between two of them `settle` is linear in the level. Each belongs to the side above. */
  barriers: number[];
  settle(level: number, state: NoteState): Settlement;
}

export type ProductEvent = Exercise | Observation;

export const FRESH: NoteState = { missedCoupons: 0, knockedIn: false };

/**
 * `after` is the value of going on in a state, and is 0 at maturity. A note's value is linear in
 * its missed coupons, with a slope that the knock-in leaves alone, so three states give all,
 * unless the issuer may call. `delay` is the discount from `event.paidAt` back to `event.time`.
 */
export function valueBefore(
  event: ProductEvent,
  level: number,
  state: NoteState,
  after: (state: NoteState) => number,
  delay = 1,
): number {
  switch (event.kind) {
    case 'exercise':
      return Math.max(delay * event.payoff(level), after(state));
    case 'observation':
    case 'daily knock-in': {
      const { cash, next } = event.settle(level, state);
      if (typeof next === 'string') return delay * cash;
      return delay * cash + (event.issuerMayCall ? Math.min(after(next), delay) : after(next));
    }
  }
}
