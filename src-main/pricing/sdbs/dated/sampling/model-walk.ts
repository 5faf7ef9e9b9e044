// Paths under a model, by the second-order steps of models/lamperti.ts. A path from a start a little
// aside can be steered onto the same end by a share of its gap at each step. Girsanov's weight of
// that steering is then the likelihood ratio of the two starts, exactly so for these steps.
import { inverse } from 'ml-matrix';
import { SAME_TIME } from '../../../../../src-shared/finance/curves.ts';
import type { Random } from '../../../../math/random.ts';
import { range } from '../../../../math/vectors.ts';
import { periodAt, reachOf } from '../../../../models/diffusion.ts';
import { Lamperti } from '../../../../models/lamperti.ts';
import type { AssetModel, Model } from '../../../../models/model.ts';
import { PathSource } from '../../../paths/path-source.ts';
import { timeStepsOf } from '../../../paths/time-steps.ts';
import type { NetworkModel } from '../model/network-model.ts';
import type { Period } from '../periods.ts';
import type { DerivativeSums } from './derivative-sums.ts';
import { chooseTime, type Leg, type Outcomes, type Start, type Walk } from './walk.ts';

const CELLS = 768;
/** In x: how far aside the other starts are. */
const ASIDE = 2e-3;

interface Step {
  /** Years since the leg began. */
  begins: number;
  years: number;
  /** By asset. */
  maps: Lamperti[];
}

const knownMaps = new WeakMap<AssetModel, Lamperti[]>();

/** One for each of an asset's own stretches of time. They reach far enough for a later quote's start. */
function mapAt(asset: AssetModel, time: number, maturity: number): Lamperti {
  const { diffusion } = asset;
  const ends = [...diffusion.breaks.filter((it) => it < maturity - SAME_TIME), maturity];
  const stretch = periodAt(ends, time);
  const maps = knownMaps.get(asset) ?? [];
  knownMaps.set(asset, maps);
  if (maps[stretch]) return maps[stretch];
  const [low, high] = reachOf(diffusion, ends[stretch], 5.5);
  const middle = ((ends[stretch - 1] ?? 0) + ends[stretch]) / 2;
  const cells = diffusion.hasSkew ? CELLS : 2;
  return (maps[stretch] = new Lamperti(asset, middle, [low - 1.5, high + 1], cells));
}

/** By period. Their bias multiplies only what the networks miss, so half of Monte Carlo's steps serve. `wanted` can only add to them. */
function stepsOf(model: Model, periods: Period[], wanted = 0): Step[][] {
  const ends = periods.map(({ end }) => end);
  const { times: fine, coarse } = timeStepsOf(model, ends);
  const usual = coarse.length > 0 ? coarse.map((k) => fine[k]) : fine;
  const times = wanted > usual.length ? timeStepsOf(model, ends, wanted).times : usual;
  return periods.map(({ start, end }) => {
    const cuts = [start, ...times.filter((it) => it > start + SAME_TIME && it < end), end];
    return cuts.slice(1).map((until, s) => ({
      begins: cuts[s] - start,
      years: until - cuts[s],
      maps: model.assets.map((asset) => mapAt(asset, (cuts[s] + until) / 2, ends[ends.length - 1])),
    }));
  });
}

/** A leg's noise is the factors' whole move, and then the assets' motions: in the step that the random time cuts short, and in each step. */
export class ModelWalk implements Walk {
  readonly source: PathSource;
  readonly scores: Float64Array[];
  private readonly steps: Step[][];
  private readonly lengths: number[];
  private readonly assets: number;
  private readonly factors: number;
  private readonly loadings: Float64Array;
  /** The correlation's inverse, where it has one. */
  private readonly precision: Float64Array;
  private readonly remaining: Float64Array;
  private readonly move: Float64Array;
  /** [step][asset]: the first and second derivatives of the steering in the start. */
  private readonly steering: [Float64Array, Float64Array];
  private readonly first: Float64Array;
  private readonly second: Float64Array;

