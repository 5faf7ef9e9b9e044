import { withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { NoteState } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { flatLike } from '../../../models/model.ts';
import { PathEngine } from '../../paths/engine.ts';
import type { Levels } from '../../paths/model-paths.ts';
import { mean } from '../../statistics.ts';
import { StateVariables, variableCounts } from '../state-variables.ts';

/** On up to this many assets, each one's level is a variable too: under a skew it sets the vol. */
const MOST_OWN_LEVELS = 5;

/** Sums up a path on a date in the few numbers that the value of going on depends on. */
export interface ChoiceVariables {
  /** The first `main` matter most. */
  readonly values: Float64Array;
  readonly main: number;
  /** Sets `values`, and returns the amount of today's money in which that value is fitted. */
  describe(date: number, levels: Levels, path: number, now: number, state: NoteState): number;
}

export function choiceVariablesOf({
  problem: { market, option },
  model,
  dates,
  motions,
}: PathEngine): ChoiceVariables {
  const { assets, paths } = motions.job;
  const flat = flatLike(market, option.maturity);
  const discounts = dates.paidAt.map(model.discount);
  const spots = new Float64Array(assets);
  const contract = isNote(option) ? undefined : { market: flat, option: withStrike(option) };
  const pooled = contract && new StateVariables(contract);
  const { main, all } = contract ? variableCounts(contract) : { main: 3, all: 5 };
  const ownLevels = assets > 1 && assets <= MOST_OWN_LEVELS ? assets : 0;
  const values = new Float64Array(all + ownLevels);
  const vol = Math.max(mean(flat.vols), 0.01);
  // A note's value turns most near its highest barrier of loss.
  const edge = isNote(option) ? Math.log(Math.max(option.knockIn, option.couponBarrier) || 1) : 0;

  function describeNote(left: number, { missedCoupons, knockedIn }: NoteState): void {
    let [worst, second] = [Infinity, Infinity];
    for (const spot of spots)
      [worst, second] = [Math.min(worst, spot), Math.min(second, Math.max(worst, spot))];
    const above = (level: number): number =>
      Math.tanh((Math.log(level) - edge) / (3 * vol * Math.sqrt(left)));
    values[0] = above(worst);
    values[1] = above(second) - values[0];
    values[2] = +knockedIn;
    values[3] = missedCoupons;
    values[4] = Math.min(worst, 1);
  }

  return {
    values,
    main,
    describe(date, levels, path, now, state) {
      const left = option.maturity - dates.times[date];
      for (let i = 0; i < assets; i++) spots[i] = levels[(date * assets + i) * paths + path];
      for (let i = 0; i < ownLevels; i++) values[all + i] = spots[i] / (spots[i] + market.spots[i]);
      if (!pooled) return (describeNote(left, state), discounts[date]);
      pooled.moveTo(spots);
      pooled.describe(spots, now / discounts[date], left);
      for (let v = 0; v < all; v++) values[v] = pooled.values[v];
      return pooled.scale * discounts[date];
    },
  };
}
