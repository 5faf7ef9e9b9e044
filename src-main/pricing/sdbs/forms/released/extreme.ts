import type {
  RainbowOption,
  FlatProblem,
  Option,
} from '../../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../../math/unset.ts';
import { range, sum } from '../../../../math/vectors.ts';
import { blend, chain, multiply, newJet, setTimeJet } from '../../../../network/jets.ts';
import type { Frame, Jet } from '../../../../network/jets.ts';
import { putJet, type Form, type FormJets, type Numbers } from '../form.ts';
import { Hinge } from './hinge.ts';
import { NormalExtreme } from './normal-extreme.ts';
import { leastVarianceRate } from './scales.ts';
import { partingVols, SoftExtreme } from './soft-extreme.ts';
import { StateInputs } from './state-inputs.ts';

const ENVELOPE_SCALE = 0.1;
/** Multiplies each asset's chance, as an input. */
const GAIN = 3;
/** The second view of the assets takes their vols so many times larger, to see those far behind. */
const BLUR = 2;
/** With fewer assets, pairwise meetings do as well. */
const FEWEST_ASSETS = 4;
/** Two assets must part at this share of the rate that the form gives them, or faster. */
const SLOWEST_PARTING = 0.25;

/** Whether the form suits this contract. It would blur the kink between two assets that move as one. */
export function suitsExtremeForm({ market, option }: FlatProblem<Option>): boolean {
  const { vols, correlation } = market;
  if ('weights' in option || vols.length < FEWEST_ASSETS) return false;
  const fitted = partingVols(market);
  return vols.every((a, i) =>
    vols.slice(0, i).every((b, k) => {
      const variance = a * a + b * b - 2 * correlation[i][k] * a * b;
      return 2 * variance >= (SLOWEST_PARTING * (fitted[i] + fitted[k])) ** 2;
    }),
  );
}

/**
 * The form of a best-of or worst-of on many assets. One smoothed extreme of them all meets the
 * strike, and the network sees each asset's chance to be that extreme. No asset comes first.
 */
export function extremeForm(problem: FlatProblem<Option>, option: RainbowOption): Form {
  return {
    name: 'extreme',
    inputCount: 3 * problem.market.spots.length + 5,
    meetsPayoff: true,
    inFrame: (frame) => new ExtremeJets(problem, option, frame),
  };
}

/** Writes gain · jet − centre. */
function putCentred(jet: Jet, gain: number, centre: number, inputs: Numbers, at: number): number {
  inputs[at] = gain * jet[0] - centre;
  for (let c = 1; c < jet.length; c++) inputs[at + c] = gain * jet[c];
  return at + jet.length;
}

class ExtremeJets implements FormJets {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  normalVol = UNSET;
  private readonly problem: FlatProblem<Option>;
  private readonly option: RainbowOption;
  private readonly clock: number;
  private readonly leastVariance: number;
  /** The typical rate at which two assets part. */
  private readonly vol: number;
  private readonly state: StateInputs;
  private readonly hinge: Hinge;
  private readonly sharp: NormalExtreme;
  private readonly blurred: SoftExtreme;
  private readonly forward: Jet;
  private readonly work: Jet[];

  constructor(problem: FlatProblem<Option>, option: RainbowOption, frame: Frame) {
    const { market } = problem;
    const side = option.type === 'best-of' ? 1 : -1;
    this.problem = problem;
    this.option = option;
    this.clock = frame.clock;
    this.leastVariance = leastVarianceRate(problem);
    this.vol = sum(partingVols(market)) / market.vols.length;
    this.state = new StateInputs(problem, frame);
    this.hinge = new Hinge(frame);
    this.sharp = new NormalExtreme(market, side, frame);
    const vols = market.vols.map((vol) => BLUR * vol);
    this.blurred = new SoftExtreme({ ...market, vols }, side, frame);
    this.base = this.hinge.value;
    this.moneyness = this.hinge.input;
    this.envelope = newJet(frame);
    this.forward = newJet(frame);
    this.work = range(2).map(() => newJet(frame));
  }

  visit(time: number, x: Float64Array, inputs: Numbers, at: number): void {
    const { state, sharp, blurred, vol } = this;
    const [input, perDeviation] = this.work;
    at = state.putTime(time, inputs, at);
    const left = state.left[0];
    sharp.visit(left, x);
    blurred.visit(left, x);
    for (let i = 0; i < x.length; i++) {
      at = putCentred(sharp.chances[i], GAIN, GAIN / x.length, inputs, at);
      blurred.writeWeight(input, i);
      at = putCentred(input, GAIN, GAIN / x.length, inputs, at);
    }
    at = putCentred(sharp.tieDensity, 2 / vol, 1.2, inputs, at);
    at = putCentred(blurred.entropy, 1, 0.4, inputs, at);
    const inverse = 1 / (vol * Math.sqrt(left));
    setTimeJet(perDeviation, inverse, (0.5 * this.clock * inverse) / left);
    blend(input, 1, blurred.logLevel, -1, sharp.logLevel);
    multiply(input, input, perDeviation);
    at = putJet(input, inputs, at);
    this.meetStrike();
    this.writeEnvelope();
    at = putJet(this.hinge.input, inputs, at);
    state.putLogSpots(x, inputs, at);
  }

  private meetStrike(): void {
    const { sharp, forward, state, option } = this;
    const { rate, vols } = this.problem.market;
    const [margin, variance] = this.work;
    const level = Math.exp(sharp.logLevel[0]);
    chain(forward, sharp.logLevel, level, level, level);
    const discounted = option.strike * Math.exp(-rate * state.left[0]);
    setTimeJet(margin, discounted, this.clock * rate * discounted);

    // The leader's variance, in money half way to the strike. A strike of 0 or less makes no kink.
    setTimeJet(variance, 0, 0);
    for (let i = 0; i < vols.length; i++)
      blend(variance, 1, variance, vols[i] ** 2, sharp.chances[i]);
    this.normalVol = Math.sqrt(variance[0] * level * level + this.leastVariance);
    multiply(variance, variance, forward);
    if (option.strike > 0) multiply(variance, variance, margin);
    else setTimeJet(variance, 0, 0);
    variance[0] += this.leastVariance;
    multiply(variance, variance, state.left);
    const sign = option.right === 'call' ? 1 : -1;
    blend(margin, sign, forward, -sign, margin);
    this.hinge.smooth(margin, variance);
  }

  /** Room to correct the kinks between assets, where the option may pay, and the strike's kink. */
  private writeEnvelope(): void {
    const { hinge, state, envelope } = this;
    const { entropy } = this.blurred;
    const [nearness, room] = this.work;
    // 1 − Σ pᵢ²
    const alone = Math.exp(-2 * entropy[0]);
    chain(nearness, entropy, 1 - alone, 2 * alone, -4 * alone);
    hinge.writeChance(room);
    blend(room, 1, room, 0.3, hinge.nearness);
    multiply(room, room, this.forward);
    multiply(room, room, state.rootLeft);
    multiply(room, room, nearness);
    blend(envelope, 1, nearness, 1, state.rootLeft);
    multiply(envelope, envelope, hinge.room);
    const deviation = this.vol * Math.sqrt(this.option.maturity);
    blend(envelope, ENVELOPE_SCALE, envelope, ENVELOPE_SCALE * deviation, room);
  }
}
