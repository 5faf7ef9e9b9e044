import { sum } from '../../../math/vectors.ts';
import { pointSeconds, updateSeconds } from '../cost.ts';
import { checksOf } from './family.ts';
import { architectureOf } from './plan.ts';
import { schedulesOf, type DatedOrder } from './schedules.ts';

/** Much of this work runs on one thread while the others wait, which counts against them too. */
const SERIAL = 1.8;
/** How many times longer a point's inputs take under a model. */
const LOCAL_VOLS = 2;

export function coreSeconds(order: DatedOrder): number {
  const { problem, measures, cases = [] } = order;
  const channels = problem.option.type === 'geometric' ? 3 : problem.market.spots.length + 2;
  const costs = schedulesOf(order).map(({ subject, periods, plan }) => {
    const { sizes } = architectureOf(subject, plan);
    const network = (count: number): number => pointSeconds(sizes, count, plan.engine);
    const inputs = (count: number): number =>
      (subject.model ? LOCAL_VOLS : 1) * (8e-7 + 1.2e-8 * sizes[0] * count);
    const point = 1.5 * network(channels + 2) + (inputs(channels) + 3 * inputs(2)) / 3;
    const leg =
      (measures.length > 0 ? 2.5 : 1) * (network(channels) + inputs(channels)) +
      2 * (network(2) + inputs(2));
    const points = 'recipe' in plan ? (plan.batch * plan.timeSteps) / 3 : plan.batch;
    const step = points * point + updateSeconds(sizes, plan.optimizer) + 1e-4;
    const { scenarios, scenarioPaths, casePaths } = checksOf(plan, cases.length);
    const checks = plan.ranges ? scenarios * scenarioPaths + cases.length * casePaths : 0;
    const paths = plan.correctionSamples + checks;
    return plan.models * (plan.epochs * step + periods * (paths * leg + 0.03));
  });
  return SERIAL * sum(costs) + 0.3;
}
