import { SAME_TIME } from '../../../src-shared/finance/curves.ts';
import { FRESH } from '../../../src-shared/finance/events.ts';
import { averagingOf, type Averaging } from '../../../src-shared/finance/products/option.ts';
import { payoffAt, underlying, underlyingSlopes } from '../../../src-shared/finance/payoff.ts';
import type { Option } from '../../../src-shared/finance/problem.ts';
import type { Model } from '../../models/model.ts';
import { hasRidge } from './american-dates.ts';
import type { Levels } from './model-paths.ts';
import type { PathDates, Payments, Slopes, Span, StopRule } from './payments.ts';

/**
 * The tally holds the paths that paid, what they gained over waiting for the maturity, and what an
 * American holder would gain by exercise between the dates.
 */
export const [EXERCISED, PREMIUM, BETWEEN_DATES] = [0, 1, 2];
/**
 * A random walk's overshoot of a boundary has the variance of a quarter of a step (Chang and Peres
 * 1997). So keeping to the dates costs a quarter of what waiting for one more date would. On a
 * ridge it costs about half, as measured against grids.
 */
export const LOST_SHARE = { smooth: 0.25, ridge: 0.5 };

/** An option, European or averaged, or with early exercise by a rule. */
export class OptionPayments implements Payments {
  readonly tallyLength = 3;
  readonly paid: Float64Array;
  private readonly option: Option;
  private readonly discounts: Float64Array;
  private readonly lostShares: number[];
  private readonly averaging?: Averaging;
  private readonly rule?: StopRule;
  /** [asset][path]: each asset's mean level, where there is averaging. */
  private readonly means: Float64Array;
  /** [path]: the date on which it is paid. */
  private readonly stops: Int32Array;
  /** What the payoff read last, and the underlying's slope in the log of each. */
  private readonly spots: Float64Array;
  private readonly shares: Float64Array;

  constructor(
    option: Option,
    model: Model,
    { times, paidAt }: PathDates,
    paths: number,
    rule?: StopRule,
  ) {
    const assets = model.assets.length;
    this.option = option;
    this.discounts = Float64Array.from(paidAt, model.discount);
    this.averaging = option.averaging && averagingOf(option, assets);
    this.rule = rule;
    // Nothing is lost on either side of an ex-date.
    const isOpen = (time: number, k: number): boolean =>
      Math.min(time - (times[k - 1] ?? 0), times[k + 1] - time) > 10 * SAME_TIME;
    this.lostShares = times.map((time, k) =>
      option.exercise === 'american' && isOpen(time, k)
        ? LOST_SHARE[hasRidge(option, assets) ? 'ridge' : 'smooth']
        : 0,
    );
    this.paid = new Float64Array(paths);
    this.stops = new Int32Array(paths);
    this.means = new Float64Array(assets * paths);
    this.spots = new Float64Array(assets);
    this.shares = new Float64Array(assets);
  }

  pay(levels: Levels, [from, to]: Span, tally: Float64Array): number {
    const { paid, stops } = this;
    const last = this.discounts.length - 1;
    this.follow(levels, from, to);
    let total = 0;
    for (let p = from; p < to; p++) {
      total += paid[p];
      tally[EXERCISED] += +(paid[p] > 0);
      if (stops[p] === last) continue;
      tally[PREMIUM] += paid[p] - this.payoffOn(last, levels, p);
      tally[BETWEEN_DATES] +=
        this.lostShares[stops[p]] * (paid[p] - this.payoffOn(stops[p] + 1, levels, p));
    }
    return total;
  }

  differentiate(levels: Levels, [from, to]: Span, slopes: Slopes): void {
    const { option, spots, shares, averaging, paid, stops } = this;
    const { byLevel } = slopes;
    const paths = paid.length;
    const row = spots.length * paths;
    const sign = 'right' in option && option.right === 'put' ? -1 : 1;
    this.follow(levels, from, to);
    for (let p = from; p < to; p++) {
      if (paid[p] === 0) continue;
      const stop = stops[p];
      slopes.paid[stop] += paid[p];
      underlyingSlopes(option, spots, this.underlyingOn(stop, levels, p), shares);
      const factor = sign * this.discounts[stop] * (averaging?.weight ?? 1);
      for (let i = 0; i < spots.length; i++) {
        if (shares[i] !== 0)
          byLevel[stop * row + i * paths + p] =
            (factor * shares[i]) / (averaging?.inLogs ? 1 : spots[i]);
      }
    }
    if (!averaging) return;
    const last = levels.length - row;
    for (let first = 0; first < levels.length; first += paths) {
      const source = last + (first % row);
      for (let p = from; p < to; p++)
        byLevel[first + p] = averaging.inLogs
          ? byLevel[source + p] / levels[first + p]
          : byLevel[source + p];
    }
  }

  /** Fills `paid` and `stops`. */
  private follow(levels: Levels, from: number, to: number): void {
    const { paid, stops, rule } = this;
    const last = this.discounts.length - 1;
    if (this.averaging) this.average(this.averaging, levels, from, to);
    paid.fill(0);
    stops.fill(last);
    for (let date = rule ? 0 : last; date <= last; date++) {
      for (let p = from; p < to; p++) {
        if (stops[p] < date) continue;
        const now = this.payoffOn(date, levels, p);
        if (date < last && !(now > 0 && rule!(date, levels, p, now, FRESH))) continue;
        paid[p] = now;
        stops[p] = date;
      }
    }
  }

  private average(
    { known, weight, inLogs }: Averaging,
    levels: Levels,
    from: number,
    to: number,
  ): void {
    const { means } = this;
    const paths = this.paid.length;
    means.fill(0);
    for (let first = 0; first < levels.length; first += paths) {
      const own = first % means.length;
      if (inLogs) for (let p = from; p < to; p++) means[own + p] += Math.log(levels[first + p]);
      else for (let p = from; p < to; p++) means[own + p] += levels[first + p];
    }
    known.forEach((past, i) => {
      for (let at = i * paths + from; at < i * paths + to; at++)
        means[at] = inLogs ? Math.exp(past + weight * means[at]) : past + weight * means[at];
    });
  }

  /** In today's money. */
  private payoffOn(date: number, levels: Levels, path: number): number {
    return this.discounts[date] * payoffAt(this.option, this.underlyingOn(date, levels, path));
  }

  private underlyingOn(date: number, levels: Levels, path: number): number {
    const { spots, means } = this;
    const paths = this.paid.length;
    for (let i = 0, at = path; i < spots.length; i++, at += paths)
      spots[i] = this.averaging ? means[at] : levels[date * means.length + at];
    return underlying(this.option, spots);
  }
}
