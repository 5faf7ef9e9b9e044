import { checkReport } from '../../reports/check-report.ts';
import { runCheck } from '../checking.ts';
import type { Handlers } from '../handlers.ts';

export const handlers: Handlers<'checkNetwork' | 'networkChecks'> = {
  async checkNetwork(context, ref) {
    const stored = await runCheck(context, ref);
    return checkReport(stored, context.store.records.get(ref.id).tasks[ref.task]);
  },

  networkChecks({ store }, { id }) {
    const { tasks } = store.records.get(id);
    return store.checks.of(id).map((stored) => checkReport(stored, tasks[stored.task]));
  },
};
