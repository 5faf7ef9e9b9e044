import { diffusionMatrix } from '../../math/covariance.ts';
import { fastExp } from '../../math/fast-exp.ts';
import { Random } from '../../math/random.ts';
import type { Contract } from '../contract.ts';
import { logDrifts } from '../paths/path-source.ts';
import { exerciseDates, type ExerciseDate } from './dates.ts';
import { Predictor, regress, type Regression } from './regression.ts';
import { StateVariables, variableCounts } from './state-variables.ts';

export interface ExerciseRule {
  /** One for each date but the last. Null means to wait. */
  regressions: (Regression | null)[];
  /** The last date before which next to no path is exercised. */
  scoreDate: number;
}

/** The share of the paths that may be exercised before the score date. Γ's bias is of this order. */
const NEGLIGIBLE_SHARE = 5e-4;

/**
 * The backward pass on a flat market. Its paths are drawn backwards too, on a Brownian bridge, so
 * only one date's spots are ever held.
 */
export class BackwardFit {
  private readonly contract: Contract;
  private readonly state: StateVariables;
  private readonly dates: ExerciseDate[];
  private readonly random: Random;
  /** [path × assets + asset]: the noise in ln S, and the spots, on the date last visited. */
  private readonly noises: Float64Array;
  private readonly spots: Float64Array;
  /** By path, in the money of that date: what the rule pays, and what the hedge gains until then. */
  private readonly cash: Float64Array;
  private readonly hedge: Float64Array;
  private readonly stops: Int32Array;
  /** The date's candidates for exercise, with their payoffs, scales and variables. */
  private readonly candidates: Int32Array;
  private readonly payoffs: Float64Array;
  private readonly scales: Float64Array;
  private readonly variables: Float64Array;
  private count = 0;

  constructor(contract: Contract, paths: number, seed: number) {
    this.contract = contract;
    this.state = new StateVariables(contract);
    this.dates = exerciseDates(contract, this.state);
    this.random = new Random(seed);
    this.noises = new Float64Array(paths * contract.market.spots.length);
    this.spots = new Float64Array(this.noises.length).fill(1);
    this.cash = new Float64Array(paths);
    this.hedge = new Float64Array(paths);
    this.stops = new Int32Array(paths).fill(this.dates.length - 1);
    this.candidates = new Int32Array(paths);
    this.payoffs = new Float64Array(paths);
    this.scales = new Float64Array(paths);
    this.variables = new Float64Array(paths * this.state.values.length);
  }

  /** Yields the share done after each date. */
  *run(): Generator<number, ExerciseRule> {
    const { length } = this.dates;
    const regressions: ExerciseRule['regressions'] = [];
    for (let k = length - 1; k >= 0 && length > 1; k--) {
      this.stepBack(k);
      if (k < length - 1) regressions.unshift(this.regress(k));
      yield 1 - k / length;
    }
    const stops = this.stops.sort();
    return { regressions, scoreDate: stops[Math.floor(NEGLIGIBLE_SHARE * stops.length)] };
  }

  /** Moves every path back to date k, and lists those that might be exercised there. */
  private stepBack(k: number): void {
    const { state, noises, spots, cash, hedge, variables } = this;
    const { market } = this.contract;
    const { event, timeLeft, periodDiscount, carry, inverseGrowth } = this.dates[k];
    const n = market.spots.length;
    const isLast = k === this.dates.length - 1;
    const kept = isLast ? 0 : event.time / this.dates[k + 1].event.time;
    const deviation = Math.sqrt(event.time * (1 - kept));
    const rows = diffusionMatrix(market);
    const lower = Float64Array.from(rows.flat(), (entry) => entry * deviation);
    const firsts = Int32Array.from(rows, (row, i) => row.findIndex((it, f) => it !== 0 || f === i));
    const medians = Float64Array.from(
      logDrifts(market),
      (it, i) => Math.log(market.spots[i]) + it * event.time,
    );
    const normals = new Float64Array(n);
    const now = new Float64Array(n);
    this.count = 0;
    for (let path = 0, at = 0; path < cash.length; path++, at += n) {
      this.random.fillNormals(normals);
      for (let i = 0; i < n; i++) {
        let noise = kept * noises[at + i];
        for (let f = firsts[i]; f <= i; f++) noise += lower[i * n + f] * normals[f];
        noises[at + i] = noise;
        now[i] = fastExp(medians[i] + noise);
      }
      const payoff = event.payoff(state.moveTo(now));
      cash[path] = isLast ? payoff : cash[path] * periodDiscount;
      hedge[path] *= periodDiscount;
      if (payoff > 0 && !isLast) {
        for (let i = 0; i < n; i++) {
          if (state.slopes[i] === 0) continue;
          hedge[path] += state.slopes[i] * ((spots[at + i] * inverseGrowth[i]) / now[i] - 1);
        }
        if (!state.paysToWait(payoff, carry, periodDiscount)) {
          state.describe(now, payoff, timeLeft);
          const width = state.values.length;
          for (let v = 0; v < width; v++) variables[this.count * width + v] = state.values[v];
          this.payoffs[this.count] = payoff;
          this.scales[this.count] = state.scale;
          this.candidates[this.count++] = path;
        }
      }
      for (let i = 0; i < n; i++) spots[at + i] = now[i];
    }
  }

  private regress(k: number): Regression | null {
    const { candidates, payoffs, scales, variables, cash, hedge, count } = this;
    const { main, all } = variableCounts(this.contract);
    const regression = regress({
      ...{ count, variables, main, width: all },
      targetOf: (c) => cash[candidates[c]] / scales[c],
      hedgeOf: (c) => hedge[candidates[c]] / scales[c],
    });
    if (!regression) return null;
    const waiting = new Predictor(regression, main);
    for (let c = 0; c < count; c++) {
      if (payoffs[c] < waiting.at(variables, c * all) * scales[c]) continue;
      cash[candidates[c]] = payoffs[c];
      hedge[candidates[c]] = 0;
      this.stops[candidates[c]] = k;
    }
    return regression;
  }
}
