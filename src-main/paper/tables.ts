import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { Cell, Table, TableColumn } from '../../src-shared/api/table.ts';
import { scientific } from '../../src-shared/finance/digits.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { UNCHECKED } from '../pricing/sdbs/evaluation/error-bars.ts';
import { markBest, textCell, UNRESOLVED_NOTE } from '../reports/cells.ts';
import { pick } from '../reports/components.ts';
import { absentCell, relativeErrorCell } from '../reports/relative-error.ts';
import { remarks } from '../reports/remarks.ts';
import { valueSetsOf, type ValueSet } from '../reports/value-sets.ts';
import { BASKET_TERMS, EXCHANGE_TERMS } from './markets.ts';
import { meeting, paperLayout, taskKey } from './layouts.ts';
import type { PaperColumn, PaperLayout, PaperRow } from './layouts.ts';
import { EXACT, SDBS, TUNED, type PaperMethod } from './methods.ts';
import { PUBLISHED } from './published.ts';
import { scalingNotes } from './scaling.ts';

/** What stands where a row meets a column. */
interface Slot {
  /** Slots with the same case and quantity compete for the bold. */
  comparison?: string;
  method: PaperMethod;
  set?: ValueSet;
  computed: Cell;
  published: Cell;
}

const DECIMALS = 6;

function computedCell(row: PaperRow, set?: ValueSet, reference?: ValueSet): Cell {
  if (row.measure === 'rError') return relativeErrorCell(set, reference, row.component);
  const value = pick(set?.values, row.component);
  if (value === undefined) return absentCell(set, row.component);
  return { kind: 'value', value, text: value.toFixed(DECIMALS) };
}

function publishedCell({ measure }: PaperRow, value: number | undefined, decimals: number): Cell {
  if (value === undefined) return textCell('');
  if (measure === 'rError') {
    return {
      kind: 'error',
      value,
      text: value === 0 ? '0' : scientific(value, 3),
      published: true,
    };
  }
  return { kind: 'value', value, text: value.toFixed(decimals), published: true };
}

/** Indexed [row][column]. */
function fillSlots(number: number, layout: PaperLayout, record?: ExperimentRecord): Slot[][] {
  const own = (record ? valueSetsOf(record) : []).filter(({ corrected }) => !corrected);
  const sets = new Map(own.map((one) => [taskKey(one.task.case, one.task.label), one]));
  const printedRows = layout.rows.filter(({ method }) => method !== TUNED);
  const printedDecimals = number === 6 ? 4 : DECIMALS;
  return layout.rows.map((row) =>
    layout.columns.map((column, c) => {
      const { case: paperCase, method } = meeting(row, column);
      const set = sets.get(taskKey(paperCase.label, method.label));
      const reference = sets.get(taskKey(paperCase.label, layout.reference.label));
      const printed = method === TUNED ? undefined : PUBLISHED[number][printedRows.indexOf(row)][c];
      const competes = row.measure === 'rError' && method !== layout.reference;
      return {
        comparison: competes ? `${paperCase.label} ${row.component.label}` : undefined,
        method,
        set,
        computed: computedCell(row, set, reference),
        published: publishedCell(row, printed, printedDecimals),
      };
    }),
  );
}

/** The paper's methods compete among themselves, so that a tuned winner does not hide their order. */
function markWinners(slots: Slot[]): void {
  for (const [comparison, rivals] of groupBy(slots, (slot) => slot.comparison)) {
    if (comparison === undefined) continue;
    markBest(rivals.map(({ computed }) => computed));
    markBest(rivals.filter(({ method }) => method !== TUNED).map(({ computed }) => computed));
    markBest(rivals.map(({ published }) => published));
  }
}

function computedColumn({ label, group, labelByEpochs }: PaperColumn, top: Slot): TableColumn {
  const settings = top.set?.task.settings;
  const epochs = labelByEpochs && settings?.method === 'sdbs' ? settings.epochs : undefined;
  return {
    label: epochs === undefined ? label : `${epochs.toLocaleString('en-US')} epochs`,
    ...(group !== undefined && { group }),
  };
}

function publishedColumn({ label, group, publishedLabel = label }: PaperColumn): TableColumn {
  return {
    label: `${publishedLabel} published`,
    ...(group !== undefined && { group }),
    published: true,
  };
}

function runNotes(layout: PaperLayout, slots: Slot[], record: ExperimentRecord): string[] {
  const sets = [...new Set(slots.flatMap(({ set }) => set ?? []))];
  const uses = (wanted: PaperMethod): boolean => slots.some(({ method }) => method === wanted);
  const firstAsset = layout.rows.some(({ component }) => component.label === 'Δ');
  return [
    `Computed in experiment ${record.id}. rErrors are against ${layout.reference.label.toLowerCase()} values.` +
      (firstAsset ? " Δ and Γ are the first asset's." : ''),
    ...(uses(SDBS) ? scalingNotes(record.tasks) : []),
    ...(uses(TUNED)
      ? [
          "SDBS tuned is this project's recipe, and is not in the paper. The best of the paper's " +
            'methods is marked, and SDBS tuned too where it does better still.',
        ]
      : []),
    ...(slots.some(({ computed }) => computed.unresolved) ? [UNRESOLVED_NOTE] : []),
    // Every value here stands beside its rError, so none is unchecked.
    ...remarks(sets, ({ task }) => task.label).filter((note) => !note.endsWith(UNCHECKED)),
  ];
}

function publishedNotes({ publishedNote }: PaperLayout): string[] {
  return [
    'Values marked "published" are quoted from the paper by Sang-Mun Chi, not computed here. ' +
      'Their best is marked separately.',
    ...(publishedNote === undefined ? [] : [publishedNote]),
  ];
}

/** One of Tables 3 to 9 from a run of `paperRunPlan`, with the published values beside it if asked. */
export function paperTable(
  number: number,
  record: ExperimentRecord | undefined,
  published: boolean,
): Table {
  const layout = paperLayout(number);
  const slots = fillSlots(number, layout, record);
  markWinners(slots.flat());
  const beside = layout.columns.map(({ method }) => published && method !== TUNED);
  return {
    title: `Table ${number}. ${layout.title}`,
    key: `paper-${number}`,
    cases: [layout.reference === EXACT ? EXCHANGE_TERMS : BASKET_TERMS],
    headings: layout.headings,
    columns: layout.columns.flatMap((column, c) => [
      computedColumn(column, slots[0][c]),
      ...(beside[c] ? [publishedColumn(column)] : []),
    ]),
    rows: layout.rows.map(({ headers }, r) => ({
      headers,
      cells: slots[r].flatMap((slot, c) =>
        beside[c] ? [slot.computed, slot.published] : [slot.computed],
      ),
    })),
    notes: [
      ...(record
        ? runNotes(layout, slots.flat(), record)
        : ['This table has not been computed yet.']),
      ...(published ? publishedNotes(layout) : []),
    ],
  };
}
