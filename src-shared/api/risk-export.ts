// An exported table of a run's risk says what it is of, in every format.
import { bookMarket } from '../experiment/book.ts';
import { describeMarket, describeTerms } from '../finance/describe.ts';
import type { ExperimentRecord } from '../finance/results.ts';
import type { CaseDescription, ExportFormat, Table } from './table.ts';
import { counted } from './wording.ts';

/** `remarks` are warnings, and whatever else a reader of the file must know. */
export interface About extends CaseDescription {
  remarks: string[];
}

const LONGEST_TEXT = 5_000;
const MOST_NOTES = 100;

const short = (text: string): string =>
  text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;

export function aboutRun(
  { id, name, experiment, tasks }: ExperimentRecord,
  ownCase?: string,
): About {
  const own = tasks.filter((task) => task.case === (ownCase ?? task.case));
  const count = new Set(own.map((task) => task.case)).size;
  const { problem } = own[0];
  const isBook = count > 1 || (experiment.trades && ownCase === undefined);
  return {
    label: `Run ${id}`,
    terms: `Run ${id}, ${name}. ${isBook ? `A book of ${counted(count, 'trade')}.` : describeTerms(problem)}`,
    market: describeMarket(experiment.trades ? bookMarket(experiment) : problem.market),
    remarks: [],
  };
}

export const withRemarks = (about: About, ...remarks: string[]): About => ({
  ...about,
  remarks: [...about.remarks, ...remarks],
});

/** A CSV file has no place under its table, so there the notes go beside the first row. */
export function describedTables(
  [first, ...others]: Table[],
  { remarks, label, terms, market }: About,
  format: ExportFormat,
): Table[] {
  const notes = [...first.notes, ...remarks].slice(0, MOST_NOTES).map(short);
  const rows = first.rows.map((row, r) => {
    if (r > 0 || format !== 'csv' || notes.length === 0) return row;
    const note = short([row.cells[0].note ?? [], notes].flat().join(' '));
    return { ...row, cells: row.cells.with(0, { ...row.cells[0], note }) };
  });
  return [
    { ...first, rows, notes, cases: [{ label, terms: short(terms), market: short(market) }] },
    ...others,
  ];
}
