// A trade's value of going on at later times and spots: by a formula, a regression or a network.
import { quoteBatch } from '../../pricing/sdbs/pricer.ts';
import type { StoredNetwork } from '../../../src-shared/finance/network.ts';
import { payoff, payoffAt, withStrike } from '../../../src-shared/finance/payoff.ts';
import type { NoteState, Option, Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { dot } from '../../math/vectors.ts';
import { timeValue } from '../../models/black.ts';
import { hasLocalVol, type Model } from '../../models/model.ts';
import { Regressors, type Fit } from './regression.ts';
import type { TradePaths } from './trade-paths.ts';

/** In the money of that time, for a notional of 1, on the path that was last followed. */
export type ValueAt = (time: number) => number;

/** A European option on one asset whose vol has no skew. */
export function hasFormula({ market, option }: Problem): boolean {
  if (isNote(option) || option.exercise || option.averaging) return false;
  const isPlain = !('weights' in option) || (option.type === 'basket' && option.weights[0] > 0);
  return market.spots.length === 1 && !hasLocalVol(market, 0) && isPlain;
}

function blackAt(option: Option, model: Model, time: number): (spot: number) => number {
  const [{ escrow, scale, quantoDrift, diffusion }] = model.assets;
  const { maturity, paymentTimes } = option;
  let [variance, drift, start] = [0, 0, time];
  for (const end of [...model.breaks.filter((it) => it > time), maturity]) {
    const vol = diffusion.vol((start + end) / 2, 0);
    variance += vol * vol * (end - start);
    drift -= quantoDrift * vol * (end - start);
    start = end;
  }
  const weight = 'weights' in option ? option.weights[0] : 1;
  const growth = (weight * scale(maturity) * Math.exp(drift)) / scale(time);
  const discount = model.discount(paymentTimes?.[0] ?? maturity) / model.discount(time);
  const [{ strike }, dividends] = [withStrike(option), escrow(time)];
  return (spot) => {
    const forward = growth * (spot - dividends);
    const isOpen = forward > 0 && strike > 0;
    const rest = isOpen
      ? Math.sqrt(forward * strike) * timeValue(Math.log(strike / forward), Math.sqrt(variance))
      : 0;
    return discount * (payoffAt(option, forward) + rest);
  };
}

export function byFormula({ option }: Problem, times: number[], paths: TradePaths): ValueAt {
  const formulas = times.map((time) =>
    blackAt(option as Option, paths.model, Math.min(time, option.maturity)),
  );
  return (time) => formulas[time](paths.spots[time][0]);
}

/** `fits` is [time][whether it has knocked in]. */
export function byRegression(
  problem: Problem,
  times: number[],
  paths: TradePaths,
  fits: Fit[][],
): ValueAt {
  const { option } = problem;
  const regressors = fits.map((_, time) => new Regressors(problem, times[time]));
  const rows = fits.map((own) =>
    own.map(({ coefficients }) => new Float64Array(coefficients.length)),
  );
  return (time) => {
    const state = paths.states[time];
    const own = Number(state.knockedIn);
    // A state that no path of the fit reached is too rare to matter.
    const group = fits[time][own].most > 0 ? own : 1 - own;
    const [fit, row] = [fits[time][group], rows[time][group]];
    regressors[time].fill(row, fit, paths.spots[time], paths.levels[time], state);
    const least =
      !isNote(option) && option.exercise === 'american' ? payoff(option, paths.spots[time]) : 0;
    return Math.max(Math.min(dot(row, fit.coefficients), fit.most), least);
  };
}

interface Point {
  spots: number[];
  /** Told the network's value for a notional of 1, where it covers the point. */
  take(value: number): void;
}

/** Gathers points, as a network is far quicker on many at once. */
export class NetworkPoints {
  private readonly network: StoredNetwork;
  private readonly groups = new Map<string, { time: number; state: NoteState; points: Point[] }>();
  /** How many points it has answered for, and how many lay outside its region. */
  readonly counts = { covered: 0, outside: 0 };

  constructor(network: StoredNetwork) {
    this.network = network;
  }

  add(time: number, state: NoteState, point: Point): void {
    const key = `${time} ${state.missedCoupons} ${state.knockedIn}`;
    if (!this.groups.has(key)) this.groups.set(key, { time, state, points: [] });
    this.groups.get(key)!.points.push(point);
  }

  flush(): void {
    const { notional = 1 } = this.network.problem.option;
    for (const { time, state, points } of this.groups.values()) {
      try {
        const spots = points.map((point) => point.spots);
        const { price, outside } = quoteBatch(this.network, { spots, times: [time], state });
        points.forEach((point, p) => {
          this.counts[outside[p] ? 'outside' : 'covered']++;
          if (!outside[p]) point.take(price[p] / notional);
        });
      } catch (error) {
        // It overflows far outside its region.
        if (!(error instanceof InputError)) throw error;
        this.counts.outside += points.length;
      }
    }
    this.groups.clear();
  }
}
