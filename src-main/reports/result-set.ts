import type { Solve } from '../../src-shared/experiment/experiment.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import type { MethodName } from '../../src-shared/experiment/method-settings.ts';
import { problemIdentity } from '../../src-shared/experiment/task-seed.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { titleOf, valueSetsOf, type RunResults, type ValueSet } from './value-sets.ts';

/** One method of one experiment, across the cases. */
export interface Series {
  experiment: number;
  /** What a choice of reference names. */
  label: string;
  /** What a table shows. */
  title: string;
  /** The methods that `auto` chose. */
  chosen: MethodName[];
  /** Whether it ran on several seeds. */
  repeated: boolean;
}

export interface CaseResults {
  label: string;
  problem: Problem;
  solve?: Solve;
  sets: Map<Series, ValueSet>;
  reference?: Series;
}

/** Results by case and method. Experiments share a case when its market and option are the same. */
export interface ResultSet {
  series: Series[];
  cases: CaseResults[];
}

function groupSeries(sets: ValueSet[]): Map<Series, ValueSet[]> {
  const byLabel = groupBy(sets, ({ task, added }) => `${added} ${task.label}`);
  const groups = [...byLabel.values()].flatMap((both) => [
    ...groupBy(both, ({ corrected }) => corrected).values(),
  ]);
  return new Map(
    groups.map((group) => {
      const { experiment, task, corrected } = group[0];
      const label = corrected ? `${task.label} corrected` : task.label;
      const chosen = [...new Set(group.flatMap(({ result }) => result.chosen ?? []))];
      const repeated = group.some(({ seeds }) => seeds);
      return [{ experiment, label, title: titleOf(group[0]), chosen, repeated }, group];
    }),
  );
}

/** For readers: "auto (quadrature)" where one method did all of its work. */
export function fullTitle({ title, chosen }: Series): string {
  return chosen.length === 1 ? `${title} (${chosen[0]})` : title;
}

export function resultSetOf(records: RunResults[]): ResultSet {
  const series: Series[] = [];
  const cases: CaseResults[] = [];
  const byProblem = new Map<string, CaseResults[]>();
  const labels = new Set<string>();
  for (const record of records) {
    const own = new Map<string, CaseResults>();
    const uses = new Map<string, number>();
    for (const { case: label, problem, solve } of record.tasks) {
      if (own.has(label)) continue;
      const identity = problemIdentity(problem) + JSON.stringify(solve ?? '');
      const alike = byProblem.get(identity) ?? [];
      const use = uses.get(identity) ?? 0;
      if (use === alike.length) {
        const distinct = labels.has(label) ? `${label} (#${record.id})` : label;
        alike.push({ label: distinct, problem, solve, sets: new Map() });
        cases.push(alike[use]);
        labels.add(distinct);
      }
      byProblem.set(identity, alike);
      uses.set(identity, use + 1);
      own.set(label, alike[use]);
    }
    for (const [one, sets] of groupSeries(valueSetsOf(record))) {
      series.push(one);
      for (const set of sets) own.get(set.task.case)?.sets.set(one, set);
    }
  }
  return { series, cases };
}

export function referenceOf({ sets, reference }: CaseResults): ValueSet | undefined {
  return reference && sets.get(reference);
}
