import type { FlatMarket } from '../../../../../src-shared/finance/market.ts';
import type { FlatProblem } from '../../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../../src-shared/finance/products.ts';
import { UNSET } from '../../../../math/unset.ts';
import { normalQuantile } from '../../../../math/normal.ts';
import { deriveSeed, Random } from '../../../../math/random.ts';
import { Sobol } from '../../../../math/sobol.ts';
import { diffuse } from '../../sampling.ts';
import { logDrifts } from '../../../paths/path-source.ts';
import { typicalPlaces } from '../model/typical-points.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { Period } from '../periods.ts';

/** Of a period's length: how far before its start the points reach, so that the start lies inside. */
const OVERHANG = 0.08;
/** Most points follow the market's law, as the bounds' paths do. The rest serve later quotes. */
const WIDE_SHARE = 0.25;
const WIDE_WEIGHT = 0.4;
const NARROW_SPREAD = 0.15;
/** A local vol is roughest at its first expiries, on which today's Greeks hang. So this share of the first period's points lies early in it. */
const EARLY = { share: 0.3, reach: 0.5 };
/** Set aside for each point, where only some are kept. */
const DRAWS_A_POINT = 16;

/** How many standard deviations from the centre of the points still count as inside. */
const REACH = 3;

/** The vols by which points are scattered. A still asset borrows one from the others. */
export function scatterVols({ vols }: FlatMarket): number[] {
  const least = Math.max(0.3 * Math.max(...vols), 0.02);
  return vols.map((vol) => Math.max(vol, least));
}

/** The years of such vol by which the widest points are scattered. */
export function widestScatter({ option }: FlatProblem): number {
  return Math.min(Math.max(option.maturity, 0.5), 2) * (isNote(option) ? 1.5 : 0.8);
}

/** Returns a test of whether training saw next to no points near (spots, time). */
export function outsideTest(problem: FlatProblem): (spots: number[], time: number) => boolean {
  const { market } = problem;
  const vols = scatterVols(market);
  const drifts = logDrifts(market);
  const scatter = 0.2 * widestScatter(problem);
  return (spots, time) =>
    spots.some((spot, i) => {
      const offset = Math.log(spot / market.spots[i]) - drifts[i] * time;
      return offset ** 2 > REACH ** 2 * (market.vols[i] ** 2 * time + vols[i] ** 2 * scatter);
    });
}

/** Seeded training points of one period: from the market's law, scattered further, and in any state. */
export class PeriodPoints {
  time = UNSET;
  /** Multiplies the error, before it is squared. */
  weight = UNSET;
  private networks: PeriodNetworks;
  private readonly period: Period;
  private readonly seed: number;
  private readonly sobol: Sobol;
  private vols: number[];
  private readonly widest: number;
  private readonly cube: Float64Array;
  private readonly z: Float64Array;
  private readonly spots: Float64Array;
  private readonly today: Float64Array;
  private random: Random;
  /** Under a model: by asset, from its Brownian motion to its x. */
  private places?: ReturnType<typeof typicalPlaces>[];

  constructor(networks: PeriodNetworks, period: Period, seed: number) {
    const { problem, ranges } = networks;
    const directions = ranges ? problem.market.spots.length : networks.frame.directions;
    this.networks = networks;
    this.period = period;
    this.seed = seed;
    this.sobol = new Sobol(directions + 2, deriveSeed(seed, 0));
    this.vols = scatterVols(problem.market);
    this.widest = widestScatter(problem);
    this.cube = new Float64Array(directions + 2);
    this.z = new Float64Array(directions);
    this.today = new Float64Array(this.vols.length);
    this.spots = new Float64Array(this.vols.length);
    this.random = new Random(seed);
    this.places = this.placesIn(networks);
  }

  seek(index: number): void {
    this.sobol.seek((index * (this.networks.forms.shareKept ? DRAWS_A_POINT : 1)) % 2 ** 32);
    this.random = new Random(this.seed, 1, index);
  }

