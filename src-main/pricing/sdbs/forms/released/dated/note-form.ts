import type { Note, FlatProblem } from '../../../../../../src-shared/finance/problem.ts';
import { fastExp } from '../../../../../math/fast-exp.ts';
import { range } from '../../../../../math/vectors.ts';
import {
  blend,
  chain,
  multiply,
  newJet,
  setTimeJet,
  type Frame,
  type Jet,
} from '../../../../../network/jets.ts';
import type { Numbers } from '../../form.ts';
import { Hinge, squash } from '../hinge.ts';
import type { Horizon } from '../../../dated/model/mean-vols.ts';
import type { Period } from '../../../dated/periods.ts';
import { BarrierChance } from './barrier-chance.ts';
import {
  inputJets,
  scaleJet,
  TimeLeft,
  type DatedForms,
  type PeriodJets,
} from '../../../dated/forms/dated-form.ts';
import { SoftExtreme } from '../soft-extreme.ts';

/** Of a period's length. The last period's jumps are the note's own, so they need next to none. */
const MARGIN = 1e-5;
const LAST_MARGIN = 1e-8;
/** A share of the notional: about what the network has to add. */
const UNIT = 0.1;
const ENVELOPE_SCALE = 0.1;

const POOLED = [
  'time',
  'call',
  'coupon',
  'watch',
  'safe',
  'owed',
  'owedAfter',
  'knockedIn',
  'loss',
  'strike',
  'soon',
  'atMaturity',
  'entropySoon',
  'entropyAtMaturity',
  'nextCall',
] as const;
const AT = Object.fromEntries(POOLED.map((name, k) => [name, k])) as Record<
  (typeof POOLED)[number],
  number
>;

/** Where each asset's inputs begin: its weight in the worst, and its chance at each barrier. */
function layoutOf({
  market,
  option,
}: FlatProblem<Note>): Record<'weights' | 'call' | 'coupon' | 'watch' | 'final' | 'end', number> {
  let next: number = POOLED.length;
  const take = (isUsed: boolean): number =>
    isUsed ? (next += market.spots.length) - market.spots.length : -1;
  const canKnockIn = option.knockIn > 0 && !option.knockedIn;
  return {
    weights: take(true),
    call: take(option.autocall.some((level) => level !== null)),
    coupon: take(option.couponBarrier > 0 && option.coupon !== 0),
    watch: take(canKnockIn && option.knockInObserved !== 'maturity'),
    final: take(canKnockIn),
    end: next,
  };
}

/**
 * A note: the coming payments, each times a smoothed step, plus a network where the note goes on.
 * The state after the date enters through the same steps, so the network itself learns no jump.
 */
export function noteForms(problem: FlatProblem<Note>, constants: number[]): DatedForms {
  const inputCount = layoutOf(problem).end + constants.length;
  return {
    inputCount,
    boundaryCount: 0,
    unit: UNIT,
    formOf: (period) => ({
      inputCount,
      hasState: true,
      inFrame: (frame) => new NoteJets(problem, constants, period, frame),
    }),
  };
}

class NoteJets implements PeriodJets {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly importance = 1;
  private readonly note: Note;
  private readonly rate: number;
  private readonly clock: number;
  private readonly period: Period;
  private readonly lifeAfter: number;
  private readonly vol: number;
  private readonly layout: ReturnType<typeof layoutOf>;
  private readonly logLevels: Record<'call' | 'nextCall' | 'coupon' | 'knockIn', number>;
  private readonly all: Float64Array;
  private readonly inputs: Jet[];
  private readonly left: TimeLeft;
  private readonly chance: BarrierChance;
  private readonly soon: SoftExtreme;
  private readonly atMaturity: SoftExtreme;
  private readonly put: Hinge;
  private readonly work: Jet[];
  private readonly assets: number;

  constructor(problem: FlatProblem<Note>, constants: number[], period: Period, frame: Frame) {
    const { market, option } = problem;
    this.note = option;
    this.rate = market.rate;
    this.clock = frame.clock;
    this.period = period;
    this.assets = market.spots.length;
    this.lifeAfter = period.isLast ? 0 : option.maturity - period.end;
    this.vol = Math.max(Math.hypot(...market.vols) / Math.sqrt(this.assets), 1e-2);
    this.layout = layoutOf(problem);
    this.logLevels = {
      call: Math.log(option.autocall[period.index] ?? Infinity),
      nextCall: Math.log(option.autocall.slice(period.index + 1).find((level) => level) ?? 1),
      coupon: Math.log(option.couponBarrier),
      knockIn: Math.log(option.knockIn),
    };
    ({ all: this.all, each: this.inputs } = inputJets(this.layout.end, constants, frame));
    this.left = new TimeLeft(period, period.isLast ? LAST_MARGIN : MARGIN, frame);
    this.chance = new BarrierChance(market, frame);
    this.soon = new SoftExtreme(market, -1, frame);
    this.atMaturity = new SoftExtreme(market, -1, frame);
    this.put = new Hinge(frame);
    this.base = newJet(frame);
    this.envelope = newJet(frame);
    this.work = range(2).map(() => newJet(frame));
  }

