import { FRESH } from '../../../../src-shared/finance/events.ts';
import { underlying } from '../../../../src-shared/finance/payoff.ts';
import type { FlatMarket } from '../../../../src-shared/finance/market.ts';
import type { NoteState, FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { principalFactors } from '../../../math/covariance.ts';
import { fastExp } from '../../../math/fast-exp.ts';
import { xAt } from '../../../models/model.ts';
import { parameterCount, type Architecture } from '../../../network/engines/engine.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Evaluator, Locate } from '../evaluation/evaluator.ts';
import { frameAlong } from '../evaluation/greeks.ts';
import { suitsTieForm, tieForms } from '../forms/dated-tie.ts';
import { STATE_COORDINATES } from '../forms/form.ts';
import { trainingFrame } from '../recipes/tuned.ts';
import { marketFrame } from '../sampling.ts';
import type { DatedForms, PeriodForm } from './forms/dated-form.ts';
import { exerciseForms } from '../forms/released/dated/exercise-form.ts';
import { marketInputs } from '../forms/released/dated/market-inputs.ts';
import { noteForms } from '../forms/released/dated/note-form.ts';
import { directForms } from './model/direct-forms.ts';
import { modelForms } from './model/model-forms.ts';
import { modelLevels } from './model/model-levels.ts';
import { NetworkModel } from './model/network-model.ts';
import type { Subject } from './model/stand-in.ts';
import { tiltedForms } from './model/tilted-forms.ts';
import { periodsOf, type Period } from './periods.ts';
import type { Start } from './sampling/walk.ts';

/** The forms on a flat market. Under a model, that is the stand-in, and vols come with the frame. */
function innerForms(
  { market, option }: FlatProblem,
  constants: number[],
  hasModel: boolean,
  form: Subject['form'],
): DatedForms {
  if (isNote(option)) {
    const forms = noteForms({ market, option }, constants);
    return hasModel ? tiltedForms(forms, { market, option }) : forms;
  }
  const levels = hasModel ? modelLevels({ market, option }) : undefined;
  const problem = { market, option };
  if (form === 'dated-tie' && suitsTieForm(problem)) return tieForms(problem, levels);
  return exerciseForms(problem, constants, levels);
}

/** With `ranges`, the forms are those of one market in the family around `centre`. */
function formsIn(
  { problem, ranges, form }: Subject,
  centre: FlatProblem,
  model?: NetworkModel,
): DatedForms {
  if (model && form?.startsWith('model'))
    return modelForms(
      (standIn) => directForms(standIn as FlatProblem<Option>, form === 'model-raw'),
      model,
      false,
    );
  const constants = ranges ? marketInputs(centre.market, ranges, problem.market) : [];
  const inner = (flat: FlatProblem): DatedForms => innerForms(flat, constants, !!model, form);
  return model ? modelForms(inner, model) : inner(problem);
}

/** For their sizes alone. */
export function formsFor(subject: Subject): DatedForms {
  const { problem, model } = subject;
  return formsIn(subject, problem, model && new NetworkModel(model, problem, []));
}

/** The numbers that one period stores. */
export function periodSize(forms: DatedForms, sizes: number[]): number {
  return parameterCount(sizes) + forms.boundaryCount;
}

/** What a period's event does at some points. Each array is [point]. */
export interface Settled {
  /** The value just before the event. */
  before: Float64Array;
  /** The same if nobody chooses to stop. An option that has matured is then worth 0. */
  going: Float64Array;
  /** The same if the holder exercises or the issuer calls. NaN where nobody may, or would for nothing. */
  stopping: Float64Array;
  /** The state in which the contract can go on, if it can. */
  next: (NoteState | undefined)[];
}

/** A contract with dates as a chain of networks, one for each period. */
export class PeriodNetworks {
  readonly problem: FlatProblem;
  /** Set when `problem` is only a stand-in. */
  readonly model?: NetworkModel;
  readonly periods: Period[];
  readonly forms: DatedForms;
  readonly architecture: Architecture;
  /** Period by period: its weights, then its boundary. */
  readonly numbers: Float64Array;
  /** A point is ln(S / today's S) for each asset, or a model's x, and then a note's state. */
  readonly coordinates: number;
  readonly valueFrame: Frame;
  /** Set for a family of markets. */
  readonly ranges?: Ranges;
  private readonly centre: PeriodNetworks;
  private readonly periodForms: (PeriodForm | undefined)[] = [];
  private readonly weightCount: number;
  private readonly stride: number;
  private readonly spots: Float64Array;
  private frames?: { market: Frame; residual: Frame };

  /** `centre` is for `inMarket` alone. */
  constructor(subject: Subject, architecture: Architecture, centre?: PeriodNetworks) {
    const { problem, model, ranges } = subject;
    const { market, option } = problem;
    this.problem = problem;
    this.architecture = architecture;
    this.ranges = ranges;
    this.centre = centre ?? this;
    this.periods = centre?.periods ?? periodsOf(subject);
    this.model = model && new NetworkModel(model, problem, this.periods, this.centre.problem);
    this.forms = formsIn(subject, this.centre.problem, this.model);
    this.weightCount = parameterCount(architecture.sizes);
    this.stride = periodSize(this.forms, architecture.sizes);
    this.numbers = centre?.numbers ?? new Float64Array(this.periods.length * this.stride);
    this.coordinates = market.spots.length + (isNote(option) ? STATE_COORDINATES : 0);
    this.spots = new Float64Array(market.spots.length);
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
    const subject = { problem: moved, model: this.model?.stored, ranges: this.ranges };
    return new PeriodNetworks(subject, this.architecture, this.centre);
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

  pointAt({ time, spots, state }: Omit<Start, 'period'>): Float64Array {
    const { model, problem } = this;
    const point = new Float64Array(this.coordinates);
    spots.forEach((spot, i) => {
      point[i] = model
        ? xAt(model.centre.assets[i], time, spot)
        : Math.log(spot) - Math.log(problem.market.spots[i]);
    });
    this.writeState(point, state);
    return point;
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

  /** The underlying's level at a point on a period's date. */
  levelOn(period: number, x: Float64Array): number {
    const { market, option } = this.problem;
    const { spots } = this;
    const date = this.model?.levelsOn(period);
    for (let i = 0; i < spots.length; i++)
      spots[i] = date
        ? date.escrows[i] + date.scales[i] * fastExp(x[i])
        : market.spots[i] * fastExp(x[i]);
    return underlying(option, spots);
  }

  /** Applies a period's event to the next period's network, at `points` on its date. */
  settle(evaluator: Evaluator, period: number, points: Float64Array[]): Settled {
    const { event, end, isLast } = this.periods[period];
    const paid = this.model?.worthAt(end, event.paidAt) ?? 1;
    const [before, going, stopping] = [0, 1, 2].map(() => new Float64Array(points.length));
    const next: Settled['next'] = [];
    const goingOn: number[] = [];
    points.forEach((x, p) => {
      const level = this.levelOn(period, x);
      if (event.kind === 'exercise') {
        const payoff = paid * event.payoff(level);
        stopping[p] = payoff > 0 || isLast ? payoff : NaN;
        next.push(isLast ? undefined : FRESH);
      } else {
        const { cash, next: state } = event.settle(level, this.stateAt(x));
        going[p] = paid * cash;
        next.push(typeof state === 'string' ? undefined : state);
        stopping[p] = next[p] && event.issuerMayCall ? paid * (cash + 1) : NaN;
      }
      if (next[p]) goingOn.push(p);
    });
    const jets = this.jets(evaluator, period + 1, this.valueFrame, goingOn.length, (k, x) => {
      x.set(points[goingOn[k]]);
      this.writeState(x, next[goingOn[k]] ?? FRESH);
      return end;
    });
    goingOn.forEach((p, k) => (going[p] += jets[2 * k]));
    for (let p = 0; p < points.length; p++) {
      before[p] =
        event.kind === 'exercise'
          ? Math.max(stopping[p] || 0, going[p])
          : Math.min(stopping[p] || Infinity, going[p]);
    }
    return { before, going, stopping, next };
  }

  /** Left until it is needed, as a quote in bulk never is. */
  private factorised(): { market: Frame; residual: Frame } {
    if (this.frames) return this.frames;
    const { market, option } = this.problem;
    const frame = this.model?.newFrame() ?? marketFrame(market, principalFactors(market));
    const isOneFactor = option.type === 'geometric' && !this.model;
    const residual = isOneFactor ? trainingFrame({ market, option }) : frame;
    return (this.frames = { market: frame, residual });
  }
}
