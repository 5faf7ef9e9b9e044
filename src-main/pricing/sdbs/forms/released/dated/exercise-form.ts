import { underlying, withStrike } from '../../../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../../../math/unset.ts';
import { fastExp } from '../../../../../math/fast-exp.ts';
import { sum } from '../../../../../math/vectors.ts';
import {
  blend,
  divide,
  multiply,
  newJet,
  setTimeJet,
  type Frame,
  type Jet,
} from '../../../../../network/jets.ts';
import type { Numbers } from '../../form.ts';
import { Hinge, squash } from '../hinge.ts';
import { cashDeltas, typicalMove } from '../scales.ts';
import type { Period } from '../../../dated/periods.ts';
import {
  inputJets,
  scaleJet,
  TimeLeft,
  type DatedForms,
  type PeriodJets,
} from '../../../dated/forms/dated-form.ts';
import type { OptionLevel, OptionLevels } from './option-level.ts';
import { rainbowLevels } from './rainbow-level.ts';
import { weightedLevels } from './weighted-level.ts';

/** Of a period's length. The last period's kinks are the payoff's own, and their place is known. */
const MARGIN = { inner: 0.01, last: 0.001 };
const ENVELOPE_SCALE = 0.1;
/** The inputs begin with time and three of the exercise boundary. The rest locate that boundary. */
export const FIRST_LOCATING_INPUT = 4;
const FIRST_LEVEL_INPUT = FIRST_LOCATING_INPUT + 3;
/** Few paths are still alive deep in the exercise region. */
const LEAST_IMPORTANCE = 0.3;

interface Shared {
  problem: FlatProblem<Option>;
  levels: OptionLevels;
  /** A typical move of the underlying, over the gross size today. */
  move: number;
  sizeToday: number;
  constants: number[];
}

/**
 * An option with early exercise: a smoothed European price, plus a network. The kink where exercise
 * begins is built into its inputs, from a plane in the other inputs that `boundary` holds.
 */
export function exerciseForms(
  problem: FlatProblem<Option>,
  constants: number[],
  ownLevels?: OptionLevels,
): DatedForms {
  const { market } = problem;
  const option = withStrike(problem.option);
  const isWeighted = 'weights' in option;
  const levels =
    ownLevels ?? (isWeighted ? weightedLevels(problem, option) : rainbowLevels(problem, option));
  const gross =
    option.type === 'basket'
      ? sum(cashDeltas(problem).map(Math.abs))
      : underlying(option, market.spots);
  const sizeToday = gross + Math.abs(option.strike) || 1;
  const meanVol = Math.hypot(...market.vols) / Math.sqrt(market.vols.length);
  const unit = isWeighted
    ? typicalMove(problem)
    : gross * Math.max(meanVol * Math.sqrt(option.maturity), 1e-3);
  const shared = { problem, levels, move: unit / sizeToday, sizeToday, constants };
  const inputCount = FIRST_LEVEL_INPUT + levels.inputCount + constants.length;
  return {
    inputCount,
    boundaryCount: inputCount - FIRST_LOCATING_INPUT + 1,
    unit,
    formOf: (period, boundary) => ({
      inputCount,
      inFrame: (frame) => new ExerciseJets(shared, period, boundary, frame),
    }),
  };
}

class ExerciseJets implements PeriodJets {
  readonly base: Jet;
  readonly envelope: Jet;
  importance = UNSET;
  private readonly shared: Shared;
  private readonly period: Period;
  private readonly boundary: Float64Array;
  private readonly clock: number;
  private readonly strike: number;
  private readonly sign: number;
  private readonly lifeAfter: number;
  private readonly all: Float64Array;
  private readonly inputs: Jet[];
  private readonly left: TimeLeft;
  private readonly underlying: OptionLevel;
  private readonly atStrike: Hinge;
  private readonly atBoundary: Hinge;
  private readonly work: Jet[];

