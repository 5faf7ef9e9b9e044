import type { Preview } from '../../../src-shared/api/api.ts';
import { parseExperiment } from '../../../src-shared/experiment/experiment-schema.ts';
import {
  METHOD_NAMES,
  type MethodSettings,
} from '../../../src-shared/experiment/method-settings.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { planRun } from '../../jobs/plan-run.ts';
import { whyUnsupported } from '../../pricing/price.ts';
import { fitMethods } from '../fit-methods.ts';
import type { Handlers } from '../handlers.ts';
import { estimateSeconds, startExperiment } from '../planning.ts';

/** The reason for the first problem, when a method can price none of them. */
function reasonForAll(problems: Problem[], settings: MethodSettings): string | undefined {
  const why = (problem: Problem): string | undefined => whyUnsupported({ problem, settings });
  return problems.every(why) ? why(problems[0]) : undefined;
}

export const handlers: Handlers<'preview' | 'run' | 'resume'> = {
  preview({ threads }, request): Preview {
    const given = parseExperiment(request.experiment);
    const { experiment, replacements, origins } = fitMethods(given, request.leftOver ?? []);
    const { tasks, byMethod } = planRun(experiment, origins);
    const problems = [...new Set(tasks.map((task) => task.problem))];
    const unavailable: Preview['unavailable'] = {};
    for (const method of METHOD_NAMES) {
      const reason = reasonForAll(problems, { method });
      if (reason) unavailable[method] = reason;
    }
    return {
      tasks: tasks.length,
      seconds: estimateSeconds(tasks, threads),
      methods: given.methods.map((settings, i) => ({
        seconds: estimateSeconds(byMethod[origins.indexOf(i)] ?? [], threads),
        ...(replacements[i]
          ? { replaced: replacements[i] }
          : { unsupported: reasonForAll(problems, settings) }),
      })),
      unavailable,
      ...(replacements.some(Boolean) && { fitted: experiment }),
    };
  },

  run(context, request) {
    const experiment = parseExperiment(request.experiment);
    return startExperiment(context, experiment, planRun(experiment).tasks);
  },

  async resume({ store, queue, placement }, { id }) {
    if (store.history.summary(id).status === 'done') return;
    await queue.start(await placement.executor(), () => store.history.summary(id).id);
  },
};
