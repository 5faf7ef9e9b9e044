import type { FlatMarket, Market } from './market.ts';

export type Right = 'call' | 'put';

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

interface Terms {
  maturity: number;
  /** With these, the payoff is on the performances Sᵢ / fixingᵢ. */
  fixings?: number[];
  /** Multiplies the payoff. Left out when it is 1. */
  notional?: number;
  /** With a payment lag: when each observation, exercise date or else the maturity is paid. */
  paymentTimes?: number[];
  standing?: Standing;
}

interface OptionTerms extends Terms {
  /** Left out for a European option. A schedule has a date before maturity. */
  exercise?: 'american' | Schedule;
  /** The dates still to come of a European option that pays on each asset's mean level. */
  averaging?: Schedule;
  /** How many averaging dates are past, and each asset's mean over them. */
  averaged?: { count: number; means: number[] };
}

/** max(Σ wᵢSᵢ, 0) on two assets. */
export interface ExchangeOption extends OptionTerms {
  type: 'exchange';
  weights: number[];
}

/** A call or put on Σ wᵢSᵢ (`basket`) or on Π Sᵢ^wᵢ (`geometric`). */
export interface WeightedOption extends OptionTerms {
  type: 'basket' | 'geometric';
  weights: number[];
  strike: number;
  right: Right;
}

/** A call or put on the largest or the smallest asset. */
export interface RainbowOption extends OptionTerms {
  type: 'best-of' | 'worst-of';
  strike: number;
  right: Right;
}

export type Option = ExchangeOption | WeightedOption | RainbowOption;

/** What a running note remembers of its past. */
export interface NoteState {
  missedCoupons: number;
  knockedIn: boolean;
}

/** A note on the worst performance. Levels and amounts are fractions. events.ts has its rules. */
export interface Note extends Terms, NoteState {
  type: 'autocallable';
  observations: Schedule;
  coupon: number;
  couponBarrier: number;
  memory: boolean;
  /** One level for each observation. Null is no call. */
  autocall: (number | null)[];
  /** 0 when the capital is never at risk. */
  knockIn: number;
  knockInObserved: 'maturity' | 'observations' | 'daily';
  /** For each observation: whether the issuer may then repay the notional. The last is false. */
  issuerCall?: boolean[];
  strike: number;
}

export type Product = Option | Note;

/** A validated market and product, with every time in years. */
export interface Problem<Kind extends Product = Product, Quoted extends Market = Market> {
  market: Quoted;
  option: Kind;
}

/** Only code that declares flat markets is given one, and so can read one vol or one rate. */
export type FlatProblem<Kind extends Product = Product> = Problem<Kind, FlatMarket>;
