import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { problemOf, type StoredNetwork } from '../../src-shared/finance/network.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { withoutNaN } from '../pricing/guards/finite.ts';
import { APP_VERSION } from '../jobs/version.ts';
import type { NewExperiment } from '../store/records.ts';

/** A weights file as an experiment of one task, whose result is what the network says today. */
export function experimentFor(
  network: StoredNetwork,
  today: Greeks,
  fileName: string,
): NewExperiment {
  const { price, delta, gamma, theta } = today;
  const experiment = parseExperiment({
    name: `Weights from ${fileName}`.slice(0, LIMITS.labelLength),
    ...problemOf(network),
    methods: [
      {
        method: 'sdbs',
        recipe: /raw|standardized/.test(network.form) ? 'paper' : 'tuned',
        ...(network.form.endsWith('standardized') && { standardize: true }),
        ...(network.ranges && { ranges: network.ranges }),
        hidden: network.sizes.slice(1, -1),
        activation: network.activation,
        models: network.models.length,
      },
    ],
  });
  const warnings = ['These weights were imported, so their training is not on record.'];
  const valuation = withoutNaN({
    price,
    delta,
    gamma,
    theta,
    warnings,
    familyError: network.error,
  });
  return {
    experiment,
    status: 'done',
    appVersion: APP_VERSION,
    tags: ['imported'],
    tasks: planTasks(experiment),
    outcomes: [{ status: 'done', valuation, network }],
  };
}
