// What a run's JSON says beside its results. The command, the export and the library all take it from here.
import { totalsOf, type Total } from '../../src-shared/experiment/book-totals.ts';
import { sweepsOf, varies } from '../../src-shared/experiment/sweeps.ts';
import {
  deviation,
  figuresOf,
  joinNumbers,
  mean,
  measuresIn,
} from '../../src-shared/finance/repeats.ts';
import type { Statistics, StudySummaries } from '../../src-shared/finance/repeats.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { withAdded, type AddedReference } from './added-references.ts';
import { convergenceOf } from './convergence.ts';
import { automatic, chooseReferences } from './references.ts';
import { referenceOf, resultSetOf, type CaseResults } from './result-set.ts';
import type { RunResults } from './value-sets.ts';

function worstErrors(seeds: Partial<Greeks>[], reference: Partial<Greeks> = {}): Partial<Greeks> {
  return joinNumbers([...seeds.map(measuresIn), reference], (values) => {
    const truth = values[seeds.length];
    const difference = Math.max(...values.map((value) => Math.abs(value - truth)));
    return difference === 0 ? 0 : truth === 0 ? null : difference / Math.abs(truth);
  });
}

function statisticsOf(caseResults: CaseResults): Statistics[] {
  const reference = referenceOf(caseResults)?.values;
  return [...caseResults.sets.values()].flatMap(({ task, corrected, seeds = [] }) => {
    if (corrected || seeds.length < 2) return [];
    const results = seeds.map(({ result }) => result);
    const figures = results.map(figuresOf);
    const correctedValues = results.flatMap((result) => result.corrected ?? []);
    return {
      case: task.case,
      label: task.label,
      seeds: seeds.length,
      mean: joinNumbers(figures, mean),
      deviation: joinNumbers(figures, deviation),
      worstError: {
        ...worstErrors(results, reference),
        ...(correctedValues.length > 0 && { corrected: worstErrors(correctedValues, reference) }),
      },
    };
  });
}

function studySummaries(run: RunResults): StudySummaries {
  const { repeats } = run.experiment;
  if (!repeats && sweepsOf(run.experiment).every((sweep) => varies(sweep))) return {};
  const results = resultSetOf([run]);
  chooseReferences(results, undefined, automatic);
  const convergence = convergenceOf(run, results);
  return {
    ...(repeats && { statistics: results.cases.flatMap(statisticsOf) }),
    ...(convergence.length > 0 && { convergence }),
  };
}

/** `added` are the references that were computed after the run. */
export function withSummaries<Run extends RunResults>(
  run: Run,
  added: AddedReference[],
): Run & StudySummaries & { totals?: Total[] } {
  const totals = run.experiment.trades && totalsOf(run.experiment, run.results);
  return { ...run, ...studySummaries(withAdded(run, added)), ...(totals && { totals }) };
}
