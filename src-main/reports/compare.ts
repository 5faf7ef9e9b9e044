import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { Comparison, ErrorPoint, Table, TableOptions } from '../../src-shared/api/table.ts';
import { ADDED_LABEL } from './added-references.ts';
import { BEST_NOTE } from './best.ts';
import { describeCase } from './case-report.ts';
import { UNRESOLVED_NOTE } from './cells.ts';
import { pick, quantitiesOf } from './components.ts';
import { convergenceTable } from './convergence.ts';
import { layOut } from './layout.ts';
import { componentsFor } from './lines.ts';
import { automatic, chooseReferences } from './references.ts';
import { relativeError, worst } from './relative-error.ts';
import { remarks } from './remarks.ts';
import { fullTitle, referenceOf, resultSetOf } from './result-set.ts';
import type { CaseResults, ResultSet, Series } from './result-set.ts';
import { differencesTable } from './settings-table.ts';
import { sideBySide } from './side-by-side.ts';
import { titleOf, type ValueSet } from './value-sets.ts';

function errorPoints(caseResults: CaseResults, prefix: (set: ValueSet) => string): ErrorPoint[] {
  const reference = referenceOf(caseResults);
  const components = componentsFor(caseResults, {});
  return [...caseResults.sets.values()].flatMap((set) =>
    components.flatMap((component) => {
      const value = pick(set.values, component);
      if (value === undefined || set.added) return [];
      return {
        experiment: set.experiment,
        task: set.index,
        case: caseResults.label,
        label: set.task.label,
        method: prefix(set) + (set.task.sweep ?? set.task).label,
        corrected: set.corrected,
        seconds: set.result.seconds ?? 0,
        quantity: component.quantity,
        component: component.label,
        ...(component.assets.length > 0 && { asset: component.assets[0] }),
        ...(component.assets.length > 1 && { otherAsset: component.assets[1] }),
        value,
        error: relativeError(set, reference, component)?.error ?? null,
        ...(set.seeds && { worstError: relativeError(set, reference, component, worst)?.error }),
      };
    }),
  );
}

function referenceNotes({ cases }: ResultSet, names: string[]): string[] {
  const lacking = cases.filter(({ reference }) => !reference).length;
  if (names.length === 0) return ['There is no reference yet, so there are no rErrors.'];
  return [
    `rError = |reference - value| / |reference|. The reference is ${names.join(' or ')}.`,
    ...(lacking > 0 ? [`Cases with no reference yet: ${lacking} of ${cases.length}.`] : []),
  ];
}

function legend({ rows }: Pick<Table, 'rows'>, sets: ValueSet[]): string[] {
  const counts = [...new Set(sets.flatMap(({ seeds }) => seeds?.length || []))].sort(
    (a, b) => a - b,
  );
  const notes: [boolean, string][] = [
    [
      counts.length > 0,
      `Sampled methods ran on ${counts.join(' or ')} seeds. The deviation, stderr and time are those of one seed.`,
    ],
    [
      sets.length > 2 && rows.some(({ cells }) => cells.some(({ kind }) => kind === 'error')),
      BEST_NOTE,
    ],
    [rows.some(({ cells }) => cells.some(({ unresolved }) => unresolved)), UNRESOLVED_NOTE],
    [
      sets.some(({ added }) => added),
      "The reference was computed after the run, as the run's own results were not sure enough.",
    ],
    [
      sets.some(({ result }) => result.bounds),
      'The 95% interval is each bound, moved outwards by 1.96 of its standard errors.',
    ],
    [
      sets.some(({ result }) => result.outlook),
      'Risk-neutral chances are those that prices imply. They are no forecast.',
    ],
    [
      sets.some(({ corrected }) => corrected),
      "Corrected values add a sampled, unbiased correction to the network's own. One time covers both.",
    ],
    [
      sets.some(({ spread }) => spread),
      'The spread is the standard deviation across the models that were averaged.',
    ],
  ];
  return notes.filter(([applies]) => applies).map(([, note]) => note);
}

/** The results of one or more experiments side by side, with rErrors and the best flagged. */
export function compare(records: ExperimentRecord[], options: TableOptions = {}): Comparison {
  const several = records.length > 1;
  const prefix = ({ experiment }: Series | ValueSet): string => (several ? `#${experiment} ` : '');
  const choice = ({ label, experiment }: Series): Comparison['references'][number] =>
    several ? { label, experiment } : { label };

  const results = resultSetOf(records);
  chooseReferences(results, options.reference, automatic);
  // For a reader, a lone method is not measured against itself.
  const isLone =
    new Set(records.flatMap(({ id, tasks }) => tasks.map(({ label }) => `${id} ${label}`))).size ===
    1;
  const isBare = isLone && options.across && !options.reference && !records[0].experiment.repeats;
  if (isBare) for (const one of results.cases) one.reference = undefined;
  const { body, across } = layOut(results, options, several);
  const sets = results.cases.flatMap((caseResults) => [...caseResults.sets.values()]);
  const used = [...new Set(results.cases.flatMap(({ reference }) => reference ?? []))];
  const headingsSayChoices =
    options.across && !options.methodsAs && results.series.every(({ chosen }) => chosen.length < 2);
  const finished = new Set(
    results.cases.flatMap((caseResults) =>
      [...caseResults.sets].flatMap(([one, { result }]) => (result.status === 'done' ? one : [])),
    ),
  );
  return {
    table: {
      title: records.map(({ id, name }) => (several ? `#${id} ${name}` : name)).join(', '),
      key: records.map(({ id }) => id).join('-'),
      cases: results.cases.map(({ label, problem, solve }) => describeCase(label, problem, solve)),
      ...body,
      notes: [
        ...(isBare
          ? []
          : referenceNotes(
              results,
              used.map(
                (one) =>
                  prefix(one) +
                  (one.label === ADDED_LABEL && one.chosen.length > 0
                    ? one.chosen.join(' or ')
                    : fullTitle(one)),
              ),
            )),
        ...legend(body, sets),
        ...remarks(sets, (set) => prefix(set) + titleOf(set), !headingsSayChoices),
      ],
    },
    across,
    quantities: quantitiesOf(records.flatMap(({ tasks }) => tasks)),
    references: results.series.filter((one) => finished.has(one)).map(choice),
    ...(used.length > 0 && { reference: choice(used[0]) }),
    points: results.cases.flatMap((one) => errorPoints(one, prefix)),
    ...(!several && { convergence: convergenceTable(records[0], results) }),
    ...(several && {
      differences: differencesTable(records),
      sideBySide: sideBySide(records, options),
    }),
  };
}
