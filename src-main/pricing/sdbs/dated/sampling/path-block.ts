// By Itô's formula, a path's discounted payoff less a martingale of mean zero is
//
//     N(today) + Σ over its periods of ( ∫ e^(−rt)·R dt + e^(−rt)·(V − N) at the period's end )
//
// however poor the networks N are. One random time in each period estimates the integral without
// bias, so the martingale stays one. It gives the upper bound of Rogers and of Haugh and Kogan too.
import type { NoteState } from '../../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../../math/unset.ts';
import { Random } from '../../../../math/random.ts';
import { range } from '../../../../math/vectors.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import { diffuse } from '../../sampling.ts';
import { PathSource } from '../../../paths/path-source.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { DerivativeSums } from './derivative-sums.ts';
import type { Period } from '../periods.ts';

/** Where the paths start. `time` lies in `period`, before its end. */
export interface Start {
  period: number;
  time: number;
  spots: number[];
  state: NoteState;
}

/** One period of one path. Amounts are discounted to the start. */
export interface Leg {
  /** Where the period begins, with the state in which it is lived. */
  readonly from: Float64Array;
  /** The factors' moves to the random time, `elapsed` years on, and to the period's end. */
  readonly partMove: Float64Array;
  readonly wholeMove: Float64Array;
  elapsed: number;
  /** The years that the random time stands for. */
  span: number;
  residual: number;
  /** V − N */
  miss: number;
}

export interface Path {
  readonly legs: Leg[];
  /** How many periods the contract lives on this path. */
  lived: number;
  /** What the path adds to N(today): under the networks' rule of exercise, and at its best date. */
  lower: number;
  upper: number;
  /** The same if the holder has waited at every date so far. */
  waiting: number;
}

/**
 * Adds all that the networks miss on a path from its leg `k` on, as an outcome of that leg's moves.
 * `residual` is that at the leg's start. Without it the ratios of a short move would be mostly noise.
 */
export function addMisses(
  sums: DerivativeSums,
  { legs, lived }: Path,
  k: number,
  length: number,
  residual: number,
  weight = 1,
): void {
  const leg = legs[k];
  let later = leg.miss;
  for (let next = k + 1; next < lived; next++)
    later += legs[next].span * legs[next].residual + legs[next].miss;
  sums.addOutcome(
    weight * leg.span * leg.residual,
    leg.partMove,
    leg.elapsed,
    weight * leg.span * residual,
  );
  sums.addOutcome(weight * later, leg.wholeMove, length);
}

