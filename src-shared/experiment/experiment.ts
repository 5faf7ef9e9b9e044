import type { TradeFields } from './book.ts';
import type { Calendar } from './calendar.ts';
import type { MethodSettings } from './method-settings.ts';
import type { Quantity, RiskMeasure } from '../finance/measures.ts';
import { PARAMETERS, type ParameterName } from '../finance/parameters.ts';
import type { Note, Option, Problem, Product, Right, Standing } from '../finance/problem.ts';

/** A number, or `times` with one of `rates` and `discounts`. */
export type CurveFields = number | Pillars;

interface Pillars {
  times?: Time[];
  rates?: number[];
  discounts?: number[];
}

/** A curve of yields, `times` with `forwards`, or `yield` and `cash`. */
export type DividendFields =
  | number
  | (Pillars & {
      forwards?: number[];
      yield?: CurveFields;
      cash?: { time: Time; amount: number }[];
    });

/** Term vols, or with one of `strikes` and `moneyness` a surface, whose `vols` has a row a time. */
export interface SurfaceFields {
  times: Time[];
  strikes?: (number | number[])[];
  moneyness?: (number | number[])[];
  vols: (number | (number | null)[])[];
  spreads?: (number | null)[][];
}

export type VolFields = number | SurfaceFields;

/** A market as written. A case may override any field, so each is optional. */
export interface MarketFields {
  date?: string;
  rate?: CurveFields;
  creditSpread?: CurveFields;
  spots?: number[];
  vols?: VolFields[];
  dividends?: DividendFields[];
  quanto?: ({ rate: CurveFields; fxVol: number; correlation: number } | null)[];
  model?: 'local-vol' | 'black-scholes';
  quotedAt?: { spots: number[]; yearsAgo: number };
  correlation?: number | number[][];
  names?: string[];
}

/** Years, an ISO date, or a tenor such as `6M`. */
export type Time = number | string;

/** One of the two: the dates themselves, or a step. It counts from the start, or back from maturity. */
export interface ScheduleFields {
  times?: Time[];
  every?: Time;
}

export interface OptionFields {
  type?: Product['type'];
  maturity?: Time;
  weights?: number[];
  /** Text is a percentage of the fixings, such as `90%`. */
  strike?: number | string;
  right?: Right;
  fixings?: number[] | 'spots' | 'start';
  notional?: number;
  exercise?: 'european' | 'american' | ScheduleFields;
  observations?: ScheduleFields;
  coupon?: number;
  couponBarrier?: number;
  memory?: boolean;
  autocall?: number | (number | null)[];
  knockIn?: number;
  knockInObserved?: Note['knockInObserved'];
  missedCoupons?: number;
  knockedIn?: boolean;
  /** Its dates, or `true` for every observation, or a switch for each. */
  issuerCall?: ScheduleFields | boolean | boolean[];
  averaging?: ScheduleFields;
  averaged?: Option['averaged'];
  start?: string;
  /** A row of levels for each date. On one asset, a number will do. */
  history?: { dates: string[]; levels: (number | number[])[] };
  /** In business days. */
  paymentLag?: number;
  calendar?: Omit<Calendar, 'holidays'> & { holidays?: string[] };
  /** These two are in a stored problem alone. */
  paymentTimes?: number[];
  standing?: Standing;
}

export interface CaseFields {
  label?: string;
  market?: MarketFields;
  option?: OptionFields;
}

/** The maturity is no parameter of a problem, since the schedules are counted from it. */
export type CaseSweep = ParameterName | 'maturity';
export const CASE_SWEEPS = [...Object.keys(PARAMETERS), 'maturity'] as CaseSweep[];
/** The settings that may also be swept as a `parameter`. */
export const METHOD_SWEEPS = ['epochs', 'pdeWeight', 'activation', 'paths'] as const;
export type SweepParameter = CaseSweep | (typeof METHOD_SWEEPS)[number];

/** Repeats every case, or every method that has the setting, once for each value. */
export interface Sweep {
  /** One of these two is set. */
  parameter?: SweepParameter;
  setting?: string;
  values: (number | string | boolean | number[])[];
  /** For `spot`, `vol` and `dividend`: which asset, counted from 1. All of them when left out. */
  asset?: number;
}

/** Asks for the value of a parameter at which the contract has a price. */
export interface Solve {
  for: CaseSweep;
  price: number;
  /** As in a sweep. */
  asset?: number;
}

/** The content of an experiment file, validated. */
export interface Experiment {
  name: string;
  seed: number;
  market?: MarketFields;
  option?: OptionFields;
  cases?: CaseFields[];
  /** A book has these in place of `cases`. */
  trades?: TradeFields[];
  measures?: 'all' | Quantity[];
  methods: MethodSettings[];
  /** A list is the product of its sweeps. */
  sweep?: Sweep | Sweep[];
  /** How many seeds each sampled task runs on. */
  repeats?: number;
  solve?: Solve;
}

/** One case priced by one method. Plain JSON, and all that its digits depend on. */
export interface Task {
  /** The case's label. With `label` and `repeat` it is unique in the experiment. */
  case: string;
  label: string;
  problem: Problem;
  settings: MethodSettings;
  /** Asked for beside the price, Δ, Γ and Θ, whose digits they leave alone. */
  measures?: RiskMeasure[];
  /** The result is then that of `solvedProblem`. */
  solve?: Solve;
  /** An unsigned 32-bit hash of the experiment's seed, the problem and the settings. */
  seed: number;
  /** Set in an experiment with `repeats`: which seed this is, from 0. */
  repeat?: number;
  /** Set in a sweep, with the labels of the case and method before sweeping. */
  sweep?: {
    /** That of the first sweep that applies. A list or a switch is given as text. */
    value: number | string;
    /** With several sweeps: one for each, and null where the method has no such setting. */
    values?: (number | string | null)[];
    case: string;
    label: string;
  };
}
