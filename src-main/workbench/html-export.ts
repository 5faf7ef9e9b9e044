import type { TableOptions } from '../../src-shared/api/table.ts';
import { eventKinds } from '../../src-shared/finance/products.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { htmlReport } from '../reports/html/report.ts';
import { runCheck } from './checking.ts';
import type { Context } from './context.ts';

/** A run with no check yet gets that of its first network, if it is of the kind that takes seconds. */
async function checkIfQuick(
  context: Context,
  { id, tasks, results }: ExperimentRecord,
): Promise<void> {
  const task = results.findIndex(({ hasNetwork }) => hasNetwork);
  if (task < 0 || context.store.checks.of(id).length > 0) return;
  if (eventKinds(tasks[task].problem.option).length > 0) return;
  // Nobody asked for it, so a failure only leaves the network unchecked, which the report says.
  await runCheck(context, { id, task }).catch(() => undefined);
}

export async function exportHtml(
  context: Context,
  records: ExperimentRecord[],
  options: TableOptions,
): Promise<string> {
  const { store } = context;
  if (records.length === 1) await checkIfQuick(context, records[0]);
  const runs = records.map((record) => ({
    record,
    checks: store.checks.of(record.id),
    lossesOf: (task: number) => store.records.losses({ id: record.id, task }),
  }));
  return htmlReport(runs, options);
}
