import type { ExperimentRecord } from '../../../src-shared/finance/results.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { withAdded } from '../../reports/added-references.ts';
import { caseReport } from '../../reports/case-report.ts';
import { compare } from '../../reports/compare.ts';
import { casesLackingReference } from '../../reports/references.ts';
import type { Store } from '../../store/store.ts';
import { fileOf } from '../file-content.ts';
import type { Handler, Handlers } from '../handlers.ts';

function recordsOf(store: Store, ids: number[]): ExperimentRecord[] {
  const distinct = [...new Set(ids)];
  const tasks = distinct.reduce((sum, id) => sum + store.history.summary(id).taskCount, 0);
  if (tasks > LIMITS.tasks) {
    throw new InputError('ids', `hold ${tasks} results, and a table's limit is ${LIMITS.tasks}`);
  }
  return distinct.map((id) => withAdded(store.records.get(id), store.references.of(id)));
}

const addReferences: Handler<'addReferences'> = async (context, { ids, slow = false }) => {
  const lacking = recordsOf(context.store, ids).flatMap((record) =>
    casesLackingReference(record).map((indices) => ({ record, indices })),
  );
  if (lacking.length === 0) return { cases: 0, seconds: 0 };
  const { computeReferences } = await import('../references.ts');
  return computeReferences(context, lacking, slow);
};

export const handlers: Handlers<
  'compare' | 'report' | 'addReferences' | 'exportResults' | 'exportTables'
> = {
  addReferences,

  compare: ({ store }, { ids, options }) => compare(recordsOf(store, ids), options),

  report: ({ store }, { id, case: label }) => caseReport(recordsOf(store, [id])[0], label),

  async exportResults(context, { ids, format, options = {}, tableOnly }) {
    const { store } = context;
    const title = ids.length === 1 ? store.history.summary(ids[0]).name : 'comparison';
    if (format === 'json') {
      const { writeArchive } = await import('../archive.ts');
      return fileOf(title, format, writeArchive(store, [...new Set(ids)]));
    }
    if (!options.reference) await addReferences(context, { ids });
    const records = recordsOf(store, ids);
    if (format === 'html') {
      const { exportHtml } = await import('../html-export.ts');
      return fileOf(title, format, await exportHtml(context, records, options));
    }
    const { renderTables, tablesFor } = await import('../../reports/render.ts');
    const tables = tablesFor(records, format, options);
    return fileOf(title, format, await renderTables(tables, format, records, tableOnly));
  },

  async exportTables(_, { tables, format, tableOnly }) {
    const { renderTables } = await import('../../reports/render.ts');
    return fileOf(tables[0].title, format, await renderTables(tables, format, [], tableOnly));
  },
};
