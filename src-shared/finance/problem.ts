import type { FlatMarket, Market } from './market.ts';

export type Right = 'call' | 'put';

/** Years from today, rising. The last is the maturity. */
export interface Schedule {
  times: number[];
}

interface Terms {
  maturity: number;
  /** With these, the payoff is on the performances Sᵢ / fixingᵢ. */
  fixings?: number[];
  /** Multiplies the payoff. Left out when it is 1. */
  notional?: number;
}

interface OptionTerms extends Terms {
  /** Left out for a European option. A schedule has a date before maturity. */
  exercise?: 'american' | Schedule;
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
