// The table of a CSV or TSV file. Programs find its cells by place, so nothing may move them.
import type { Cell, Table, TableOptions, TableRow } from '../../src-shared/api/table.ts';
import { withoutEmptyColumns } from '../../src-shared/api/table-views.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { ADDED_LABEL, ownResults } from './added-references.ts';
import { textCell } from './cells.ts';
import { compare } from './compare.ts';
import { layOut } from './layout.ts';
import { MAIN_MEASURES } from './lines.ts';
import { byMethod, chooseReferences } from './references.ts';
import { resultSetOf } from './result-set.ts';
import { differencesTable } from './settings-table.ts';
import { changesOf } from './side-by-side.ts';

const isFilled = ({ cells }: TableRow): boolean => cells.some(({ text }) => text !== '');

/** For each row of `grid`, the rErrors that `full` has for it, and an added reference's value. */
function appendedErrors(grid: TableRow[], full: Table, cases: Set<string>): Table {
  const cellsOf = new Map(full.rows.map(({ headers, cells }) => [JSON.stringify(headers), cells]));
  const hasMeasures = full.headings.includes('Measure');
  const isAdded = full.columns.map(({ label }) => hasMeasures && label === ADDED_LABEL);
  return withoutEmptyColumns({
    ...full,
    columns: full.columns.map(({ group, label }, c) => ({
      group,
      label: hasMeasures && !isAdded[c] ? `${label} rError` : label,
      appended: true,
    })),
    rows: grid.map(({ headers }) => {
      const error = MAIN_MEASURES.find(({ value }) => value === headers[2])?.error;
      const isShown = cases.has(headers[0]) && (!hasMeasures || error);
      const [values, errors] = [headers, hasMeasures ? headers.with(2, error ?? '') : headers].map(
        (key) => (isShown ? cellsOf.get(JSON.stringify(key)) : undefined),
      );
      const cells = isAdded.map((added, c) =>
        errors?.[c].kind === 'error' ? (added ? values : errors)?.[c] : undefined,
      );
      return { headers, cells: cells.map((cell) => cell ?? textCell('')) };
    }),
  });
}

/**
 * A case has rError lines only against a reference that the user chose, or one by its method.
 * Against any other automatic reference, its rErrors go in appended columns.
 */
function resultsGrid(records: ExperimentRecord[], options: TableOptions): Table {
  const isAsShown = options.across && !options.methodsAs;
  if (isAsShown || options.reference?.label === ADDED_LABEL) return compare(records, options).table;
  const results = resultSetOf(records.map(ownResults));
  chooseReferences(results, options.reference, byMethod);
  const { body } = layOut(results, options, records.length > 1);
  const { table: full } = compare(records, { ...options, show: 'both', stderr: false });
  const lacking = results.cases.filter(({ reference }) => !reference).map(({ label }) => label);
  const extra = appendedErrors(body.rows, full, new Set(options.show === 'values' ? [] : lacking));
  if (!extra.rows.some(isFilled)) return { ...full, ...body };
  return {
    ...full,
    columns: [...body.columns, ...extra.columns],
    rows: body.rows.map(({ headers, cells }, r) => ({
      headers,
      cells: [...cells, ...extra.rows[r].cells],
    })),
  };
}

/** Columns by their label, each with a cell for the rows that have one. */
type Trailing = Map<string, Map<number, Cell>>;

/** Each change stands on the row of the value that changed. */
function changeColumns(grid: Table, records: ExperimentRecord[], options: TableOptions): Trailing {
  if (grid.headings.join() !== 'Case,Quantity,Measure') {
    const advice = 'The changes from the first run. Export with the usual layout to have them.';
    return new Map([['Left out', new Map([[0, textCell(advice)]])]]);
  }
  const caseOf = new Map(
    resultSetOf(records).cases.flatMap(({ label, sets }) =>
      [...sets.values()].map(({ experiment, index }) => [`${experiment} ${index}`, label]),
    ),
  );
  const keyOf = (...headers: unknown[]): string => JSON.stringify(headers.slice(0, 2));
  const rowsOf = groupBy(grid.rows.keys(), (r) => keyOf(...grid.rows[r].headers));
  const columns: Trailing = new Map();
  for (const { set, quantity, method, cells } of changesOf(records, options)) {
    const row = rowsOf.get(keyOf(caseOf.get(`${set.experiment} ${set.index}`), quantity))?.[0];
    if (row === undefined) continue;
    [`${method} difference`, `${method} relative`].forEach((label, c) =>
      columns.set(label, (columns.get(label) ?? new Map<number, Cell>()).set(row, cells[c])),
    );
  }
  return columns;
}

function settingsColumn(records: ExperimentRecord[]): Trailing {
  const { columns, rows, notes } = differencesTable(records);
  const settings = rows.map(({ headers, cells }) => {
    const values = cells.map(
      ({ text, value }, c) => `${columns[c].label} ${value ?? (text || 'none')}`,
    );
    return `${headers.join(' ')}: ${values.join(', ')}.`;
  });
  return new Map([
    ['Settings that differ', new Map([[0, textCell([...settings, ...notes].join(' '))]])],
  ]);
}

/** Several runs also get their changes and the settings that differ, after every other column. */
export function programGrid(records: ExperimentRecord[], options: TableOptions): Table {
  const grid = resultsGrid(records, options);
  if (records.length === 1) return grid;
  const trailing = [...changeColumns(grid, records, options), ...settingsColumn(records)];
  return {
    ...grid,
    columns: [...grid.columns, ...trailing.map(([label]) => ({ label, trailing: true }))],
    rows: grid.rows.map(({ headers, cells }, r) => ({
      headers,
      cells: [...cells, ...trailing.map(([, own]) => own.get(r) ?? textCell(''))],
    })),
  };
}
