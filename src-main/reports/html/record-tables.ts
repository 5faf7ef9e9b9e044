// How a run was made: what each method was set to, where it ran, and its seeds.
import type { Table } from '../../../src-shared/api/table.ts';
import { isSampled } from '../../../src-shared/experiment/method-settings.ts';
import { methodUsed } from '../../../src-shared/finance/best-price.ts';
import type { ExperimentRecord } from '../../../src-shared/finance/results.ts';
import { groupBy } from '../../../src-shared/group-by.ts';
import { textCell } from '../cells.ts';
import { settingsTable } from '../settings-table.ts';

/** Past this many cases and methods, the seeds are left to follow from the experiment's. */
const MOST_SEEDED = 200;

export function methodsTable(record: ExperimentRecord): Table {
  const rows = settingsTable([record], true).rows.filter(({ headers }) =>
    headers[0].startsWith('Method '),
  );
  return {
    title: 'Settings in force',
    headings: ['Method'],
    columns: [{ label: 'Settings, with the defaults filled in' }],
    rows: [...groupBy(rows, ({ headers }) => headers[0])].map(([name, own]) => ({
      headers: [name.replace('Method ', '')],
      cells: [
        textCell(own.map(({ headers, cells }) => `${headers[1]} ${cells[0].text}`).join(' · ')),
      ],
    })),
    notes: [],
  };
}

export function seedsTable({ results }: ExperimentRecord): Table | undefined {
  const sampled = results.filter(
    (result) => result.status === 'done' && isSampled(methodUsed(result)),
  );
  const groups = [
    ...groupBy(sampled, (result) => JSON.stringify([result.case, result.label])).values(),
  ];
  if (groups.length === 0) return undefined;
  const more = groups.length - MOST_SEEDED;
  return {
    title: 'Seeds of the sampled tasks',
    headings: ['Case', 'Method'],
    columns: [{ label: 'Seeds' }],
    rows: groups.slice(0, MOST_SEEDED).map((own) => ({
      headers: [own[0].case, own[0].label],
      cells: [textCell(own.map(({ seed }) => seed).join(', '))],
    })),
    notes:
      more > 0
        ? [`${more} more follow from the experiment's seed, and are in the JSON export.`]
        : [],
  };
}
