import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import {
  describeMeasuredError,
  fullRanges,
} from '../../../../src-shared/finance/scenario-ranges.ts';
import type { Order, Priced, Solver } from '../../solver.ts';
import { pointSeconds, updateSeconds } from '../cost.ts';
import { sdbs } from '../method.ts';
import type { Member } from '../member.ts';
import { planFor, shapeOf } from '../settings.ts';
import { MEASURED_SCENARIOS, measuredError, pointsEach } from './measured-error.ts';
import { buildPart, caseSamples, isChecked, type FamilyOrder, type FamilyPart } from './part.ts';

/** A measured error past this share of the underlying earns a warning. */
const POOR = 1e-3;

function familyOrder({
  problem,
  settings,
  measures,
  cases = [],
}: Order<SdbsSettings>): FamilyOrder {
  const plan = { ...planFor(problem, settings), ranges: fullRanges(settings.ranges ?? {}) };
  return { problem, cases, plan, withRisk: measures.length > 0 };
}

function coreSeconds(given: Order<SdbsSettings>): number {
  const order = familyOrder(given);
  const { problem, plan, cases } = order;
  const n = problem.market.spots.length;
  const sizes = shapeOf(problem, plan);
  const pairs = 'weights' in problem.option ? 2e-10 : 3e-9;
  const point = (channels: number): number =>
    pointSeconds(sizes, channels, plan.engine) +
    5e-7 +
    (1.5e-8 * sizes[0] + pairs * n * n) * channels;
  const step = plan.batch * point(problem.option.type === 'geometric' ? 3 : n + 2);
  const checks = 3 * (plan.correctionSamples + cases.length * caseSamples(order));
  const measuring = MEASURED_SCENARIOS * pointsEach(plan.correctionSamples);
  const after = isChecked(plan) ? (checks + measuring) * point(n + 2) : 0;
  return plan.models * (plan.epochs * (step + updateSeconds(sizes, plan.optimizer)) + after + 0.2);
}

function combine(order: Order<SdbsSettings>, parts: FamilyPart[]): Priced {
  const { plan, cases } = familyOrder(order);
  const error = isChecked(plan) ? measuredError(parts.map(({ misses }) => misses)) : undefined;
  const poor =
    error && error.worst > POOR
      ? [`The family is poorly trained. ${describeMeasuredError(error)}`]
      : [];
  const centre = sdbs.combine(
    order,
    parts.map(({ model }) => model),
  );
  const stated = (valuation: Valuation): Valuation => {
    const warnings = [...(valuation.warnings ?? []), ...poor];
    const { settings } = centre.valuation;
    return {
      ...valuation,
      settings,
      ...(error && { familyError: error }),
      ...(warnings.length > 0 && { warnings }),
    };
  };
  const valued = cases.map((problem, c) => {
    const models = parts.map((part): Member => ({ ...part.model, ...part.cases[c] }));
    return stated(sdbs.combine({ ...order, problem }, models).valuation);
  });
  return {
    valuation: stated(centre.valuation),
    network: centre.network && { ...centre.network, ranges: plan.ranges, ...(error && { error }) },
    ...(order.cases && { cases: valued }),
  };
}

/** The plain European solver, which hands over to a family when `ranges` is set. */
export const europeanSdbs: Solver<SdbsSettings, Member | FamilyPart> = {
  ...sdbs,
  refuse(order) {
    const { ranges, trainOnce, recipe, pdeWeight } = order.settings;
    if ((ranges ?? trainOnce) && recipe === 'paper') {
      const message = "needs the tuned recipe: the paper's learns one market alone";
      return { setting: ranges ? 'ranges' : 'trainOnce', message };
    }
    if (ranges && pdeWeight === 0) {
      return { setting: 'pdeWeight', message: 'must be above 0, or a family has no loss' };
    }
    return sdbs.refuse?.(order);
  },
  coreSeconds: (order) => (order.settings.ranges ? coreSeconds(order) : sdbs.coreSeconds(order)),
  runPart: (order, part, context) =>
    order.settings.ranges
      ? buildPart(familyOrder(order), part, context)
      : sdbs.runPart(order, part, context),
  combine: (order, parts) =>
    order.settings.ranges
      ? combine(order, parts as FamilyPart[])
      : sdbs.combine(order, parts as Member[]),
};
