import type {
  RainbowOption,
  FlatProblem,
  Option,
} from '../../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../../math/unset.ts';
import { range, sum } from '../../../../math/vectors.ts';
import { blend, growthRates, multiply, newJet, setTimeJet } from '../../../../network/jets.ts';
import type { Frame, Jet } from '../../../../network/jets.ts';
import { putJet, type Form, type FormJets, type Numbers } from '../form.ts';
import { Hinge } from './hinge.ts';
import { leastVarianceRate } from './scales.ts';
import { StateInputs } from './state-inputs.ts';

const ENVELOPE_SCALE = 0.1;
/** Following the leader's correlation with each later asset costs n³. Past this, the mean serves. */
const MOST_FOLLOWED = 8;
/** Keeps a kink between two perfectly correlated assets smooth until maturity. */
const DECORRELATION = 1e-3;

/**
 * The tuned form of best-of and worst-of options. The assets meet one at a time in smoothed
 * pairwise extremes, after Clark (1961), and the last leader meets the strike.
 */
export function rainbowForm(problem: FlatProblem<Option>, option: RainbowOption): Form {
  return {
    name: 'tuned',
    inputCount: 2 * problem.market.spots.length + 1,
    meetsPayoff: true,
    inFrame: (frame) => new RainbowJets(problem, option, frame),
  };
}

class RainbowJets implements FormJets {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  normalVol = UNSET;
  private readonly problem: FlatProblem<Option>;
  private readonly option: RainbowOption;
  private readonly frame: Frame;
  private readonly growth: Float64Array;
  private readonly leastVariance: number;
  private readonly meanCorrelations: number[];
  private readonly state: StateInputs;
  private readonly hinge: Hinge;
  /** The leader so far: its forward, its volatility in money, and its correlation with each asset. */
  private readonly leader: Jet;
  private readonly leaderVol: Jet;
  private readonly correlations: Jet[];
  /** √(τ/T), plus how near the point lies to each kink so far. */
  private readonly nearness: Jet;
  private readonly work: Jet[];

  constructor(problem: FlatProblem<Option>, option: RainbowOption, frame: Frame) {
    const { correlation } = problem.market;
    this.problem = problem;
    this.option = option;
    this.frame = frame;
    this.growth = growthRates(frame);
    this.leastVariance = leastVarianceRate(problem);
    this.meanCorrelations = correlation.map((row, k) => sum(row.slice(0, k)) / Math.max(k, 1));
    this.state = new StateInputs(problem, frame);
    this.hinge = new Hinge(frame);
    this.base = this.hinge.value;
    this.moneyness = this.hinge.input;
    this.envelope = newJet(frame);
    this.leader = newJet(frame);
    this.leaderVol = newJet(frame);
    this.correlations = correlation.map(() => newJet(frame));
    this.nearness = newJet(frame);
    this.work = range(5).map(() => newJet(frame));
  }

  visit(time: number, x: Float64Array, inputs: Numbers, at: number): void {
    const { state, leader, leaderVol, envelope, hinge } = this;
    const { rate, vols, correlation } = this.problem.market;
    at = state.putTime(time, inputs, at);
    setTimeJet(envelope, 0, 0);
    this.nearness.set(state.rootLeft);
    this.writeForward(leader, 0, x);
    blend(leaderVol, vols[0], leader, 0, leader);
    const start = x.length > MOST_FOLLOWED ? this.meanCorrelations : correlation[0];
    for (let k = 1; k < x.length; k++) setTimeJet(this.correlations[k], start[k], 0);
    let variance = 0;
    for (let k = 1; k < x.length; k++) {
      variance = Math.max(variance, this.meet(k, x));
      at = putJet(hinge.input, inputs, at);
    }

    const [margin, varianceRate] = this.work;
    const sign = this.option.right === 'call' ? 1 : -1;
    const discounted = this.option.strike * Math.exp(-rate * state.left[0]);
    setTimeJet(margin, discounted, this.frame.clock * rate * discounted);
    blend(margin, sign, leader, -sign, margin);
    multiply(varianceRate, leaderVol, leaderVol);
    this.normalVol = Math.sqrt(Math.max(variance, varianceRate[0]) + this.leastVariance);
    this.smooth(margin, varianceRate);
    at = putJet(hinge.input, inputs, at);
    state.putLogSpots(x, inputs, at);
  }

  /** Makes the leader the smoothed extreme of itself and asset k. Returns their variance rate. */
  private meet(k: number, x: Float64Array): number {
    const { leader, leaderVol, hinge, correlations } = this;
    const { vols, correlation } = this.problem.market;
    const [margin, varianceRate, forward, vol, chance] = this.work;
    const sign = this.option.type === 'best-of' ? 1 : -1;
    this.writeForward(forward, k, x);
    blend(vol, vols[k], forward, 0, forward);

    // (a − b)² + 2ab(1 − ρ)
    blend(chance, -2, correlations[k], (2 * DECORRELATION) / this.option.maturity, this.state.left);
    chance[0] += 2;
    multiply(chance, chance, leaderVol);
    multiply(chance, chance, vol);
    blend(vol, 1, vol, -1, leaderVol);
    multiply(varianceRate, vol, vol);
    blend(varianceRate, 1, varianceRate, 1, chance);
    const variance = varianceRate[0];

    blend(margin, sign, forward, -sign, leader);
    this.smooth(margin, varianceRate);
    blend(leader, 1, leader, sign, hinge.value);
    hinge.writeChance(chance);
    multiply(vol, vol, chance);
    blend(leaderVol, 1, leaderVol, 1, vol);
    for (let later = k + 1; x.length <= MOST_FOLLOWED && later < x.length; later++) {
      multiply(margin, chance, correlations[later]);
      blend(margin, correlation[k][later], chance, -1, margin);
      blend(correlations[later], 1, correlations[later], 1, margin);
    }
    return variance;
  }

  private smooth(margin: Jet, varianceRate: Jet): void {
    varianceRate[0] = Math.max(varianceRate[0], 0) + this.leastVariance;
    multiply(varianceRate, varianceRate, this.state.left);
    this.hinge.smooth(margin, varianceRate);
    // Along one kink the smoothing is off by s·√τ, but where two kinks cross by a share of s.
    const { hinge, envelope, nearness } = this;
    multiply(varianceRate, hinge.room, nearness);
    blend(envelope, 1, envelope, ENVELOPE_SCALE, varianceRate);
    blend(nearness, 1, nearness, 1, hinge.nearness);
  }

  private writeForward(out: Jet, asset: number, x: Float64Array): void {
    const { directions, loadings, clock } = this.frame;
    const { spots, dividends } = this.problem.market;
    const forward = spots[asset] * Math.exp(x[asset] - dividends[asset] * this.state.left[0]);
    out[0] = forward;
    for (let j = 0; j < directions; j++) out[j + 1] = forward * loadings[asset * directions + j];
    out[directions + 1] = forward * (this.growth[asset] + clock * dividends[asset]);
  }
}