  constructor(
    networkModel: NetworkModel,
    periods: Period[],
    start: Start,
    { isRegular, timeSteps }: { isRegular: boolean; timeSteps?: number },
  ) {
    const { model, unitMarket } = networkModel;
    const n = (this.assets = model.assets.length);
    const times = periods.map(({ end }) => end - start.time);
    this.source = new PathSource(unitMarket, times);
    this.scores = range(isRegular ? n : 0).map((i) => new Float64Array(n).fill(1, i, i + 1));
    this.steps = stepsOf(model, periods, timeSteps);
    this.lengths = periods.map((period) => period.end - period.start);
    this.factors = this.source.loadings[0].length;
    this.loadings = Float64Array.from(this.source.loadings.flat());
    this.precision = Float64Array.from(isRegular ? inverse(model.correlation).to1DArray() : []);
    this.remaining = new Float64Array(this.factors);
    this.move = new Float64Array(this.factors);
    const most = n * Math.max(...this.steps.map(({ length }) => length));
    this.steering = [new Float64Array(most), new Float64Array(most)];
    this.first = new Float64Array(n);
    this.second = new Float64Array(n * n);
  }

  noiseLength(k: number): number {
    return this.factors + this.assets * (1 + this.steps[k].length);
  }

  begin(legs: Leg[], random: Random): void {
    const { factors, lengths } = this;
    const { motions } = this.source;
    for (let k = 0; k < lengths.length; k++) {
      chooseTime(legs[k], lengths[k], random);
      for (let j = 0, at = k * factors; j < factors; j++, at++)
        legs[k].noise[j] = motions[at + factors] - motions[at];
    }
  }

  advance(legs: Leg[], k: number, random: Random): void {
    const { assets: n, factors } = this;
    const { from, between, noise, elapsed } = legs[k];
    const steps = this.steps[k];
    const cut = this.cutOf(k, elapsed);
    this.fillNoise(legs[k], k, cut, random);
    for (let i = 0; i < n; i++) {
      let map = steps[0].maps[i];
      let y = map.y(from[i]);
      for (let s = 0; s < steps.length; s++) {
        const { begins, years, maps } = steps[s];
        if (maps[i] !== map) y = maps[i].y(map.x(y));
        map = maps[i];
        if (s === cut) between[i] = map.x(stepped(map, y, noise[factors + i], elapsed - begins));
        y = stepped(map, y, noise[factors + (s + 1) * n + i], years);
      }
      legs[k + 1].from[i] = map.x(y);
    }
  }

  addOutcomes(sums: DerivativeSums, leg: Leg, k: number, amounts: Outcomes): void {
    if (this.scores.length === 0) return;
    this.findRatios(leg, k, this.cutOf(k, leg.elapsed));
    sums.addRatios(amounts.during, this.first, this.second, amounts.known);
    this.findRatios(leg, k, -1);
    sums.addRatios(amounts.later, this.first, this.second);
  }

  /** The step that holds the random time. */
  private cutOf(k: number, elapsed: number): number {
    const steps = this.steps[k];
    let cut = steps.length - 1;
    while (cut > 0 && steps[cut].begins >= elapsed) cut--;
    return cut;
  }

  /** A Brownian bridge across the leg, one step after another. */
  private fillNoise({ noise, elapsed }: Leg, k: number, cut: number, random: Random): void {
    const { remaining, move, factors, assets: n } = this;
    const steps = this.steps[k];
    for (let j = 0; j < factors; j++) remaining[j] = noise[j];
    for (let s = 0; s < steps.length; s++) {
      const { begins, years } = steps[s];
      const share = s + 1 < steps.length ? years / (this.lengths[k] - begins) : 1;
      const deviation = Math.sqrt(years * (1 - share));
      for (let j = 0; j < factors; j++)
        remaining[j] -= move[j] = share * remaining[j] + (deviation && deviation * random.normal());
      this.correlate(noise, factors + (s + 1) * n);
      if (s !== cut) continue;
      const part = Math.min((elapsed - begins) / years, 1);
      const bridge = Math.sqrt(part * (1 - part) * years);
      for (let j = 0; j < factors; j++) move[j] = part * move[j] + bridge * random.normal();
      this.correlate(noise, factors);
    }
  }

