import { payoff, withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { Note, NoteState, Option } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { sum } from '../../../math/vectors.ts';
import { flatLike } from '../../../models/model.ts';
import { hasRidge } from '../../paths/american-dates.ts';
import type { PathEngine } from '../../paths/engine.ts';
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
  /**
   * Sets `values`, and returns the amount of today's money in which that value is fitted. It
   * returns 0 where going on surely pays.
   */
  describe(date: number, levels: Levels, path: number, now: number, state: NoteState): number;
  /** What a hedge of the path just described gains by the next date, in today's money. */
  hedgeGain(date: number, levels: Levels, path: number): number;
}

const ownLevelCount = (assets: number): number =>
  assets > 1 && assets <= MOST_OWN_LEVELS ? assets : 0;

/** Whether the payoff is convex in the levels, so that it is at least the payoff on their forwards. */
function isConvex(option: Option, assets: number): boolean {
  const full = withStrike(option);
  if (full.type === 'geometric') {
    const power = sum(full.weights);
    return (
      (assets === 1 && power === 1) ||
      (full.right === 'put' && power <= 1 && full.weights.every((it) => it >= 0))
    );
  }
  return !hasRidge(option, assets);
}

function optionVariables(
  { problem, model, dates, paths, walk }: PathEngine,
  option: Option,
): ChoiceVariables {
  const { times } = dates;
  const { escrows } = walk;
  const assets = model.assets.length;
  const contract = {
    market: flatLike(problem.market, option.maturity),
    option: withStrike(option),
  };
  const pooled = new StateVariables(contract);
  const { main, all } = variableCounts(contract);
  const values = new Float64Array(all + ownLevelCount(assets));
  const discounts = Float64Array.from(dates.paidAt, model.discount);
  const scales = Float64Array.from(
    times.flatMap((time) => model.assets.map(({ scale }) => scale(time))),
  );
  const [spots, forwards] = [new Float64Array(assets), new Float64Array(assets)];
  const hasBound = isConvex(option, assets);
  return {
    values,
    main,
    describe(date, levels, path, now) {
      for (let i = 0, row = date * assets; i < assets; i++, row++) {
        const { quantoDrift, diffusion } = model.assets[i];
        spots[i] = levels[row * paths + path];
        let growth = (spots[i] - escrows[row]) / scales[row];
        if (quantoDrift !== 0)
          growth *= Math.exp(
            quantoDrift *
              diffusion.vol(times[date], Math.log(growth)) *
              (times[date] - times[date + 1]),
          );
        forwards[i] = escrows[row + assets] + growth * scales[row + assets];
      }
      pooled.moveTo(spots);
      if (hasBound && discounts[date + 1] * payoff(option, forwards) >= now * (1 - 1e-12)) return 0;
      pooled.describe(spots, now / discounts[date], option.maturity - times[date]);
      for (let v = 0; v < all; v++) values[v] = pooled.values[v];
      for (let v = all; v < values.length; v++)
        values[v] = spots[v - all] / (spots[v - all] + problem.market.spots[v - all]);
      return pooled.scale * discounts[date];
    },
    hedgeGain(date, levels, path) {
      let gain = 0;
      for (let i = 0, at = (date + 1) * assets * paths + path; i < assets; i++, at += paths) {
        if (pooled.slopes[i] !== 0)
          gain += (pooled.slopes[i] * (levels[at] - forwards[i])) / spots[i];
      }
      return gain * discounts[date + 1];
    },
  };
}

function noteVariables({ problem, model, dates, paths }: PathEngine, note: Note): ChoiceVariables {
  const assets = model.assets.length;
  const values = new Float64Array(5 + ownLevelCount(assets));
  const discounts = Float64Array.from(dates.paidAt, model.discount);
  const vol = Math.max(mean(flatLike(problem.market, note.maturity).vols), 0.01);
  // A note's value turns most near its highest barrier of loss.
  const edge = Math.log(Math.max(note.knockIn, note.couponBarrier) || 1);
  return {
    values,
    main: 3,
    describe(date, levels, path, _, { missedCoupons, knockedIn }) {
      let worst = Infinity, second = Infinity; // prettier-ignore
      for (let i = 0; i < assets; i++) {
        const level = levels[(date * assets + i) * paths + path];
        second = Math.min(second, Math.max(worst, level));
        worst = Math.min(worst, level);
        if (values.length > 5) values[5 + i] = level / (level + 1);
      }
      const reach = 3 * vol * Math.sqrt(note.maturity - dates.times[date]);
      values[0] = Math.tanh((Math.log(worst) - edge) / reach);
      values[1] = assets > 1 ? Math.tanh((Math.log(second) - edge) / reach) - values[0] : 0;
      values[2] = +knockedIn;
      values[3] = missedCoupons;
      values[4] = Math.min(worst, 1);
      return discounts[date];
    },
    hedgeGain: () => 0,
  };
}

export function choiceVariablesOf(engine: PathEngine): ChoiceVariables {
  const { option } = engine.problem;
  return isNote(option) ? noteVariables(engine, option) : optionVariables(engine, option);
}