/** Simulates paths a block at a time, and evaluates the networks along them. */
export class PathBlock {
  readonly paths: Path[];
  /** Those still to come, the first one beginning at the start. */
  readonly periods: Period[];
  private readonly networks: PeriodNetworks;
  private readonly evaluator: Evaluator;
  private readonly start: Start;
  private readonly source: PathSource;
  private readonly seed: number;

  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    start: Start,
    size: number,
    seed: number,
  ) {
    const { directions } = networks.frame;
    this.networks = networks;
    this.evaluator = evaluator;
    this.start = start;
    this.seed = seed;
    this.periods = networks.periods
      .slice(start.period)
      .map((period, k) => (k === 0 ? { ...period, start: start.time } : period));
    const times = this.periods.map(({ end }) => end - start.time);
    this.source = new PathSource({ ...networks.problem.market, spots: start.spots }, times);
    const width = networks.coordinates + 2 * directions;
    this.paths = range(size).map(() => {
      // One leg more, to hold the last date's spots.
      const numbers = new Float64Array((times.length + 1) * width);
      const legs = range(times.length + 1).map((k) => ({
        from: numbers.subarray(k * width + 2 * directions, (k + 1) * width),
        partMove: numbers.subarray(k * width, k * width + directions),
        wholeMove: numbers.subarray(k * width + directions, k * width + 2 * directions),
        ...{ elapsed: UNSET, span: UNSET, residual: UNSET, miss: UNSET },
      }));
      return { legs, lived: 0, lower: UNSET, upper: UNSET, waiting: UNSET };
    });
  }

  discount(time: number): number {
    return Math.exp(-this.networks.problem.market.rate * (time - this.start.time));
  }

  /** Fills `paths` with a replicate's, from number `first` on. */
  simulate(replicate: number, first: number): void {
    this.draw(replicate, first);
    // Past its exercise an option's path goes on, for the upper bound.
    let going = this.paths;
    this.periods.forEach((period, k) => {
      this.findResiduals(going, period, k);
      going = this.settle(going, period, k);
    });
  }

  private draw(replicate: number, first: number): void {
    const { networks, source, periods, start } = this;
    const logSpots = networks.problem.market.spots.map(Math.log);
    const n = logSpots.length;
    const { directions } = networks.frame;
    const random = new Random(this.seed, 1, replicate, first);
    source.seek(this.seed, replicate, first);
    for (const path of this.paths) {
      const dates = source.next();
      const { legs } = path;
      path.lived = path.lower = path.waiting = 0;
      path.upper = -Infinity;
      for (let i = 0; i < n; i++) legs[0].from[i] = Math.log(start.spots[i]) - logSpots[i];
      networks.writeState(legs[0].from, start.state);
      for (let k = 0; k < periods.length; k++) {
        const leg = legs[k];
        const length = periods[k].end - periods[k].start;
        // A share of sin²θ smooths the square roots at both ends.
        const share = Math.min(
          Math.max(Math.sin(0.5 * Math.PI * random.uniform()) ** 2, 1e-12),
          1 - 1e-12,
        );
        const bridge = Math.sqrt(share * (1 - share) * length);
        leg.elapsed = share * length;
        leg.span = Math.PI * bridge * Math.sqrt(length);
        for (let i = 0; i < n; i++) legs[k + 1].from[i] = dates[k * n + i] - logSpots[i];
        for (let j = 0, at = k * directions; j < directions; j++, at++) {
          leg.wholeMove[j] = source.motions[at + directions] - source.motions[at];
          leg.partMove[j] = share * leg.wholeMove[j] + bridge * random.normal();
        }
      }
    }
  }

  private findResiduals(paths: Path[], period: Period, k: number): void {
    const { networks } = this;
    const { frame, residualFrame, problem } = networks;
    const spots = new Float64Array(frame.drift.length);
    const jets = networks.jets(
      this.evaluator,
      period.index,
      residualFrame,
      paths.length,
      (p, x) => {
        const { from, elapsed, partMove } = paths[p].legs[k];
        diffuse(spots, from, frame, elapsed, 1, partMove);
        for (let i = 0; i < x.length; i++) x[i] = i < spots.length ? spots[i] : from[i];
        return period.start + elapsed;
      },
    );
    const channels = residualFrame.directions + 2;
    paths.forEach(({ legs }, p) => {
      const residual = jets[(p + 1) * channels - 1] - problem.market.rate * jets[p * channels];
      legs[k].residual = this.discount(period.start + legs[k].elapsed) * residual;
    });
  }

  /** Returns the paths that go on. */
  private settle(paths: Path[], period: Period, k: number): Path[] {
    const { networks, evaluator } = this;
    const { event, isLast } = period;
    const points = paths.map(({ legs }) => {
      networks.writeState(legs[k + 1].from, networks.stateAt(legs[k].from));
      return legs[k + 1].from;
    });
    const own = networks.jets(
      evaluator,
      period.index,
      networks.valueFrame,
      paths.length,
      (p, x) => (x.set(points[p]), period.end),
    );
    const { before, after, level, next } = networks.settle(evaluator, period.index, points);
    const discount = this.discount(period.end);
    return paths.filter((path, p) => {
      const leg = path.legs[k];
      const state = next[p];
      if (state) networks.writeState(points[p], state);
      if (event.kind !== 'exercise') {
        leg.miss = discount * (before[p] - own[2 * p]);
        path.lived = k + 1;
        path.upper = path.lower += leg.span * leg.residual + leg.miss;
        return state;
      }
      const payoff = event.payoff(level[p]);
      // Nobody exercises for nothing, so such dates are left out of both bounds.
      const isWorthTaking = payoff > 0 || isLast;
      const stops = path.lived === 0 && isWorthTaking && payoff >= after[p];
      leg.miss = discount * ((stops ? payoff : after[p]) - own[2 * p]);
      path.waiting += leg.span * leg.residual + discount * (after[p] - own[2 * p]);
      const taking = path.waiting + discount * (payoff - after[p]);
      if (isWorthTaking) path.upper = Math.max(path.upper, taking);
      if (stops) [path.lived, path.lower] = [k + 1, taking];
      return true;
    });
  }
}