  private correlate(noise: Float64Array, at: number): void {
    const { loadings, move, factors } = this;
    for (let i = 0, entry = 0; i < this.assets; i++) {
      let motion = 0;
      for (let j = 0; j < factors; j++) motion += loadings[entry++] * move[j];
      noise[at + i] = motion;
    }
  }

  /** The derivatives of the likelihood in the start, over itself: up to the random time in step `cut`, or with −1 to the end. */
  private findRatios(leg: Leg, k: number, cut: number): void {
    const { assets: n, factors, precision, first, second } = this;
    const [slopes, bends] = this.steering;
    const steps = this.steps[k];
    const count = cut < 0 ? steps.length : cut + 1;
    for (let i = 0; i < n; i++) this.steer(leg, steps, cut, i);
    first.fill(0);
    second.fill(0);
    for (let s = 0; s < count; s++) {
      const inverseYears = 1 / (s === cut ? leg.elapsed - steps[s].begins : steps[s].years);
      const motions = factors + (s === cut ? 0 : (s + 1) * n);
      for (let i = 0; i < n; i++) {
        let score = 0;
        for (let j = 0; j < n; j++) score += precision[i * n + j] * leg.noise[motions + j];
        const slope = slopes[s * n + i] * inverseYears;
        first[i] += slope * score;
        second[i * n + i] += bends[s * n + i] * inverseYears * score;
        for (let j = 0; j <= i; j++)
          second[i * n + j] -= precision[i * n + j] * slope * slopes[s * n + j];
      }
    }
    for (let i = 0; i < n; i++)
      for (let j = 0; j <= i; j++) second[i * n + j] += first[i] * first[j];
  }

  /** Each step closes as much of the gap as it has of the variance still to come. */
  private steer({ from, noise, elapsed }: Leg, steps: Step[], cut: number, i: number): void {
    const { assets: n, factors } = this;
    const [slopes, bends] = this.steering;
    const count = cut < 0 ? steps.length : cut + 1;
    let variance = 0;
    for (let s = 0; s < count; s++)
      variance +=
        steps[s].maps[i].noise ** 2 * (s === cut ? elapsed - steps[s].begins : steps[s].years);
    let map = steps[0].maps[i];
    let y = map.y(from[i]);
    let above = map.y(from[i] + ASIDE);
    let below = map.y(from[i] - ASIDE);
    for (let s = 0; s < count; s++) {
      const next = steps[s].maps[i];
      if (next !== map) {
        y = next.y(map.x(y));
        above = next.y(map.x(above));
        below = next.y(map.x(below));
        map = next;
      }
      const years = s === cut ? elapsed - steps[s].begins : steps[s].years;
      y = map.drifted(y, years / 2);
      above = map.drifted(above, years / 2) - y;
      below = map.drifted(below, years / 2) - y;
      const push = variance > 1e-18 ? (map.noise * years) / variance : 0;
      slopes[s * n + i] = (push * (above - below)) / (2 * ASIDE);
      bends[s * n + i] = (push * (above + below)) / (ASIDE * ASIDE);
      if (s + 1 === count) return;
      const kept = 1 - push * map.noise;
      variance -= map.noise * map.noise * years;
      y += map.noise * noise[factors + (s + 1) * n + i];
      above = map.drifted(y + kept * above, years / 2);
      below = map.drifted(y + kept * below, years / 2);
      y = map.drifted(y, years / 2);
    }
  }
}

function stepped(map: Lamperti, y: number, motion: number, years: number): number {
  return map.drifted(map.drifted(y, years / 2) + map.noise * motion, years / 2);
}
