// Runs beside one another, with each one's change from the first.
import type { Cell, Table, TableOptions, TableRow } from '../../src-shared/api/table.ts';
import { problemIdentity } from '../../src-shared/experiment/task-seed.ts';
import { bestResult } from '../../src-shared/finance/best-price.ts';
import { DEFAULT_DIGITS, formatValue } from '../../src-shared/finance/digits.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { describeCase } from './case-report.ts';
import { textCell, valueCell } from './cells.ts';
import { pick, type Component } from './components.ts';
import { componentsFor } from './lines.ts';
import { absentCell } from './relative-error.ts';
import { resultSetOf, type CaseResults } from './result-set.ts';
import { errorOf, isBestOfTask, type ValueSet } from './value-sets.ts';

/** One from each run, where the run has it. */
type Matched<Item> = (Item | undefined)[];

const BEST = 'best of each';
const NOISE_NOTE = "~ marks a difference within twice the two values' joint error.";

/** A later run's case goes with the one of the same problem, else label, else place. */
function matchCases(runs: CaseResults[][]): Matched<CaseResults>[] {
  const matches = runs[0].map((first): Matched<CaseResults> => [first]);
  const keys: ((one: CaseResults, place: number) => string)[] = [
    ({ problem }) => problemIdentity(problem),
    ({ label }) => label,
    (_, place) => String(place),
  ];
  for (let run = 1; run < runs.length; run++) {
    const left = new Set(runs[run]);
    for (const keyOf of runs[run].length === runs[0].length ? keys : keys.slice(0, 2)) {
      const byKey = new Map(runs[run].map((one, place) => [keyOf(one, place), one]));
      runs[0].forEach((first, place) => {
        const partner = byKey.get(keyOf(first, place));
        if (!matches[place][run] && partner && left.delete(partner)) matches[place][run] = partner;
      });
    }
    for (const one of left) matches.push(runs.map((_, i) => (i === run ? one : undefined)));
  }
  // A run of one case is the yardstick for every case of a sweep.
  const isSingle = (run: number): boolean => runs[run].length === 1;
  const kept = matches.filter((match) => match.some((one, run) => one && !isSingle(run)));
  return (kept.length > 0 ? kept : matches).map((match) =>
    runs.map((cases, run) => (isSingle(run) ? cases[0] : match[run])),
  );
}

function pairingNotes(
  ids: string[],
  runs: CaseResults[][],
  matches: Matched<CaseResults>[],
): string[] {
  const alone = matches.filter((match) => match.filter(Boolean).length === 1).length;
  return [
    ...ids.flatMap((id, run) =>
      runs[run].length === 1 && matches.length > 1
        ? `${id} has one case, which stands beside each of the others.`
        : [],
    ),
    ...(alone > 0
      ? [
          `Cases with no partner: ${alone}. No other run has their terms and market, or their label.`,
        ]
      : []),
  ];
}

function bestSet(one: CaseResults | undefined): ValueSet | undefined {
  const sets = [...(one?.sets.values() ?? [])].filter(isBestOfTask);
  const best = bestResult(sets.map(({ result }) => result));
  return sets.find(({ result }) => result === best);
}

/** Each run's best result, then each method that two of the runs share. */
function matchMethods(cases: Matched<CaseResults>): [string, Matched<ValueSet>][] {
  const byTitle = cases.map(
    (one) => new Map([...(one?.sets ?? [])].map(([{ title }, set]) => [title, set])),
  );
  const shared = [...new Set(byTitle.flatMap((sets) => [...sets.keys()]))]
    .map((title): [string, Matched<ValueSet>] => [title, byTitle.map((sets) => sets.get(title))])
    .filter(([, sets]) => sets.filter((set) => set?.result.status === 'done').length > 1);
  const best = cases.map(bestSet);
  const isShown = shared.some(([, sets]) => sets.every((set, run) => set === best[run]));
  return isShown ? shared : [[BEST, best], ...shared];
}

interface Reading {
  cell: Cell;
  error: number;
}

function read(set?: ValueSet, component?: Component, digits?: number): Reading {
  if (!set || !component) return { cell: textCell(''), error: 0 };
  const [value, error = 0] = [pick(set.values, component), errorOf(set, component)];
  const cell = value === undefined ? absentCell(set, component) : valueCell(value, error, digits);
  return { cell, error };
}

