import type { Api, HistoryQuery, HistoryRow } from '../../../src-shared/api/api.ts';
import { marketDifferences } from '../../../src-shared/api/history-rows.ts';
import type { CaseReport, Table, TableOptions } from '../../../src-shared/api/table.ts';
import { factText } from '../../../src-shared/api/table-views.ts';
import { counted, duration, roughly, timestamp } from '../../../src-shared/api/wording.ts';
import { formatValue, shownError } from '../../../src-shared/finance/digits.ts';
import type { ExperimentRecord } from '../../../src-shared/finance/results.ts';
import { EXIT, plain, print, printColumns, printJson, printTable, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';

export interface TableFlags extends Pick<TableOptions, 'show' | 'digits' | 'across' | 'methodsAs'> {
  reference?: string;
  addReference?: boolean;
}

export function tableOptions(flags: TableFlags): TableOptions {
  const { reference, show, digits, across = 'auto', methodsAs } = flags;
  return {
    reference: reference === undefined ? undefined : { label: reference },
    show,
    digits,
    across,
    methodsAs,
  };
}

/** Computes the references that are quick or asked for, and says what the others would cost. */
export async function addReferences(api: Api, ids: number[], flags: TableFlags): Promise<void> {
  if (flags.reference !== undefined && !flags.addReference) return;
  const { cases, seconds } = await api.addReferences({ ids, slow: flags.addReference });
  if (cases === 0) return;
  warn(
    `A better reference for ${counted(cases, 'case')} takes ${roughly(seconds)}. ` +
      `To compute it: sdbs show ${ids.join(' ')} --add-reference`,
  );
}

function priceLines({ price, solved, facts }: CaseReport): string[] {
  if (!price) return [];
  return [
    '',
    ...(solved ? [`${solved.name} ${solved.value} ${solved.error}`.trim()] : []),
    `Price ${[price.value, price.error].join(' ').trim()}. ${price.source}`,
    ...facts.map(factText),
  ];
}

async function printBelow(tables: Table[]): Promise<void> {
  for (const table of tables) {
    print('');
    await printTable(table);
  }
}

export async function printRecord(
  api: Api,
  record: ExperimentRecord,
  options: CommonOptions & TableFlags,
): Promise<void> {
  // The tasks repeat each case for each method, and `export --format json` has them.
  if (options.json) return printJson({ ...record, tasks: undefined });
  const { id } = record;
  const { reference, show, digits, across, methodsAs } = options;
  if (record.experiment.trades && !(reference ?? show ?? digits ?? across ?? methodsAs)) {
    const { bookTables } = await import('../../../src-shared/api/book-tables.ts');
    print(plain(record.name));
    return printBelow(bookTables(record));
  }
  await addReferences(api, [id], options);
  const { table, convergence } = await api.compare({ ids: [id], options: tableOptions(options) });
  if (table.cases?.length !== 1) await printTable(table);
  else await printCase(api, record, table);
  await printBelow(convergence ? [convergence] : []);
}

async function printCase(api: Api, record: ExperimentRecord, table: Table): Promise<void> {
  const { id } = record;
  const report = await api.report({ id });
  const { furtherTables, tableBelow } = await import('../../reports/case-report.ts');
  await printTable(tableBelow(record, report, table), priceLines(report));
  await printBelow(furtherTables(record, report));
}

async function printSideBySide(
  api: Api,
  ids: number[],
  options: CommonOptions & TableFlags,
): Promise<void> {
  if (!options.json) await addReferences(api, ids, options);
  const { sideBySide, differences } = await api.compare({ ids, options: tableOptions(options) });
  if (options.json) return printJson({ sideBySide, differences });
  for (const table of [sideBySide ?? [], differences ?? []].flat()) {
    await printTable(table);
    print('');
  }
}

export function show(given: number[], options: CommonOptions & TableFlags): Promise<number> {
  const ids = [...new Set(given)];
  return withWorkbench(options, async ({ api }) => {
    if (ids.length > 1) return printSideBySide(api, ids, options).then(() => EXIT.ok);
    const record = await api.show({ id: ids[0] });
    await printRecord(api, record, options);
    if (!options.json && record.status !== 'done')
      warn(`Experiment ${record.id}: ${record.status}.`);
    return EXIT.ok;
  });
}

function listLine(row: HistoryRow, market = ''): string[] {
  const { price, priceError } = row;
  return [
    String(row.id),
    row.name,
    row.status,
    `${row.finishedCount}/${row.taskCount}`,
    duration(row.seconds),
    timestamp(row.createdAt),
    price === null ? '' : formatValue(price, priceError),
    price === null ? '' : shownError(price, priceError),
    row.underlyings.length > 30 ? counted(row.assets, 'asset') : row.underlyings,
    row.terms + (row.cases > 1 ? ` (first of ${row.cases})` : ''),
    row.tags.join(', '),
    market,
  ];
}

export function list(
  options: CommonOptions & Pick<HistoryQuery, 'search' | 'tag' | 'sort'>,
): Promise<number> {
  return withWorkbench(options, async ({ api }) => {
    const { search, tag, sort } = options;
    const descending = sort === undefined;
    const { rows } = await api.list({
      search,
      tag,
      sort,
      descending,
      limit: Number.MAX_SAFE_INTEGER,
    });
    const markets = marketDifferences(rows);
    const heading = [
      ...'ID Name Status Tasks Time Created Price Error Underlyings Terms Tags'.split(' '),
      [...markets.values()].some(Boolean) ? 'Market differs in' : '',
    ];
    if (options.json) printJson(rows);
    else if (rows.length === 0) warn('No experiments.');
    else await printColumns([heading, ...rows.map((row) => listLine(row, markets.get(row.id)))]);
    return EXIT.ok;
  });
}
