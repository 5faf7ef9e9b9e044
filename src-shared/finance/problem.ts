import type { FlatMarket, Market } from './market.ts';
import type { Note, NoteState } from './products/note.ts';
import type { Option, RainbowOption, Right, WeightedOption } from './products/option.ts';

export type { Note, NoteState, Option, RainbowOption, Right, WeightedOption };

/** Years from today, rising. The last is the maturity. */
export interface Schedule {
  times: number[];
}

/** What has happened to a contract that has a history. Amounts are for its notional. */
export interface Life extends NoteState {
  status: 'alive' | 'called' | 'matured';
  /** By the day of payment, which a lag may put after the valuation date. */
  payments: { date: string; amount: number }[];
  /** The start and each date since that mattered, with the assets' levels. */
  dates: { date: string; levels: number[]; event: string; amount: number; paid?: string }[];
}

/** Where a contract stands today. pricing/standing.ts deals with it, so no solver is given one. */
export interface Standing {
  /** Payments that are decided and still to be made, for a notional of 1. */
  due?: { time: number; amount: number }[];
  /** Nothing but `due` is left, and the maturity is 0. */
  ended?: 'called' | 'matured';
  /** Set when today is one of its dates, other than the last. */
  today?: {
    paidAt: number;
    /** Whether the holder may exercise, or the issuer may call. */
    hasChoice: boolean;
    callLevel?: number;
    /** Whether a note's state already follows from today's observation. */
    isSeen?: boolean;
  };
  life?: Life;
  /** About the terms. Every result of the contract repeats them. */
  warnings?: string[];
}

/** What every product has. */
export interface Terms {
  maturity: number;
  /** With these, the payoff is on the performances Sᵢ / fixingᵢ. */
  fixings?: number[];
  /** Multiplies the payoff. Left out when it is 1. */
  notional?: number;
  /** With a payment lag: when each observation, exercise date or else the maturity is paid. */
  paymentTimes?: number[];
  standing?: Standing;
}

export type Product = Option | Note;

/** A validated market and product, with every time in years. */
export interface Problem<Kind extends Product = Product, Quoted extends Market = Market> {
  market: Quoted;
  option: Kind;
}

/** Only code that declares flat markets is given one, and so can read one vol or one rate. */
export type FlatProblem<Kind extends Product = Product> = Problem<Kind, FlatMarket>;
