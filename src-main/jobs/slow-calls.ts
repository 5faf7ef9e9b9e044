import { livePrice } from '../pricing/live/live-price.ts';
import { quote } from '../pricing/sdbs/pricer.ts';
import type { riskJobs } from '../risk/job-calls.ts';
import { checkNetwork } from '../validation/check.ts';
import { quoteCalls } from '../quotes/calls.ts';
import { priceTask, type TaskAnswer } from './price-task.ts';
import type { UnstoredPlan } from './unstored-run.ts';
import { askNetwork } from './network-calls.ts';

/** Calls that would freeze the main process, and so run in a job process. */
export const slowCalls = {
  livePrice,
  priceTask,
  quote,
  askNetwork,
  checkNetwork,
  async riskJob(name: keyof typeof riskJobs, job: unknown): Promise<unknown> {
    return (await import('../risk/job-calls.ts')).riskJobs[name](job as never);
  },
  ...quoteCalls,
  planUnstored: async (written: unknown, folder: string) =>
    (await import('./unstored-run.ts')).planUnstored(written, folder),
  reportUnstored: async (plan: UnstoredPlan, answers: TaskAnswer[]) =>
    (await import('./unstored-run.ts')).reportUnstored(plan, answers),
  // Calls of one name wait for one another, and a quick price must not wait for this.
  slowReference: priceTask,
};
