// An event turns the value just after its date into the value just before it. Paths, grids and
// networks all take a product's rules from here. Amounts are for a notional of 1, and `level` is
// the product's underlying, in performances where there are fixings.
import { payoffAt } from './payoff.ts';
import type { Note, NoteState, Option, Product } from './problem.ts';
import { isNote, isWatchedDaily } from './products.ts';

/** What a solver must say that it understands, beside a payoff at maturity. */
export type EventKind =
  | 'exercise'
  | 'American exercise'
  | 'observation'
  | 'daily knock-in'
  | 'averaging'
  | 'issuer call'
  | 'payment lag';

/** A daily knock-in is watched this often in a year, at even steps between the observations. */
export const TRADING_DAYS = 252;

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

export function observationOf(note: Note, index: number): Observation {
  const { coupon, couponBarrier, memory, knockIn, strike } = note;
  const isLast = index === note.observations.times.length - 1;
  const isWatched = isLast || note.knockInObserved !== 'maturity';
  const callLevel = note.autocall[index] ?? Infinity;
  const levels = [
    coupon === 0 ? 0 : couponBarrier,
    callLevel,
    isWatched ? knockIn : 0,
    isLast && knockIn > 0 ? strike : 0,
  ];

  function settle(level: number, state: NoteState): Settlement {
    const paysCoupon = level >= couponBarrier;
    const coupons = paysCoupon ? 1 + state.missedCoupons : 0;
    const cash = coupons * coupon;
    if (level >= callLevel) return { cash: cash + 1, slope: 0, coupons, next: 'called' };
    const knockedIn = state.knockedIn || (isWatched && level < knockIn);
    if (!isLast) {
      const missedCoupons = memory && !paysCoupon ? state.missedCoupons + 1 : 0;
      return { cash, slope: 0, coupons, next: { missedCoupons, knockedIn } };
    }
    return knockedIn && level < strike
      ? { cash: cash + level / strike, slope: 1 / strike, coupons, next: 'lost' }
      : { cash: cash + 1, slope: 0, coupons, next: 'repaid' };
  }
  const barriers = [...new Set(levels.filter((level) => level > 0 && level < Infinity))];
  const time = note.observations.times[index];
  const paidAt = note.paymentTimes?.[index] ?? time;
  const issuerMayCall = note.issuerCall?.[index] ?? false;
  return {
    kind: 'observation',
    time,
    paidAt,
    issuerMayCall,
    barriers: barriers.sort((a, b) => a - b),
    settle,
  };
}

/** The closes strictly between two observations. */
function dailyWatches({ knockIn }: Note, from: number, to: number): Observation[] {
  const days = Math.max(Math.round((to - from) * TRADING_DAYS), 1);
  const settle = (level: number, state: NoteState): Settlement => ({
    cash: 0,
    slope: 0,
    coupons: 0,
    next: level < knockIn ? { ...state, knockedIn: true } : state,
  });
  return Array.from({ length: days - 1 }, (_, day) => {
    const time = from + ((to - from) * (day + 1)) / days;
    return {
      kind: 'daily knock-in',
      time,
      paidAt: time,
      issuerMayCall: false,
      barriers: [knockIn],
      settle,
    };
  });
}

export function noteEvents(note: Note): Observation[] {
  const { times } = note.observations;
  return times.flatMap((time, k) => [
    ...(isWatchedDaily(note) ? dailyWatches(note, times[k - 1] ?? 0, time) : []),
    observationOf(note, k),
  ]);
}

/** In order of time. The last is at maturity. */
export function eventsOf(product: Product): ProductEvent[] {
  return isNote(product) ? noteEvents(product) : exerciseEvents(product);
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

export const FRESH: NoteState = { missedCoupons: 0, knockedIn: false };

export function stateToday(product: Product): NoteState {
  if (!isNote(product)) return FRESH;
  return { missedCoupons: product.missedCoupons, knockedIn: product.knockedIn };
}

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
