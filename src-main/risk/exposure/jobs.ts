// Exposure takes two passes. Each trade's values are fitted on paths of its own assets, and then all
// the trades are followed together on paths of the whole market.
import { SAME_TIME } from '../../../src-shared/finance/curves.ts';
import type { Market } from '../../../src-shared/finance/market.ts';
import type { StoredNetwork } from '../../../src-shared/finance/network.ts';
import { underlying } from '../../../src-shared/finance/payoff.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { deriveSeed } from '../../math/random.ts';
import { range } from '../../math/vectors.ts';
import { LeastSquares } from '../../pricing/lsm/least-squares.ts';
import { PathEngine } from '../../pricing/paths/engine.ts';
import { datesOf, hasChoice } from '../../pricing/paths/payments.ts';
import { CELLS, stopRulesOf, type StopRules } from '../common-paths.ts';
import { Regressors, type Fit } from './regression.ts';
import { TradePaths, Visits, type Going } from './trade-paths.ts';
import { byFormula, byRegression, hasFormula, NetworkPoints } from './values.ts';

export interface Fitted {
  rules?: StopRules;
  /** [time before the maturity][whether it has knocked in]. None for a trade with a formula. */
  fits?: Fit[][];
}

export interface FitJob {
  /** A unit problem. */
  problem: Problem;
  times: number[];
  paths: number;
  seed: number;
}

const TRIAL_PATHS = 4096;
const NETWORK_PATHS = 2048;

export function fitTrade({ problem, times: all, paths, seed }: FitJob): Fitted {
  if (hasFormula(problem)) return {};
  const { market, option } = problem;
  const rules = hasChoice(option)
    ? stopRulesOf(new PathEngine({ problem, cells: CELLS }), paths, seed)
    : undefined;
  const times = all.filter((time) => time < option.maturity - SAME_TIME);
  const visits = new Visits(market, [...times, ...datesOf(problem).times]);
  const going = { problem, assets: range(visits.assets), units: market.spots.map(() => 1) };
  const trade = new TradePaths(going, times, visits, rules);
  const eachLiving = (count: number, visit: (time: number, group: number) => void): void => {
    for (let first = 0; first < count; first += visits.source.paths) {
      const levels = visits.source.levels(deriveSeed(seed, 2), 0, first);
      for (let path = 0; path < visits.source.paths; path++) {
        trade.follow(levels, path);
        for (let time = 0; time < trade.lives; time++)
          visit(time, Number(trade.states[time].knockedIn));
      }
    }
  };

  const trials = times.map((): number[][] => [[], []]);
  eachLiving(TRIAL_PATHS, (time, group) =>
    trials[time][group].push(underlying(option, trade.levels[time])),
  );
  const regressors = times.map((time) => new Regressors(problem, time));
  const fits = trials.map((groups, time) =>
    groups.map((trial) => regressors[time].blankFit(trial, paths / TRIAL_PATHS)),
  );
  const sums = fits.map((groups, time) =>
    groups.map((fit) => new LeastSquares(regressors[time].sizeOf(fit))),
  );
  const discounts = times.map(trade.model.discount);
  eachLiving(paths, (time, group) => {
    const [fit, { row }] = [fits[time][group], sums[time][group]];
    regressors[time].fill(row, fit, trade.spots[time], trade.levels[time], trade.states[time]);
    fit.most = Math.max(fit.most, (row[row.length - 1] = trade.later[time] / discounts[time]));
    sums[time][group].add();
  });
  fits.forEach((groups, time) =>
    groups.forEach((fit, group) => (fit.coefficients = sums[time][group].solve())),
  );
  return { rules, fits };
}

export interface NettingJob {
  /** Of the assets that the trades are on. */
  market: Market;
  /** `amount` is the quantity times the notional. */
  trades: (Going & Fitted & { amount: number; network?: StoredNetwork })[];
  times: number[];
  paths: number;
  seed: number;
  replicate: number;
}

export interface Netted {
  /** [time][path] */
  values: number[][];
  /** For each trade: how many of its values came from its network, and how many lay outside that. */
  counts: (NetworkPoints['counts'] | null)[];
}

export function nettedValues({
  market,
  trades,
  times,
  paths,
  seed,
  replicate,
}: NettingJob): Netted {
  const visits = new Visits(market, [
    ...times,
    ...trades.flatMap(({ problem }) => datesOf(problem).times),
  ]);
  const values = times.map(() => new Array<number>(paths).fill(0));
  const followed = trades.map((trade) => {
    const { problem, fits, rules, network } = trade;
    const own = new TradePaths(trade, times, visits, rules);
    const valueAt = fits ? byRegression(problem, times, own, fits) : byFormula(problem, times, own);
    const points = network && new NetworkPoints(network);
    return { ...trade, own, valueAt, points, discounts: times.map(own.model.discount) };
  });
  const size = visits.source.paths;
  for (let first = 0; first < paths; first += size) {
    const levels = visits.source.levels(seed, replicate, first);
    for (const { own, valueAt, points, discounts, amount, units } of followed) {
      for (let path = first; path < Math.min(first + size, paths); path++) {
        own.follow(levels, path - first);
        for (let time = 0; time < times.length; time++) {
          const value = time < own.lives ? valueAt(time) : 0;
          values[time][path] += amount * (own.pending[time] / discounts[time] + value);
          if (!points || time >= own.lives) continue;
          points.add(times[time], own.states[time], {
            spots: units.map((unit, i) => unit * own.spots[time][i]),
            take: (better) => (values[time][path] += amount * (better - value)),
          });
        }
      }
      if ((first + size) % NETWORK_PATHS === 0 || first + size >= paths) points?.flush();
    }
  }
  return { values, counts: followed.map(({ points }) => points?.counts ?? null) };
}
