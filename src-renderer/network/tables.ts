// What the pricer's tables share.
import type { FileContent } from '../../src-shared/api/api.ts';
import type { Cell, ExportFormat, Table } from '../../src-shared/api/table.ts';
import { describeMarket, describeTerms } from '../../src-shared/finance/describe.ts';
import { formatValue } from '../../src-shared/finance/digits.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { api } from '../host/api.ts';

export const TABLE_FORMATS = ['csv', 'xlsx', 'tex', 'md'] as const;
export type TableFormat = Exclude<ExportFormat, 'json'>;

export const OUTSIDE_NOTE = '* lies outside what the network was trained on, and may be far off.';

/** Writes numbers to the same last place: the `digits`th of the largest. */
export function commonFormat(largest: number, digits = 5): (value: number) => string {
  const place = 10 ** (Math.floor(Math.log10(Math.abs(largest) || 1)) - digits + 1);
  return (value) => formatValue(value, 5 * Math.min(place, 1), 15);
}

export function numberCell(value: number, text: string, outside = false): Cell {
  return outside
    ? { kind: 'value', value, text: `${text}*`, note: 'extrapolated' }
    : { kind: 'value', value, text };
}

export const emptyCell = (note: string): Cell => ({ kind: 'text', value: null, text: '', note });

/** What a change in time leaves out of a contract's value. */
export function timeNotes({ option }: FlatProblem): string[] {
  if (isNote(option)) {
    return [
      'At a later time the note is taken to be still alive, in the same state. Coupons paid meanwhile are not counted.',
    ];
  }
  return option.exercise
    ? ['At a later time the option is taken not to have been exercised before.']
    : [];
}

/** Exports tables, with the contract and its market under the last. */
export function exportTables(
  tables: Table[],
  problem: FlatProblem,
  format: TableFormat,
  tableOnly?: boolean,
): Promise<FileContent> {
  const about = [describeTerms(problem), describeMarket(problem.market)];
  const described = tables.map((table, k) =>
    k === tables.length - 1 ? { ...table, notes: [...about, ...table.notes] } : table,
  );
  return api.exportTables({ tables: described, format, tableOnly });
}
