import { FRESH, valueBefore } from '../../../../src-shared/finance/events.ts';
import { underlying } from '../../../../src-shared/finance/payoff.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import type { FlatMarket } from '../../../../src-shared/finance/market.ts';
import type { NoteState, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { principalFactors } from '../../../math/covariance.ts';
import { fastExp } from '../../../math/fast-exp.ts';
import { parameterCount, type Architecture } from '../../../network/engines/engine.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Evaluator, Locate } from '../evaluation/evaluator.ts';
import { frameAlong } from '../evaluation/greeks.ts';
import { STATE_COORDINATES } from '../forms/form.ts';
import { trainingFrame } from '../recipes/tuned.ts';
import { marketFrame } from '../sampling.ts';
import type { DatedForms, PeriodForm } from './forms/dated-form.ts';
import { exerciseForms } from '../forms/released/dated/exercise-form.ts';
import { marketInputs } from './forms/market-inputs.ts';
import { noteForms } from './forms/note-form.ts';
import { periodsOf, type Period } from './periods.ts';

/** With `ranges`, the forms are those of one market in the family around `centre`. */
export function formsFor(
  { market, option }: FlatProblem,
  ranges?: Ranges,
  centre = market,
): DatedForms {
  const constants = ranges ? marketInputs(centre, ranges, market) : [];
  return isNote(option)
    ? noteForms({ market, option }, constants)
    : exerciseForms({ market, option }, constants);
}

/** The numbers that one period stores. */
export function periodSize(forms: DatedForms, sizes: number[]): number {
  return parameterCount(sizes) + forms.boundaryCount;
}

/** What a period's event does at some points. Each array is [point]. */
export interface Settled {
  /** The value just before the event. */
  before: Float64Array;
  /** The next period's value just after it. It is 0 where the contract cannot go on. */
  after: Float64Array;
  level: Float64Array;
  /** The state in which the contract can go on, if it can. */
  next: (NoteState | undefined)[];
}

/** A contract with dates as a chain of networks, one for each period. */
export class PeriodNetworks {
  readonly problem: FlatProblem;
  readonly periods: Period[];
  readonly forms: DatedForms;
  readonly architecture: Architecture;
  /** Period by period: its weights, then its boundary. */
  readonly numbers: Float64Array;
  /** A point is ln(S / today's S) for each asset, then a note's state. */
  readonly coordinates: number;
  readonly valueFrame: Frame;
  /** Set for a family of markets. */
  readonly ranges?: Ranges;
  private readonly centre: PeriodNetworks;
  private readonly periodForms: (PeriodForm | undefined)[] = [];
  private readonly weightCount: number;
  private readonly stride: number;
  private frames?: { market: Frame; residual: Frame };

  /** `centre` is for `inMarket` alone. */
  constructor(
    problem: FlatProblem,
    architecture: Architecture,
    { dates, ranges }: Pick<StoredNetwork, 'dates' | 'ranges'> = {},
    centre?: PeriodNetworks,
  ) {
    const { market, option } = problem;
    this.problem = problem;
    this.architecture = architecture;
    this.ranges = ranges;
    this.centre = centre ?? this;
    this.periods = centre?.periods ?? periodsOf(option, dates);
    this.forms = formsFor(problem, ranges, centre?.problem.market);
    this.weightCount = parameterCount(architecture.sizes);
    this.stride = periodSize(this.forms, architecture.sizes);
    this.numbers = centre?.numbers ?? new Float64Array(this.periods.length * this.stride);
    this.coordinates = market.spots.length + (isNote(option) ? STATE_COORDINATES : 0);
    this.valueFrame = centre?.valueFrame ?? frameAlong(market.spots.length, [], 0);
  }

  /** The market's own frame, in which G − r is the Black-Scholes residual. */
  get frame(): Frame {
    return this.factorised().market;
  }

  /** The same with no direction that the form ignores. */
  get residualFrame(): Frame {
    return this.factorised().residual;
  }

  /** A family's very networks, in another of its markets. Points still count from today's spots. */
  inMarket({ vols, correlation }: Pick<FlatMarket, 'vols' | 'correlation'>): PeriodNetworks {
    const { market, option } = this.problem;
    const moved = { market: { ...market, vols, correlation }, option };
    return new PeriodNetworks(moved, this.architecture, this, this.centre);
  }

  weights(period: number): Float64Array {
    return this.numbers.subarray(period * this.stride, period * this.stride + this.weightCount);
  }

  boundary(period: number): Float64Array {
    return this.numbers.subarray(
      period * this.stride + this.weightCount,
      (period + 1) * this.stride,
    );
  }

  form(period: number): PeriodForm {
    return (this.periodForms[period] ??= this.forms.formOf(
      this.periods[period],
      this.boundary(period),
    ));
  }

  jets(
    evaluator: Evaluator,
    period: number,
    frame: Frame,
    count: number,
    locate: Locate,
  ): Float64Array {
    if (count === 0) return new Float64Array(0);
    return evaluator.jets(this.form(period), this.weights(period), frame, count, locate);
  }

  stateAt(x: Float64Array): NoteState {
    const n = this.problem.market.spots.length;
    return this.coordinates > n ? { missedCoupons: x[n], knockedIn: x[n + 1] > 0 } : FRESH;
  }

  writeState(x: Float64Array, { missedCoupons, knockedIn }: NoteState): void {
    const n = this.problem.market.spots.length;
    if (this.coordinates === n) return;
    x[n] = missedCoupons;
    x[n + 1] = +knockedIn;
  }

  /** Applies a period's event to the next period's network, at `points` on its date. */
  settle(evaluator: Evaluator, period: number, points: Float64Array[]): Settled {
    const { market, option } = this.problem;
    const { event, end, isLast } = this.periods[period];
    const [before, after, level] = [0, 1, 2].map(() => new Float64Array(points.length));
    const spots = new Float64Array(market.spots.length);
    const next: Settled['next'] = [];
    const going: number[] = [];
    points.forEach((x, p) => {
      for (let i = 0; i < spots.length; i++) spots[i] = market.spots[i] * fastExp(x[i]);
      level[p] = underlying(option, spots);
      next.push(undefined);
      // This first pass only learns which state the event asks about.
      if (!isLast)
        valueBefore(
          event,
          level[p],
          this.stateAt(x),
          (state) => ((next[p] = state), going.push(p)),
        );
    });
    const jets = this.jets(evaluator, period + 1, this.valueFrame, going.length, (k, x) => {
      x.set(points[going[k]]);
      this.writeState(x, next[going[k]] ?? FRESH);
      return end;
    });
    going.forEach((p, k) => (after[p] = jets[2 * k]));
    points.forEach(
      (x, p) => (before[p] = valueBefore(event, level[p], this.stateAt(x), () => after[p])),
    );
    return { before, after, level, next };
  }

  /** Left until it is needed, as a quote in bulk never is. */
  private factorised(): { market: Frame; residual: Frame } {
    if (this.frames) return this.frames;
    const { market, option } = this.problem;
    const frame = marketFrame(market, principalFactors(market));
    const residual = option.type === 'geometric' ? trainingFrame({ market, option }) : frame;
    return (this.frames = { market: frame, residual });
  }
}
