// By Itô's formula, a path's discounted payoff less a martingale of mean zero is
//
//     N(today) + Σ over its periods of ( ∫ e^(−rt)·R dt + e^(−rt)·(V − N) at the period's end )
//
// however poor the networks N are. One random time in each period estimates the integral without
// bias, so the martingale stays one. It gives the upper bound of Rogers and of Haugh and Kogan too.
import { Random } from '../../../../math/random.ts';
import { UNSET } from '../../../../math/unset.ts';
import { range } from '../../../../math/vectors.ts';
import type { Evaluator, Locate } from '../../evaluation/evaluator.ts';
import { scoreMatrix } from '../../evaluation/scores.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { Period } from '../periods.ts';
import type { DerivativeSums } from './derivative-sums.ts';
import { ModelWalk } from './model-walk.ts';
import { FlatWalk, type Leg, type Start, type Walk } from './walk.ts';

export interface Path {
  readonly legs: Leg[];
  /** How many periods the contract lives on this path. */
  lived: number;
  /** What the path adds to N(today): under the networks' rule for stopping, and at the chooser's best date. */
  ruled: number;
  foreseen: number;
  /** The same if nobody has chosen to stop so far. */
  waiting: number;
}

export interface BlockSettings {
  size: number;
  seed: number;
  /** Under a local vol: about how many over the contract's life. */
  timeSteps?: number;
}

/** Simulates paths a block at a time, and evaluates the networks along them. */
export class PathBlock {
  readonly paths: Path[];
  readonly start: Start;
  /** Those still to come, the first one beginning at the start. */
  readonly periods: Period[];
  readonly walk: Walk;
  private readonly networks: PeriodNetworks;
  private readonly evaluator: Evaluator;
  private readonly origin: Float64Array;
  private readonly seed: number;

  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    start: Start,
    { size, seed, timeSteps }: BlockSettings,
  ) {
    const { model, problem, coordinates } = networks;
    const periods = networks.periods
      .slice(start.period)
      .map((period, k) => (k === 0 ? { ...period, start: start.time } : period));
    const scores = scoreMatrix(problem.market, networks.frame);
    const walk = model
      ? new ModelWalk(model, periods, start, { isRegular: scores.length > 0, timeSteps })
      : new FlatWalk(networks, periods, start, scores);
    this.networks = networks;
    this.evaluator = evaluator;
    this.start = start;
    this.seed = seed;
    this.periods = periods;
    this.walk = walk;
    this.origin = networks.pointAt(start);
    // One leg more, to hold the last date's spots.
    const widths = [...periods.map((_, k) => walk.noiseLength(k)), 0];
    const assets = start.spots.length;
    this.paths = range(size).map(() => {
      const numbers = new Float64Array(widths.reduce((all, it) => all + it + 2 * coordinates, 0));
      let end = 0;
      const take = (length: number): Float64Array => numbers.subarray(end, (end += length));
      const legs = widths.map((width) => ({
        ...{ from: take(coordinates), between: take(assets), noise: take(width) },
        ...{ elapsed: UNSET, span: UNSET, residual: UNSET, miss: UNSET },
      }));
      return { legs, lived: 0, ruled: UNSET, foreseen: UNSET, waiting: UNSET };
    });
  }

  discount(time: number): number {
    return Math.exp(-this.networks.problem.market.rate * (time - this.start.time));
  }

  /** Fills `paths` with a replicate's, from number `first` on. */
  simulate(replicate: number, first: number): void {
    const { walk } = this;
    const random = new Random(this.seed, 1, replicate, first);
    walk.source.seek(this.seed, replicate, first);
    for (const path of this.paths) {
      walk.source.next();
      path.lived = path.ruled = path.waiting = 0;
      path.foreseen = this.periods[0].event.kind === 'exercise' ? -Infinity : Infinity;
      path.legs[0].from.set(this.origin);
      walk.begin(path.legs, random);
    }
    // Past the rule's choice to stop a path goes on, for the other bound.
    let going = this.paths;
    this.periods.forEach((period, k) => {
      for (const { legs } of going) walk.advance(legs, k, random);
      const legs = going.map((path) => path.legs[k]);
      const residuals = this.residualsAt(period.index, legs.length, (p, x) => {
        x.set(legs[p].from);
        x.set(legs[p].between);
        return period.start + legs[p].elapsed;
      });
      legs.forEach(
        (leg, p) => (leg.residual = this.discount(period.start + leg.elapsed) * residuals[p]),
      );
      going = this.settle(going, period, k);
    });
  }

  /** (G − r)·N at some points, with no discount. */
  residualsAt(period: number, count: number, locate: Locate): Float64Array {
    const { residualFrame, problem } = this.networks;
    const jets = this.networks.jets(this.evaluator, period, residualFrame, count, locate);
    const channels = residualFrame.directions + 2;
    const residuals = new Float64Array(count);
    for (let p = 0; p < count; p++)
      residuals[p] = jets[(p + 1) * channels - 1] - problem.market.rate * jets[p * channels];
    return residuals;
  }

  /**
   * Adds all that the networks miss on a path from its leg `k` on, as an outcome of that leg's moves.
   * `residual` is that at the leg's start. Without it the ratios of a short move would be mostly noise.
   */
  addMisses(sums: DerivativeSums, path: Path, k: number, residual: number, weight = 1): void {
    const { legs, lived } = path;
    const leg = legs[k];
    let later = leg.miss;
    for (let next = k + 1; next < lived; next++)
      later += legs[next].span * legs[next].residual + legs[next].miss;
    this.walk.addOutcomes(sums, leg, k, {
      during: weight * leg.span * leg.residual,
      known: weight * leg.span * residual,
      later: weight * later,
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
    const { going, stopping, next } = networks.settle(evaluator, period.index, points);
    const discount = this.discount(period.end);
    const isHolders = event.kind === 'exercise';
    return paths.filter((path, p) => {
      const leg = path.legs[k];
      const state = next[p];
      if (state) networks.writeState(points[p], state);
      const ends = isLast || !(isHolders || state);
      const gain = Number.isNaN(stopping[p]) ? 0 : stopping[p] - going[p];
      const mayStop = ends || !Number.isNaN(stopping[p]);
      const stops = path.lived === 0 && mayStop && (isHolders ? gain >= 0 : gain <= 0);
      leg.miss = discount * ((stops && gain !== 0 ? stopping[p] : going[p]) - own[2 * p]);
      path.waiting += leg.span * leg.residual + discount * (going[p] - own[2 * p]);
      const stopped = path.waiting + discount * gain;
      if (mayStop) path.foreseen = (isHolders ? Math.max : Math.min)(path.foreseen, stopped);
      if (stops) [path.lived, path.ruled] = [k + 1, stopped];
      return !ends;
    });
  }
}
