import type { NoteState } from '../../../../../src-shared/finance/problem.ts';
import type { Random } from '../../../../math/random.ts';
import type { Frame } from '../../../../network/jets.ts';
import { PathSource } from '../../../paths/path-source.ts';
import { diffuse } from '../../sampling.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { Period } from '../periods.ts';
import type { DerivativeSums } from './derivative-sums.ts';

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
  /** Where the assets are at the random time, `elapsed` years on. */
  readonly between: Float64Array;
  /** The walk's own record of its random moves. */
  readonly noise: Float64Array;
  elapsed: number;
  /** The years that the random time stands for. */
  span: number;
  residual: number;
  /** V − N */
  miss: number;
}

/** How paths move, and what their moves say of derivatives in a leg's start. `k` counts the legs. */
export interface Walk {
  /** Gives the factors' motions on the dates. */
  readonly source: PathSource;
  /** B⁻ᵀ for the directions of `addOutcome`. Empty when the market is too near singular. */
  readonly scores: Float64Array[];
  noiseLength(k: number): number;
  /** Takes the source's last path, and chooses each leg's random time. */
  begin(legs: Leg[], random: Random): void;
  /** Sets a leg's `between`, and the next one's `from`. */
  advance(legs: Leg[], k: number, random: Random): void;
  /** Adds an amount that came at the leg's random time, and one that came at its end or later. */
  addOutcomes(sums: DerivativeSums, leg: Leg, k: number, amounts: Outcomes): void;
}

export interface Outcomes {
  during: number;
  /** A part of `during` that the leg's moves cannot change. */
  known: number;
  later: number;
}

/** Sets a leg's random time, and returns its share of the period. sin²θ smooths the square roots at both ends. */
export function chooseTime(leg: Leg, length: number, random: Random): number {
  const drawn = Math.sin(0.5 * Math.PI * random.uniform()) ** 2;
  const share = Math.min(Math.max(drawn, 1e-12), 1 - 1e-12);
  leg.elapsed = share * length;
  leg.span = Math.PI * Math.sqrt(share * (1 - share) * length) * Math.sqrt(length);
  return share;
}

/** In a flat market one step is exact. The noise is the factors' moves to the random time, and to the end. */
export class FlatWalk implements Walk {
  readonly source: PathSource;
  readonly scores: Float64Array[];
  private readonly frame: Frame;
  private readonly lengths: number[];
  private readonly logSpots: number[];

  constructor(networks: PeriodNetworks, periods: Period[], start: Start, scores: Float64Array[]) {
    const { market } = networks.problem;
    const times = periods.map(({ end }) => end - start.time);
    this.source = new PathSource({ ...market, spots: start.spots }, times);
    this.scores = scores;
    this.frame = networks.frame;
    this.lengths = periods.map((period) => period.end - period.start);
    this.logSpots = market.spots.map(Math.log);
  }

  noiseLength(): number {
    return 2 * this.frame.directions;
  }

  begin(legs: Leg[], random: Random): void {
    const { logSpots, lengths } = this;
    const { motions, logSpots: dates } = this.source;
    const { directions } = this.frame;
    const n = logSpots.length;
    for (let k = 0; k < lengths.length; k++) {
      const { noise } = legs[k];
      const share = chooseTime(legs[k], lengths[k], random);
      const bridge = Math.sqrt(share * (1 - share) * lengths[k]);
      for (let i = 0; i < n; i++) legs[k + 1].from[i] = dates[k * n + i] - logSpots[i];
      for (let j = 0, at = k * directions; j < directions; j++, at++) {
        const whole = (noise[directions + j] = motions[at + directions] - motions[at]);
        noise[j] = share * whole + bridge * random.normal();
      }
    }
  }

  advance(legs: Leg[], k: number): void {
    const { between, from, elapsed, noise } = legs[k];
    diffuse(between, from, this.frame, elapsed, 1, noise);
  }

  addOutcomes(sums: DerivativeSums, { noise, elapsed }: Leg, k: number, amounts: Outcomes): void {
    sums.addOutcome(amounts.during, noise, 0, elapsed, amounts.known);
    sums.addOutcome(amounts.later, noise, this.frame.directions, this.lengths[k]);
  }
}