  constructor(shared: Shared, period: Period, boundary: Float64Array, frame: Frame) {
    const option = withStrike(shared.problem.option);
    const { all, each } = inputJets(
      FIRST_LEVEL_INPUT + shared.levels.inputCount,
      shared.constants,
      frame,
    );
    this.shared = shared;
    this.period = period;
    this.boundary = boundary;
    this.clock = frame.clock;
    this.strike = option.strike;
    this.sign = option.right === 'call' ? 1 : -1;
    this.lifeAfter = period.isLast ? 0 : option.maturity - period.end;
    this.all = all;
    this.inputs = each;
    this.left = new TimeLeft(period, period.isLast ? MARGIN.last : MARGIN.inner, frame);
    const own = all.subarray(FIRST_LEVEL_INPUT * (frame.directions + 2));
    this.underlying = shared.levels.inFrame(frame, own, period.end - period.start, this.lifeAfter);
    this.atStrike = new Hinge(frame);
    this.atBoundary = new Hinge(frame);
    this.base = this.atStrike.value;
    this.envelope = newJet(frame);
    this.work = [newJet(frame), newJet(frame), newJet(frame)];
  }

  visit(time: number, x: Float64Array, out: Numbers, at: number): void {
    const { inputs, left, underlying, atStrike, envelope, strike, sign, clock } = this;
    const { move, sizeToday, problem } = this.shared;
    const margin = this.work[0];
    const variance = this.work[1];
    const size = this.work[2];
    left.visit(time, inputs[0]);
    const life = left.years + this.lifeAfter;
    underlying.visit(left.years, life, x);

    const discounted = strike * fastExp(-problem.market.rate * life);
    setTimeJet(margin, discounted, clock * problem.market.rate * discounted);
    blend(margin, sign, underlying.forward, -sign, margin);
    setTimeJet(variance, life, -clock);
    multiply(variance, variance, underlying.varianceRate);
    atStrike.smooth(margin, variance);

    // Amounts enter as shares of the gross size, so the form keeps its scale far from today.
    scaleJet(size, move, underlying.gross, move * (Math.abs(strike) + 1e-12 * sizeToday));
    scaleJet(margin, sign, underlying.level, -sign * strike);
    divide(inputs[FIRST_LOCATING_INPUT], margin, size);
    divide(inputs[FIRST_LOCATING_INPUT + 1], atStrike.value, size);
    scaleJet(inputs[FIRST_LOCATING_INPUT + 2], 0.5, atStrike.input);

    // Far out of the money there is little for the network to add.
    atStrike.writeChance(envelope);
    blend(envelope, ENVELOPE_SCALE, envelope, ENVELOPE_SCALE, atStrike.nearness);
    multiply(envelope, envelope, size);
    this.importance = Math.min(1, Math.sqrt((move * sizeToday) / size[0]));
    if (this.period.isLast) multiply(envelope, envelope, left.root);
    else this.locateBoundary();
    out.set(this.all, at);
  }

  private locateBoundary(): void {
    const { inputs, boundary, atBoundary, all } = this;
    // In the period's standard deviations, and positive where the holder exercises.
    const distance = inputs[1];
    const variance = this.work[1];
    const channels = distance.length;
    const bias = boundary.length - 1;
    for (let c = 0; c < channels; c++) {
      let total = c === 0 ? boundary[bias] : 0;
      for (
        let f = 0, entry = FIRST_LOCATING_INPUT * channels + c;
        f < bias;
        f++, entry += channels
      ) {
        total += boundary[f] * all[entry];
      }
      distance[c] = total;
    }
    if (this.period.index > 0) {
      const alive = 1 / (1 + fastExp(2 * distance[0] - 3));
      this.importance *= LEAST_IMPORTANCE + (1 - LEAST_IMPORTANCE) * alive;
    }
    squash(distance, distance);
    multiply(variance, this.left.root, this.left.root);
    atBoundary.smooth(distance, variance);
    scaleJet(inputs[2], 0.5, atBoundary.value);
    scaleJet(inputs[3], 1, atBoundary.room);
    scaleJet(distance, 0.5, distance);
  }
}