function changeCells(from: Reading, to: Reading): Cell[] {
  const [before, after] = [from.cell.value, to.cell.value];
  if (before === null || after === null) return [textCell(''), textCell('')];
  const difference = after - before;
  const error = Math.hypot(from.error, to.error);
  // A difference has no more decimals than the values that it is taken from.
  const lastDigit = Math.max(Math.abs(before), Math.abs(after)) * 10 ** (1 - DEFAULT_DIGITS);
  const unresolved = difference !== 0 && Math.abs(difference) < 2 * error;
  const signed = (value: number, text: string): Cell => ({
    kind: 'value',
    value,
    text: (unresolved ? '~' : '') + (value > 0 && /[1-9]/.test(text) ? '+' : '') + text,
    ...(unresolved && { unresolved }),
  });
  const resolution = Math.max(error, lastDigit);
  const [share, shareError] = [difference, resolution].map((size) => size / Math.abs(before));
  return [
    signed(difference, formatValue(difference, resolution)),
    Number.isFinite(share)
      ? signed(share, `${formatValue(100 * share, 100 * shareError, 3)}%`)
      : textCell(''),
  ];
}

/** A row, with the sets that it was read from. */
type PairedRow = TableRow & { sets: Matched<ValueSet> };

function caseRows(cases: Matched<CaseResults>, options: TableOptions): PairedRow[] {
  const present = cases.filter((one) => one !== undefined);
  // Assets are matched by name, so a run on other assets gets rows of its own.
  const own = cases.map(
    (one) => new Map((one ? componentsFor(one, options) : []).map((it) => [it.label, it])),
  );
  const methods = matchMethods(cases);
  const label = [...new Set(present.map((one) => one.label))].join(' | ');
  return [...new Set(own.flatMap((components) => [...components.keys()]))].flatMap((quantity) =>
    methods.map(([title, sets]) => {
      const readings = sets.map((set, run) => read(set, own[run].get(quantity), options.digits));
      const [first, ...later] = readings;
      return {
        sets,
        headers: [label, quantity, title],
        cells: [
          ...readings.map(({ cell }) => cell),
          ...later.flatMap((one) => changeCells(first, one)),
        ],
      };
    }),
  );
}

/** Each later run's difference and percent, with the task that they belong to. */
export function changesOf(
  records: ExperimentRecord[],
  options: TableOptions,
): { set: ValueSet; quantity: string; method: string; cells: Cell[] }[] {
  const matches = matchCases(records.map((record) => resultSetOf([record]).cases));
  return matches
    .flatMap((cases) => caseRows(cases, options))
    .flatMap(({ headers: [, quantity, method], sets, cells }) =>
      sets.slice(1).flatMap((later, k) => {
        // Against a sweep, the sweep's case has the row.
        const isLone =
          matches.length > 1 && matches.every((match) => match[k + 1] === matches[0][k + 1]);
        const set = later && (isLone ? sets[0] : later);
        const first = records.length + 2 * k;
        const name = `#${records[k + 1].id} − #${records[0].id} ${method}`;
        return set ? { set, quantity, method: name, cells: cells.slice(first, first + 2) } : [];
      }),
    );
}

export function sideBySide(records: ExperimentRecord[], options: TableOptions): Table {
  const runs = records.map((record) => resultSetOf([record]).cases);
  const matches = matchCases(runs);
  const rows = matches.flatMap((cases) => caseRows(cases, options));
  const [first, ...later] = records.map(({ id }) => `#${id}`);
  const skipped = matches.length === 1 ? 1 : 0;
  return {
    title: 'Side by side',
    key: `${records.map(({ id }) => id).join('-')}-change`,
    headings: ['Case', 'Quantity', 'Method'].slice(skipped),
    columns: [
      ...[first, ...later].map((label) => ({ label })),
      ...later.flatMap((run) =>
        ['difference', 'percent'].map((label) => ({ group: `${run} − ${first}`, label })),
      ),
    ],
    rows: rows.map(({ headers, cells }) => ({ headers: headers.slice(skipped), cells })),
    cases: runs.flatMap((cases, run) =>
      cases.map(({ label, problem, solve }) =>
        describeCase(`#${records[run].id}${cases.length > 1 ? ` ${label}` : ''}`, problem, solve),
      ),
    ),
    notes: [
      ...pairingNotes([first, ...later], runs, matches),
      ...(rows.some(({ cells }) => cells.some(({ unresolved }) => unresolved)) ? [NOISE_NOTE] : []),
    ],
  };
}