  /** The next points follow the law of this market of the family. */
  follow(networks: PeriodNetworks): void {
    if (networks === this.networks) return;
    this.networks = networks;
    this.vols = scatterVols(networks.problem.market);
    this.places = this.placesIn(networks);
  }

  /** A point inside the period. They crowd towards its end, where the price is least smooth. */
  inside(x: Float64Array): void {
    const { start, end, index } = this.period;
    const early = index === 0 && this.networks.model ? EARLY.share : 0;
    do {
      this.sobol.next(this.cube);
      const root = this.cube[0] / (1 - early);
      if (root > 1) this.place(x, end * ((1 - this.cube[0]) / early) ** 2 * EARLY.reach);
      else this.place(x, end - (1 + OVERHANG) * (end - start) * root * root);
      this.weight *= Math.min(2 * root, 1.3);
    } while (!this.keeps(x));
  }

  atEnd(x: Float64Array): void {
    do {
      this.sobol.next(this.cube);
      this.place(x, this.period.end);
    } while (!this.keeps(x));
  }

  private keeps(x: Float64Array): boolean {
    const { networks, period } = this;
    const share = networks.forms.shareKept?.(networks.levelOn(period.index, x), period);
    if (share === undefined) return true;
    this.weight /= Math.sqrt(share);
    return !(this.random.uniform() >= share);
  }

  private placesIn({ model }: PeriodNetworks): PeriodPoints['places'] {
    return model?.model.assets.map((asset) => typicalPlaces(asset, this.period.end));
  }

  private place(x: Float64Array, time: number): void {
    const { cube, z, vols, random, spots, period } = this;
    const length = period.end - period.start;
    for (let j = 0; j < z.length; j++) z[j] = normalQuantile(cube[j + 2]);
    const elapsed = Math.max(time, 0);
    diffuse(
      spots,
      this.today,
      this.networks.frame,
      elapsed,
      Math.sqrt(elapsed + NARROW_SPREAD * length * (1 - cube[1])),
      z,
    );
    this.places?.forEach((placeOf, i) => (spots[i] = placeOf(spots[i], elapsed)));
    const isWide = cube[1] < WIDE_SHARE;
    const years = isWide ? this.widest * (cube[1] / WIDE_SHARE) ** 2 : 0;
    // Many assets that each move far would put their best and worst where no path goes.
    const apart = Math.sqrt(years * Math.min(0.6, 3 / vols.length) + 0.01 * length);
    const together = Math.sqrt(0.5 * years) * random.normal();
    for (let i = 0; i < vols.length; i++)
      x[i] = spots[i] + vols[i] * (apart * random.normal() + together);
    if (this.networks.ranges) this.moveStart(x, this.networks.ranges.spot);
    this.time = time;
    this.weight =
      WIDE_WEIGHT + (1 - WIDE_WEIGHT) * ((elapsed + length) / (elapsed + length + 10 * years));
    this.drawState(x);
  }

  /** Lets the point's path start from any spots in a family's range, which often move together. */
  private moveStart(x: Float64Array, range: number): void {
    const { random } = this;
    const common = random.uniform() < 0.5 ? 2 * random.uniform() - 1 : 0;
    for (let i = 0; i < this.vols.length; i++) {
      x[i] += Math.log1p(range * (common + (1 - Math.abs(common)) * (2 * random.uniform() - 1)));
    }
  }

  private drawState(x: Float64Array): void {
    const { option } = this.networks.problem;
    if (!isNote(option)) return;
    const { random, period } = this;
    const most = option.memory
      ? option.missedCoupons + (option.couponBarrier > 0 ? period.index : 0)
      : 0;
    const usual = period.index === 0 ? option.missedCoupons : 0;
    const missedCoupons =
      random.uniform() < 0.4 ? usual : Math.floor((most + 1) * random.uniform() ** 1.5);
    const mayBeKnockedIn = option.knockInObserved !== 'maturity' && option.knockIn > 0;
    const knockedIn =
      option.knockedIn || (mayBeKnockedIn && random.uniform() < (period.index > 0 ? 0.35 : 0.15));
    this.networks.writeState(x, { missedCoupons, knockedIn });
  }
}
