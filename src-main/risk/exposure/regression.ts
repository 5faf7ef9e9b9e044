// A trade's value of going on at one time, fitted to what its paths are later paid (Longstaff and
// Schwartz 2001). A value bends at barriers, which polynomials follow badly. So it is a broken line
// in the underlying, plus a coarser one times each number that tells more of the assets or the state.
import { underlying, withStrike } from '../../../src-shared/finance/payoff.ts';
import type { NoteState, Problem } from '../../../src-shared/finance/problem.ts';
import { eventsOf, isNote, PRODUCTS } from '../../../src-shared/finance/products.ts';
import { flatLike } from '../../models/model.ts';
import { mean } from '../../pricing/statistics.ts';

/** Plain JSON. */
export interface Fit {
  knots: number[];
  /** Empty where the paths are too few for more than the one line. */
  coarseKnots: number[];
  coefficients: number[];
  /** The most that any path was paid. No value is above it. */
  most: number;
}

const QUANTILES = [
  0.002, 0.015, 0.05, 0.11, 0.2, 0.31, 0.44, 0.57, 0.69, 0.8, 0.89, 0.95, 0.985, 0.998,
];
const COARSE_QUANTILES = [0.01, 0.12, 0.35, 0.65, 0.88, 0.99];
/** In deviations to the next date: where knots go around a barrier that is then near. */
const AROUND_BARRIER = [-2, -0.7, 0.7, 2];
const NEAR_DEVIATION = 0.07;
/** The fewest paths of the fit between two knots, and in all for the coarse lines. */
const LEAST = { between: 150, coarse: 4000 };
const MOST_OWN_ASSETS = 5;

/** Sets the two weights of a broken line at `level`, times a factor. It goes on straight past its ends. */
function addLine(
  row: Float64Array,
  start: number,
  knots: number[],
  level: number,
  factors: ArrayLike<number>,
): void {
  let k = 0;
  while (k < knots.length - 2 && level > knots[k + 1]) k++;
  const upper = knots.length > 1 ? (level - knots[k]) / (knots[k + 1] - knots[k]) : 0;
  for (let f = 0, at = start + k; f < factors.length; f++, at += knots.length) {
    row[at] = factors[f] * (1 - upper);
    if (upper !== 0) row[at + 1] = factors[f] * upper;
  }
}

const ONE = [1];

/** The regressors of one trade at one time. */
export class Regressors {
  private readonly problem: Problem;
  private readonly vols: number[];
  /** Of a log level, by the maturity. */
  private readonly deviation: number;
  private readonly barriers: number[];
  private readonly factors: number[] = [];

  constructor(problem: Problem, time: number) {
    const { market, option } = (this.problem = problem);
    this.vols = flatLike(market, option.maturity).vols;
    const deviationTo = (end: number): number =>
      Math.max(mean(this.vols) * Math.sqrt(end - time), 1e-4);
    this.deviation = deviationTo(option.maturity);
    const next =
      isNote(option) &&
      eventsOf(option).find((event) => event.kind === 'observation' && event.time > time + 1e-9);
    const edges = isNote(option)
      ? next && next.kind === 'observation'
        ? next.barriers
        : []
      : [withStrike(option).strike];
    const near = deviationTo(next ? next.time : option.maturity);
    this.barriers =
      near < NEAR_DEVIATION
        ? edges.flatMap((edge) => AROUND_BARRIER.map((away) => edge * Math.exp(away * near)))
        : [];
  }

  /** A blank fit, from the underlying on some trial paths. The fit will have `share` times as many. */
  blankFit(trial: number[], share: number): Fit {
    const sorted = Float64Array.from(trial).sort();
    const at = (quantile: number): number => sorted[Math.floor(quantile * sorted.length)] ?? 0;
    const apart = (levels: number[]): number[] => {
      const knots: number[] = [];
      let below = -Infinity;
      for (const level of levels.sort((a, b) => a - b)) {
        const count = sorted.findLastIndex((own) => own <= level);
        if (share * (count - below) < LEAST.between || count - below < 4) continue;
        knots.push(level);
        below = count;
      }
      return knots;
    };
    const inside = this.barriers.filter((level) => level > at(QUANTILES[0]));
    const coarseKnots = share * sorted.length < LEAST.coarse ? [] : apart(COARSE_QUANTILES.map(at));
    return {
      knots: apart([...QUANTILES.map(at), ...inside]),
      coarseKnots,
      coefficients: [],
      most: 0,
    };
  }

  sizeOf({ knots, coarseKnots }: Fit): number {
    const ones = Float64Array.from(this.vols, () => 1);
    this.describe(ones, ones, 1, { missedCoupons: 0, knockedIn: false });
    return knots.length + coarseKnots.length * this.factors.length;
  }

  fill(
    row: Float64Array,
    { knots, coarseKnots }: Fit,
    spots: Float64Array,
    levels: Float64Array,
    state: NoteState,
  ): void {
    const level = underlying(this.problem.option, levels);
    // A note's value levels off, and an option's does not.
    const held = isNote(this.problem.option) ? Math.min(level, knots[knots.length - 1]) : level;
    row.fill(0);
    addLine(row, 0, knots, held, ONE);
    if (coarseKnots.length === 0) return;
    this.describe(spots, levels, level, state);
    const within = Math.min(Math.max(level, coarseKnots[0]), coarseKnots[coarseKnots.length - 1]);
    addLine(row, knots.length, coarseKnots, within, this.factors);
  }

  private describe(
    spots: Float64Array,
    levels: Float64Array,
    level: number,
    state: NoteState,
  ): void {
    const {
      factors,
      vols,
      deviation,
      problem: { market, option },
    } = this;
    const n = spots.length;
    const kind = PRODUCTS[option.type].underlying;
    let count = 0;
    if (n > 1 && (kind === 'worst' || kind === 'best')) {
      // How near each asset is to taking the lead, over the life that is left and over less.
      let [near, nearer, vol] = [-1, -1, 0];
      for (let i = 0; i < n; i++) {
        const nearness = Math.exp(-Math.abs(Math.log(levels[i] / level)) / deviation);
        if (n <= MOST_OWN_ASSETS) factors[count++] = nearness;
        near += nearness;
        nearer += nearness ** 4;
        vol += nearness * vols[i];
      }
      if (n > MOST_OWN_ASSETS) [factors[count++], factors[count++]] = [near, vol];
      factors[count++] = nearer;
      factors[count++] = near * near;
    } else if (n > 1 && 'weights' in option) {
      let [gross, risky] = [0, 0];
      for (let i = 0; i < n; i++) {
        if (n <= MOST_OWN_ASSETS && i > 0) factors[count++] = Math.log(spots[i] / market.spots[i]);
        gross += Math.abs(option.weights[i]) * spots[i];
        risky += Math.abs(option.weights[i]) * spots[i] * vols[i];
      }
      factors[count++] = Math.log(gross);
      factors[count++] = risky / gross;
    }
    if (isNote(option) ? option.memory : option.averaging) {
      factors[count] = isNote(option) ? state.missedCoupons : underlying(option, spots) - level;
    }
  }
}
