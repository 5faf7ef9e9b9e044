import { planRun } from '../../src-main/jobs/plan-run.ts';
import { priceTask } from '../../src-main/jobs/price-task.ts';
import { riskJobs } from '../../src-main/risk/job-calls.ts';
import type { Spread } from '../../src-main/risk/jobs.ts';
import { portfolioOf } from '../../src-main/risk/portfolio.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';

/** Tests read results as a program reads JSON. */
type Loose = ReturnType<typeof JSON.parse>;

const throughJson = (value) => JSON.parse(JSON.stringify(value));

/** Does the jobs here, on what a job process would be sent. */
export const here: Spread = async (name, jobs) => {
  const answers: unknown[] = [];
  for (const job of jobs) answers.push(throughJson(await riskJobs[name](throughJson(job))));
  return answers as never;
};

/** A run with no database and no job process. */
export async function marked(written: object) {
  const experiment = parseExperiment({ methods: [{ method: 'auto' }], ...written });
  const { tasks } = planRun(experiment);
  const results: Record<string, Loose>[] = [];
  const networks: Loose[] = [];
  for (const task of tasks) {
    const { valuation, network, ...outcome }: Loose = await priceTask(task, 1);
    const { case: own, label, seed, settings } = task;
    results.push({
      case: own,
      label,
      seed,
      method: settings.method,
      ...outcome,
      ...valuation,
      hasNetwork: !!network,
    });
    networks.push(network);
  }
  const record: Loose = { experiment, tasks, results };
  return { ...record, portfolio: () => portfolioOf(record, {}, (task) => networks[task]) };
}

export const market = {
  date: '2027-01-04',
  rate: 0.03,
  names: ['A', 'B', 'C'],
  spots: [100, 50, 200],
  vols: [0.2, 0.3, 0.25],
  dividends: [0.01, 0, 0.02],
  correlation: 0.5,
};

export const call = (strike: number, maturity = '2028-01-04') => ({
  type: 'basket',
  strike,
  maturity,
});

export const note = (fixings: number[], terms = {}) => ({
  type: 'autocallable',
  fixings,
  maturity: '2028-01-04',
  observations: { times: ['2027-04-05', '2027-07-05', '2027-10-04', '2028-01-04'] },
  coupon: 0.025,
  couponBarrier: 0.8,
  memory: true,
  autocall: 1,
  knockIn: 0.7,
  knockInObserved: 'observations',
  ...terms,
});
