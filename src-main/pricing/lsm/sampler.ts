import type { RiskMeasure } from '../../../src-shared/finance/measures.ts';
import { fastExp } from '../../math/fast-exp.ts';
import type { Contract } from '../contract.ts';
import { spanOf, type ChunkPlan } from '../paths/chunks.ts';
import { layoutOf } from '../paths/layout.ts';
import { ModelSampler, type ModelSimulation } from '../paths/model-sampler.ts';
import type { Moments } from '../paths/moments.ts';
import { PathGreeks } from '../paths/path-greeks.ts';
import { PathSource } from '../paths/path-source.ts';
import { RunningMoments } from '../paths/running-moments.ts';
import type { ChunkSampler } from '../paths/threads.ts';
import { exerciseDates, type ExerciseDate } from './dates.ts';
import type { ExerciseRule } from './fit.ts';
import { ruleFrom, type DateRule } from './model/rule.ts';
import { Predictor } from './regression.ts';
import { StateVariables, variableCounts } from './state-variables.ts';

export interface LsmSimulation {
  contract: Contract;
  measures: readonly RiskMeasure[];
  rule: ExerciseRule;
  plan: ChunkPlan;
  seed: number;
}

/** After the Greeks a sample holds the gain over waiting for maturity, and then the control. */
export const PREMIUM = 0;
const CONTROL = 1;

/**
 * Follows a fitted rule on fresh paths. The control variate is the gain of a hedge that holds the
 * payoff's slopes whenever the option is in the money, until it is exercised.
 */
class ForwardSampler implements ChunkSampler {
  private readonly simulation: LsmSimulation;
  private readonly state: StateVariables;
  private readonly dates: ExerciseDate[];
  private readonly fits: (Predictor | null)[];
  private readonly source: PathSource;
  private readonly greeks: PathGreeks;
  private readonly extras: number;
  private readonly values: Float64Array;
  private readonly spots: Float64Array;
  private readonly holdings: Float64Array;

  constructor(simulation: LsmSimulation) {
    const { contract, measures, rule } = simulation;
    const { main } = variableCounts(contract);
    const layout = layoutOf(contract.market.spots.length, measures);
    this.simulation = simulation;
    this.state = new StateVariables(contract);
    this.dates = exerciseDates(contract, this.state);
    this.fits = rule.regressions.map((it) => it && new Predictor(it, main));
    this.source = new PathSource(
      contract.market,
      this.dates.map(({ event }) => event.time),
    );
    this.greeks = new PathGreeks(contract, this.source, { layout, scoreDate: rule.scoreDate });
    this.extras = layout.length;
    this.values = new Float64Array(layout.length + CONTROL + 1);
    this.spots = new Float64Array(layout.assets);
    this.holdings = new Float64Array(layout.assets);
  }

  sample(chunk: number): Moments {
    const { group, start, count } = spanOf(this.simulation.plan, chunk);
    const sums = new RunningMoments(this.values.length, true);
    let exercised = 0;
    this.source.seek(this.simulation.seed, group, start);
    for (let path = 0; path < count; path++) {
      this.source.next();
      exercised += +(this.follow() > 0);
      sums.add(this.values);
    }
    return sums.moments(exercised);
  }

  /** Fills `values` for the source's last path, and returns what it pays. */
  private follow(): number {
    const { state, spots, holdings, dates, values } = this;
    const last = dates.length - 1;
    let k = 0, hedge = 0, payoff = 0; // prettier-ignore
    for (; ; k++) {
      const wasHedged = payoff > 0;
      payoff = this.payoffOn(k);
      if (wasHedged) for (let i = 0; i < spots.length; i++) hedge += holdings[i] * spots[i];
      if (k === last || (payoff > 0 && this.isExercised(k, payoff))) break;
      for (let i = 0; i < spots.length && payoff > 0; i++) {
        const amount = state.slopes[i] * dates[k].discount;
        holdings[i] = amount === 0 ? 0 : (amount * dates[k].inverseGrowth[i]) / spots[i];
        hedge -= amount;
      }
    }
    const { discount, event } = dates[k];
    const paid = payoff * discount;
    for (let i = 0; i < spots.length && payoff > 0; i++) {
      if (state.slopes[i] !== 0) this.greeks.add(k, i, state.slopes[i] * discount, 0);
    }
    this.greeks.finish(paid, paid * event.time, values);
    values[this.extras + PREMIUM] =
      k === last ? 0 : paid - this.payoffOn(last) * dates[last].discount;
    values[this.extras + CONTROL] = hedge;
    return paid;
  }

  private payoffOn(k: number): number {
    const { spots } = this;
    const { logSpots } = this.source;
    for (let i = 0, at = k * spots.length; i < spots.length; i++)
      spots[i] = fastExp(logSpots[at++]);
    return this.dates[k].event.payoff(this.state.moveTo(spots));
  }

  private isExercised(k: number, payoff: number): boolean {
    const { state } = this;
    const { carry, periodDiscount, timeLeft } = this.dates[k];
    const fit = this.fits[k];
    if (!fit || state.paysToWait(payoff, carry, periodDiscount)) return false;
    state.describe(this.spots, payoff, timeLeft);
    return payoff >= fit.at(state.values) * state.scale;
  }
}

export interface RuledSimulation extends ModelSimulation {
  rules: (DateRule | null)[];
}

export function samplerFor(simulation: LsmSimulation | RuledSimulation): ChunkSampler {
  return 'rules' in simulation
    ? new ModelSampler(simulation, (engine) => ruleFrom(simulation.rules, engine))
    : new ForwardSampler(simulation);
}
