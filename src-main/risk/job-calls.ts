import { explainTrade } from './explain-job.ts';
import { fitTrade, nettedValues } from './exposure/jobs.ts';
import { scenarioGains } from './scenario-job.ts';

/** What a job process can do for a risk analysis. */
export const riskJobs = { scenarioGains, explainTrade, fitTrade, nettedValues };
