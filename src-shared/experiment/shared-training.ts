// With `trainOnce`, the cases that differ only in what a family follows share one training.
import { isFlat, type FlatMarket } from '../finance/market.ts';
import type { FlatProblem } from '../finance/problem.ts';
import { PARAMETERS } from '../finance/parameters.ts';
import { eventKinds } from '../finance/products.ts';
import { fullRanges, type Ranges } from '../finance/scenario-ranges.ts';
import type { Task } from './experiment.ts';

/** What is run for one task, or for several that share a training. */
export interface Assignment extends Task {
  /** The tasks that it settles, by their place in the experiment. The first keeps the network. */
  members: number[];
  /** Their problems, when they share a training. `problem` is then the centre of the family. */
  cases?: FlatProblem[];
}

const middle = (values: number[]): number => (Math.min(...values) + Math.max(...values)) / 2;
/** Written so that equal values keep their digits. */
const mean = (values: number[]): number =>
  values[0] + values.reduce((total, value) => total + (value - values[0]), 0) / values.length;

function centreOf(cases: FlatProblem[]): FlatProblem {
  const { market, option } = cases[0];
  const each = (pick: (market: FlatMarket) => number): number[] =>
    cases.map((it) => pick(it.market));
  const byAsset = (key: 'spots' | 'vols' | 'dividends'): number[] =>
    market[key].map((_, i) => middle(each((it) => it[key][i])));
  const centre: FlatProblem = {
    market: {
      ...market,
      rate: middle(each((it) => it.rate)),
      spots: byAsset('spots'),
      vols: byAsset('vols'),
      dividends: byAsset('dividends'),
      // A mean of possible matrices is possible, which their middle need not be.
      correlation: market.correlation.map((row, i) =>
        row.map((_, k) => mean(each((it) => it.correlation[i][k]))),
      ),
    },
    option: { ...option, maturity: Math.max(...cases.map((it) => it.option.maturity)) },
  };
  const strikes = cases.flatMap((it) => PARAMETERS.strike.get(it) ?? []);
  return strikes.length > 0 ? PARAMETERS.strike.with(centre, middle(strikes)) : centre;
}

/** The least ranges, no narrower than `least`, that hold every case. */
function rangesAround(
  { market: centre }: FlatProblem,
  cases: FlatProblem[],
  least: Ranges,
): Ranges {
  const ranges = { ...least };
  const reach = (key: keyof Ranges, move: number): void => {
    ranges[key] = Math.max(ranges[key], Math.abs(move) || 0);
  };
  for (const { market, option } of cases) {
    market.spots.forEach((spot, i) => {
      const shift = Math.exp((centre.dividends[i] - market.dividends[i]) * option.maturity);
      reach('spot', spot / centre.spots[i] - 1);
      reach('spot', (spot * shift) / centre.spots[i] - 1);
      reach('vol', market.vols[i] / centre.vols[i] - 1);
      market.correlation[i].forEach((rho, k) =>
        reach('correlation', rho - centre.correlation[i][k]),
      );
    });
  }
  const rounded = (range: number, most: number): number =>
    Math.min(Math.ceil(range * 1e3 - 1e-6) / 1e3 + 0, most);
  return {
    spot: rounded(ranges.spot, 0.999),
    vol: rounded(ranges.vol, 0.999),
    correlation: rounded(ranges.correlation, 1.999),
  };
}

/** Equal for the tasks that can share a training, and undefined for one that is run alone. */
function familyKey({
  label,
  settings,
  solve,
  problem: { market, option },
}: Task): string | undefined {
  if (solve) return undefined;
  if (settings.method !== 'sdbs' || !settings.trainOnce || !isFlat(market)) return undefined;
  if (option.maturity === 0 || eventKinds(option).includes('American exercise')) return undefined;
  // With dates, only the spots, vols and correlations may differ.
  if (eventKinds(option).length > 0)
    return JSON.stringify([label, market.rate, market.dividends, option]);
  const terms = Object.entries(option).filter(
    ([key]) => !['strike', 'maturity', 'notional'].includes(key),
  );
  return JSON.stringify([label, market.spots.length, terms.sort(([a], [b]) => (a < b ? -1 : 1))]);
}

/** Every task, in one assignment each. It depends on the tasks alone, so a resumed run finds the same. */
export function assignmentsOf(tasks: Task[]): Assignment[] {
  const groups = new Map<string | number, number[]>();
  tasks.forEach((task, index) => {
    const family = familyKey(task);
    const key = family ? `${family} ${task.repeat}` : index;
    groups.set(key, [...(groups.get(key) ?? []), index]);
  });
  return [...groups.values()].map((members) => {
    const first = tasks[members[0]];
    if (members.length === 1 || first.settings.method !== 'sdbs') return { ...first, members };
    const cases = members.map((index) => tasks[index].problem as FlatProblem);
    const problem = centreOf(cases);
    const ranges = rangesAround(problem, cases, fullRanges(first.settings.ranges ?? {}));
    return { ...first, members, cases, problem, settings: { ...first.settings, ranges } };
  });
}
