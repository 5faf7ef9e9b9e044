// Which result the others are measured against.
import type { TableOptions } from '../../src-shared/api/table.ts';
import {
  bestResult,
  bestValues,
  isDone,
  uncertainty,
} from '../../src-shared/finance/best-price.ts';
import type { ExperimentRecord, Result } from '../../src-shared/finance/results.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { didYouMean } from '../../src-shared/input/suggest.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import type { CaseResults, ResultSet, Series } from './result-set.ts';
import { isBestOfTask } from './value-sets.ts';

/** The uncertainty, as a share of the price, up to which a grid or a network is a reference. */
const GOOD_ENOUGH = 2e-4;

export type ReferenceRule = (results: Result[]) => Result | undefined;

/** The methods that are there to be references. */
export const byMethod: ReferenceRule = (results) =>
  ['exact', 'quadrature', 'auto']
    .map((method) => results.find((result) => result.method === method && isDone(result)))
    .find(Boolean);

/** A result that needs no better one beside it. */
const goodEnough: ReferenceRule = (results) =>
  byMethod(results) ??
  bestResult(
    results
      .filter(isDone)
      .filter((result) => result.method === 'fdm' || result.corrected)
      .filter((result) => uncertainty(result) <= GOOD_ENOUGH * Math.abs(bestValues(result).price)),
  );

/** A closed form or quadrature, else the surest result that has a rival and states an error. */
export const automatic: ReferenceRule = (results) => {
  const trusted = byMethod(results);
  if (trusted && trusted.method !== 'auto') return trusted;
  const best = bestResult(results);
  if (!best || !(best.corrected ?? best.stderr ?? best.accuracy)) return trusted;
  return trusted || best.corrected || results.filter(isDone).length > 1 ? best : undefined;
};

/** The tasks, by their index, of each case of a finished run that could do with a better result. */
export function casesLackingReference({
  status,
  results,
  experiment,
}: Pick<ExperimentRecord, 'status' | 'results' | 'experiment'>): number[][] {
  // A book would be priced twice.
  if ((status !== 'done' && status !== 'failed') || experiment.trades) return [];
  const cases = groupBy(results.keys(), (index) => results[index].case);
  return [...cases.values()].filter((indices) => !goodEnough(indices.map((i) => results[i])));
}

function seriesBy(rule: ReferenceRule, { sets }: CaseResults): Series | undefined {
  const candidates = [...sets].filter(([, set]) => isBestOfTask(set));
  const chosen = rule(candidates.map(([, { result }]) => result));
  return candidates.find(([, { result }]) => result === chosen)?.[0];
}

/** Gives each case the reference that is wanted, or else the rule's. */
export function chooseReferences(
  { series, cases }: ResultSet,
  wanted: TableOptions['reference'],
  rule: ReferenceRule,
): void {
  if (!wanted) {
    for (const caseResults of cases) caseResults.reference = seriesBy(rule, caseResults);
    return;
  }
  const eligible = series.filter(
    ({ experiment }) => experiment === (wanted.experiment ?? experiment),
  );
  if (eligible.length === 0) {
    throw new InputError(
      'reference',
      `experiment ${wanted.experiment} is not among those compared`,
    );
  }
  const matching = eligible.filter(({ label, title }) => [label, title].includes(wanted.label));
  if (matching.length === 0) {
    const hint = didYouMean(wanted.label, [...new Set(eligible.map(({ label }) => label))]);
    throw new InputError('reference', `no result is labelled ${quoted(wanted.label)}. ${hint}`);
  }
  for (const caseResults of cases) {
    caseResults.reference = matching.find(
      (one) => caseResults.sets.get(one)?.result.status === 'done',
    );
  }
}
