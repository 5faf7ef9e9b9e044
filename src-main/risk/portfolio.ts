// Any stored run as positions on one market. A run that is no book holds one of each of its cases.
import { isDeepStrictEqual } from 'node:util';
import type { RiskRequest } from '../../src-shared/api/risk.ts';
import {
  leftOutWarnings,
  someLabels,
  tradeWarnings,
  whyUnpriced,
} from '../../src-shared/experiment/book-totals.ts';
import { bookMarket, holdingsOf, type Holding } from '../../src-shared/experiment/book.ts';
import type { Task } from '../../src-shared/experiment/experiment.ts';
import { solvedProblem } from '../../src-shared/experiment/solve.ts';
import { problemIdentity } from '../../src-shared/experiment/task-seed.ts';
import { bestValues, isDone, type DoneResult } from '../../src-shared/finance/best-price.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import { pooled, repeatGroups } from '../../src-shared/finance/repeats.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { range, sum } from '../math/vectors.ts';

/** Plain JSON, for a job process. */
export interface Position extends Holding, Pick<Task, 'problem' | 'settings' | 'seed'> {
  /** The run's best price for a quantity of 1, with its standard error. */
  mark: { price: number; stderr: number };
  network?: StoredNetwork;
}

export interface LeftOut {
  label: string;
  why: string;
}

export interface Portfolio {
  market: Market;
  method: string;
  positions: Position[];
  leftOut: LeftOut[];
  warnings: string[];
}

/** A network whose own Δ is further than this from its corrected one would spoil a P&L. */
const WORST_DELTA_ERROR = 0.02;

function isWellTrained({ delta, corrected }: DoneResult, spots: number[]): boolean {
  if (!corrected) return true;
  const inCash = (amountOf: (asset: number) => number | null): number =>
    sum(spots.map((spot, i) => spot * Math.abs(amountOf(i) ?? 0)));
  const allowed =
    WORST_DELTA_ERROR * inCash((i) => corrected.delta[i]) +
    2 * inCash((i) => corrected.stderr.delta[i]);
  return inCash((i) => (delta[i] ?? 0) - (corrected.delta[i] ?? 0)) <= allowed;
}

function chosen<Item>(groups: Map<string, Item>, name: string, field: string): Item {
  const item = groups.get(name);
  if (item !== undefined) return item;
  const known = someLabels([...groups.keys()].map(quoted));
  throw new InputError(field, `${quoted(name)} is not in this run, which has ${known}`);
}

export function portfolioOf(
  { experiment, tasks, results }: ExperimentRecord,
  choice: Pick<RiskRequest, 'label' | 'case'>,
  networkOf?: (task: number) => StoredNetwork,
): Portfolio {
  let all = repeatGroups(results).map((group) => ({
    task: group[0],
    result: pooled(group.map((task) => results[task])),
  }));
  const isOneMarket =
    !!experiment.trades ||
    tasks.every(({ problem }) => isDeepStrictEqual(problem.market, tasks[0].problem.market));
  const ownCase = choice.case ?? (isOneMarket ? undefined : tasks[0].case);
  if (ownCase !== undefined) {
    all = chosen(
      groupBy(all, ({ result }) => result.case),
      ownCase,
      'case',
    );
  }
  const methods = groupBy(all, ({ result }) => result.label);
  const pricedBy = (label: string): number =>
    methods.get(label)!.filter(({ result }) => isDone(result)).length;
  const method = choice.label ?? [...methods.keys()].sort((a, b) => pricedBy(b) - pricedBy(a))[0];
  const marks = chosen(methods, method, 'label');

  const holdings = new Map(holdingsOf(experiment).map((holding) => [holding.label, holding]));
  const portfolio: Omit<Portfolio, 'market'> = { method, positions: [], leftOut: [], warnings: [] };
  const seeds = new Map<string, number>();
  const poorlyTrained: string[] = [];
  for (const { task, result } of marks) {
    const label = result.case;
    if (!isDone(result)) {
      portfolio.leftOut.push({ label, why: whyUnpriced(result) });
      continue;
    }
    const { settings } = tasks[task];
    const problem = solvedProblem(tasks[task], result);
    // On the same paths, a long and a short position in one contract cancel.
    const identity = problemIdentity(problem);
    const seed = seeds.get(identity) ?? tasks[task].seed;
    seeds.set(identity, seed);
    const { spots } = problem.market;
    const { price, stderr } = bestValues(result);
    const hasNetwork = networkOf && results[task].hasNetwork;
    const isTrusted = hasNetwork && isWellTrained(result, spots);
    if (hasNetwork && !isTrusted) poorlyTrained.push(label);
    portfolio.positions.push({
      ...(holdings.get(label) ?? { label, assets: range(spots.length), quantity: 1 }),
      ...{ problem, settings, seed, mark: { price, stderr: stderr?.price ?? 0 } },
      ...(isTrusted && { network: networkOf(task) }),
    });
  }
  const { positions, leftOut, warnings } = portfolio;
  if (positions.length === 0) {
    throw new InputError('id', `${method} has priced nothing in this run. ${leftOut[0].why}`);
  }
  warnings.push(...tradeWarnings(marks.map(({ result }) => result)));
  if (ownCase !== choice.case) {
    warnings.push(
      `The cases are on different markets, so this is of the first, ${quoted(ownCase)}. --case takes another.`,
    );
  }
  if (poorlyTrained.length > 0) {
    warnings.push(
      `The network of ${someLabels(poorlyTrained)} was not used, as its Δ is over 2% from its corrected one.`,
    );
  }
  if (experiment.trades) return { ...portfolio, market: bookMarket(experiment) };
  const { market } = positions[0].problem;
  if (positions.length > 1)
    warnings.push(`The ${positions.length} cases count as a book with one of each.`);
  return { ...portfolio, market };
}

/** What every report says of its portfolio, and of the trades that `failed` on the way. */
export function reportOn(
  { method, leftOut, warnings }: Portfolio,
  failed: LeftOut[] = [],
): { method: string; missing: string[]; warnings: string[] } {
  const all = [...leftOut, ...failed];
  return {
    method,
    missing: all.map(({ label }) => label),
    warnings: [...leftOutWarnings(all), ...warnings],
  };
}
