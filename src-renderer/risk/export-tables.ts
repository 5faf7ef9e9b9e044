import type { FileContent } from '../../src-shared/api/api.ts';
import type { Table } from '../../src-shared/api/table.ts';
import { counted } from '../../src-shared/api/wording.ts';
import { bookMarket } from '../../src-shared/experiment/book.ts';
import { describeMarket, describeTerms } from '../../src-shared/finance/describe.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { api } from '../host/api.ts';

export const TABLE_FORMATS = ['csv', 'xlsx', 'tex', 'md'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number] | 'tsv';

const LONGEST_NOTE = 5_000;
const MOST_NOTES = 100;

/** What the tables are of: the run, its contract or its number of trades, and its market. */
export function describeRun(
  { id, name, experiment, tasks }: ExperimentRecord,
  ownCase?: string,
): string[] {
  const { problem } = tasks.find((task) => task.case === ownCase) ?? tasks[0];
  const about = experiment.trades
    ? [
        `A book of ${counted(experiment.trades.length, 'trade')}.`,
        describeMarket(bookMarket(experiment)),
      ]
    : [describeTerms(problem), describeMarket(problem.market)];
  return [`Run ${id}: ${name}.`, ...about];
}

/** Exports tables, with the lines of `about` under the last. */
export function exportTables(
  tables: Table[],
  about: string[],
  format: TableFormat,
  tableOnly?: boolean,
): Promise<FileContent> {
  const short = (note: string): string =>
    note.length > LONGEST_NOTE ? `${note.slice(0, LONGEST_NOTE)}…` : note;
  const described = tables.map((table, k) => ({
    ...table,
    notes: [...table.notes, ...(k === tables.length - 1 ? about : [])]
      .slice(0, MOST_NOTES)
      .map(short),
  }));
  return api.exportTables({ tables: described, format, tableOnly });
}
