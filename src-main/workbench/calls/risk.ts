import { DEFAULT_LEVELS, type RiskApi, type RiskRequest } from '../../../src-shared/api/risk.ts';
import { explain } from '../../risk/explain.ts';
import { exposure } from '../../risk/exposure/profile.ts';
import type { Spread } from '../../risk/jobs.ts';
import { portfolioOf, type Portfolio } from '../../risk/portfolio.ts';
import { revaluation, valueAtRisk } from '../../risk/scenario-risk.ts';
import {
  fileScenarios,
  historicalScenarios,
  ladderScenarios,
} from '../../risk/scenario-sources.ts';
import type { Context } from '../context.ts';
import { bytesOf } from '../file-content.ts';

function portfolioIn({ store }: Context, request: RiskRequest): Portfolio {
  const { id } = request;
  return portfolioOf(store.records.get(id), request, (task) => store.records.network({ id, task }));
}

function spreadOn({ sideJobs, threads }: Context): Spread {
  return (name, jobs) =>
    sideJobs.spread(
      'riskJob',
      jobs.map((job) => [name, job]),
      threads,
    ) as Promise<never>;
}

type RiskHandlers = {
  [Name in keyof RiskApi]: (
    context: Context,
    ...request: Parameters<RiskApi[Name]>
  ) => ReturnType<RiskApi[Name]>;
};

export const handlers: RiskHandlers = {
  async valueAtRisk(context, { scenarios, history, level = DEFAULT_LEVELS.var, ...request }) {
    const portfolio = portfolioIn(context, request);
    const files = history?.files.map((file) => ({ name: file.name, bytes: bytesOf(file) })) ?? [];
    const { set, names, warnings } = await (scenarios
      ? fileScenarios(portfolio, bytesOf(scenarios.file), scenarios.options)
      : historicalScenarios(portfolio, files, history?.horizon, history?.options));
    const options = { ...request, level, overlap: history?.horizon };
    const report = await valueAtRisk(portfolio, set, options, spreadOn(context));
    return { ...report, warnings: [...warnings, ...report.warnings], scenarios: names };
  },

  async ladder(context, request) {
    const portfolio = portfolioIn(context, request);
    const { set, axes } = ladderScenarios(portfolio, request.axes);
    return { axes, ...(await revaluation(portfolio, set, request, spreadOn(context))) };
  },

  explain(context, request) {
    const records = [request.id, request.later].map((id) => context.store.records.get(id));
    const earlier = portfolioOf(records[0], request);
    const hasMethod = records[1].results.some(({ label }) => label === earlier.method);
    const later = portfolioOf(records[1], {
      ...request,
      label: hasMethod ? earlier.method : undefined,
    });
    const isOneCase = records.every(
      ({ experiment, tasks }) =>
        !experiment.trades && tasks.every((task) => task.case === tasks[0].case),
    );
    return explain(earlier, later, { ...request, isOneCase }, spreadOn(context));
  },

  exposure: (context, { level = DEFAULT_LEVELS.exposure, ...request }) =>
    exposure(portfolioIn(context, request), { ...request, level }, spreadOn(context)),
};