  visit(time: number, x: Float64Array, out: Numbers, at: number): void {
    const { inputs, left, base, envelope, note, layout, logLevels, period, assets } = this;
    const spare = this.work[0];
    left.visit(time, inputs[AT.time]);
    const life = left.years + this.lifeAfter;
    const call = inputs[AT.call];
    const coupon = inputs[AT.coupon];
    const watch = inputs[AT.watch];
    const safe = inputs[AT.safe];
    this.step(call, layout.call, logLevels.call, 'date', x, 0);
    this.step(coupon, layout.coupon, logLevels.coupon, 'date', x, 1);
    this.step(watch, period.isLast ? -1 : layout.watch, logLevels.knockIn, 'date', x, 1);
    this.step(safe, layout.final, logLevels.knockIn, 'maturity', x, 1);
    this.visitWorst(life, x);

    const due = (1 + x[assets]) * note.coupon;
    const intact = 1 - x[assets + 1];
    const owed = note.memory ? due / UNIT : 0;
    setTimeJet(inputs[AT.owed], owed, 0);
    scaleJet(inputs[AT.owedAfter], -owed, coupon, owed);
    scaleJet(watch, intact, watch);
    setTimeJet(inputs[AT.knockedIn], 1 - intact, 0);
    multiply(safe, safe, watch);
    scaleJet(spare, -1, safe, 1);
    multiply(spare, spare, this.put.value);
    scaleJet(inputs[AT.loss], 3, spare);

    // The discounted 1 + due · coupon − (1 − call) · loss
    scaleJet(envelope, -1, call, 1);
    multiply(base, envelope, spare);
    blend(base, due, coupon, -1, base);
    base[0] += 1;
    const discount = fastExp(-this.rate * left.years);
    setTimeJet(spare, discount, this.clock * this.rate * discount);
    multiply(base, base, spare);

    // Where a call and its coupon are both certain, the base is exact.
    if (logLevels.coupon > logLevels.call) multiply(spare, call, coupon);
    scaleJet(
      envelope,
      -ENVELOPE_SCALE,
      logLevels.coupon > logLevels.call ? spare : call,
      ENVELOPE_SCALE,
    );
    if (period.isLast) {
      // At maturity the base is exact. Just before, it still misses a little near the knock-in.
      scaleJet(spare, -1, safe, 1);
      multiply(spare, spare, safe);
      blend(spare, 2, spare, 1, left.root);
      multiply(envelope, envelope, spare);
    }
    out.set(this.all, at);
  }

  /** The smoothed step at a barrier, or the constant `otherwise` when the note has none. */
  private step(
    out: Jet,
    first: number,
    logLevel: number,
    until: Horizon,
    x: Float64Array,
    otherwise: number,
  ): void {
    const horizon = this.left.years + (until === 'date' ? 0 : this.lifeAfter);
    if (first < 0) setTimeJet(out, otherwise, 0);
    else this.chance.write(logLevel, horizon, until, x, this.inputs, first, out);
  }

  /** The inputs that say where the worst asset stands, and the put on it. */
  private visitWorst(life: number, x: Float64Array): void {
    const { inputs, soon, atMaturity, put, vol, period } = this;
    const margin = this.work[0];
    const variance = this.work[1];
    const length = period.end - period.start;
    soon.visit(this.left.years + length, x);
    atMaturity.visit(life, x);
    for (let i = 0; i < this.assets; i++) soon.writeWeight(inputs[this.layout.weights + i], i);
    scaleJet(inputs[AT.entropySoon], 2, soon.entropy, -0.5);
    scaleJet(inputs[AT.entropyAtMaturity], 2, atMaturity.entropy, -0.5);
    const scale = 1 / (vol * Math.sqrt(this.note.maturity));
    scaleJet(inputs[AT.soon], scale, soon.logLevel, 0.5);
    blend(inputs[AT.atMaturity], 3 * scale, atMaturity.logLevel, -3 * scale, soon.logLevel);
    const near = 1 / (vol * Math.sqrt(length));
    scaleJet(margin, near, soon.logLevel, -near * this.logLevels.nextCall);
    squash(margin, margin);
    scaleJet(inputs[AT.nextCall], 0.5, margin);

    const level = fastExp(atMaturity.logLevel[0] + this.rate * life) / this.note.strike;
    variance.set(atMaturity.logLevel);
    variance[variance.length - 1] -= this.clock * this.rate;
    chain(margin, variance, 1 - level, -level, -level);
    const square = (vol * level) ** 2;
    chain(inputs[AT.strike], variance, square + 1e-12, 2 * square, 4 * square);
    setTimeJet(variance, life, -this.clock);
    multiply(variance, variance, inputs[AT.strike]);
    put.smooth(margin, variance);
    scaleJet(inputs[AT.strike], 0.5, put.input);
  }
}
