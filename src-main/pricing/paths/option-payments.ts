import { averagingOf, FRESH, type Averaging } from '../../../src-shared/finance/events.ts';
import { payoffAt, underlying, underlyingSlopes } from '../../../src-shared/finance/payoff.ts';
import type { Option } from '../../../src-shared/finance/problem.ts';
import type { Model } from '../../models/model.ts';
import type { PathDates, Levels, Payments, StopRule, Slopes } from './payments.ts';

/** The tally holds the paths that paid, and what they gained over waiting for the maturity. */
export const EXERCISED = 0;
export const PREMIUM = 1;

/** An option, European or averaged, or with early exercise by a rule. */
export class OptionPayments implements Payments {
  readonly tallyLength = 2;
  readonly paidSoFar = 0;
  /** What the payoff reads, after `payoffOn`. */
  readonly spots: Float64Array;
  private readonly option: Option;
  private readonly paths: number;
  private readonly discounts: Float64Array;
  private readonly averaging?: Averaging;
  private readonly rule?: StopRule;
  private readonly shares: Float64Array;
  private level = NaN;
  /** The date on which the last path followed was paid. */
  private stop = 0;

  constructor(option: Option, model: Model, { paidAt }: PathDates, paths: number, rule?: StopRule) {
    const assets = model.assets.length;
    this.option = option;
    this.paths = paths;
    this.discounts = Float64Array.from(paidAt, model.discount);
    this.averaging = option.averaging && averagingOf(option, assets);
    this.rule = rule;
    this.spots = new Float64Array(assets);
    this.shares = new Float64Array(assets);
  }

  pay(levels: Levels, path: number, tally: Float64Array): number {
    const paid = this.follow(levels, path);
    const last = this.discounts.length - 1;
    if (paid > 0) tally[EXERCISED]++;
    if (this.stop < last) tally[PREMIUM] += paid - this.payoffOn(last, levels, path);
    return paid;
  }

  differentiate(levels: Levels, path: number, { byLevel, paid }: Slopes): void {
    const { option, spots, shares, paths, averaging } = this;
    const amount = this.follow(levels, path);
    if (amount === 0) return;
    const { stop } = this;
    paid[stop] += amount;
    underlyingSlopes(option, spots, this.level, shares);
    const factor =
      this.discounts[stop] *
      ('right' in option && option.right === 'put' ? -1 : 1) *
      (averaging?.weight ?? 1);
    for (let date = averaging ? 0 : stop; date <= stop; date++) {
      for (let i = 0, at = date * spots.length * paths + path; i < spots.length; i++, at += paths) {
        if (shares[i] !== 0)
          byLevel[at] += (factor * shares[i]) / (averaging?.inLogs ? levels[at] : spots[i]);
      }
    }
  }

  /** In today's money. */
  payoffOn(date: number, levels: Levels, path: number): number {
    const { spots, paths, averaging, option } = this;
    const row = spots.length * paths;
    for (let i = 0, at = path; i < spots.length; i++, at += paths) {
      if (!averaging) spots[i] = levels[date * row + at];
      else {
        let total = 0;
        if (averaging.inLogs)
          for (let k = at; k < levels.length; k += row) total += Math.log(levels[k]);
        else for (let k = at; k < levels.length; k += row) total += levels[k];
        const mean = averaging.known[i] + averaging.weight * total;
        spots[i] = averaging.inLogs ? Math.exp(mean) : mean;
      }
    }
    this.level = underlying(option, spots);
    return this.discounts[date] * payoffAt(option, this.level);
  }

  private follow(levels: Levels, path: number): number {
    const last = this.discounts.length - 1;
    for (let date = this.rule ? 0 : last; ; date++) {
      const now = this.payoffOn((this.stop = date), levels, path);
      if (date === last || (now > 0 && this.rule?.(date, levels, path, now, FRESH))) return now;
    }
  }
}
