import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { Market } from '../../../../src-shared/finance/market.ts';
import type {
  FlatProblem,
  Option,
  Problem,
  Product,
} from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { sum } from '../../../math/vectors.ts';
import type { Order } from '../../solver.ts';
import { suitsTieForm } from '../forms/dated-tie.ts';
import { planFor, type TrainingPlan } from '../settings.ts';
import { AMERICAN_DATES } from './american.ts';
import { subjectOf, type Subject } from './model/stand-in.ts';
import { periodsOf } from './periods.ts';
import { datedPlan, type DatedPlan } from './plan.ts';

export type DatedOrder = Order<SdbsSettings, Product, Market>;

export const isAmerican = ({ option }: Problem): boolean =>
  !isNote(option) && option.exercise === 'american';

export interface Schedule {
  subject: Subject;
  periods: number;
  /** With the paper's recipe, it is that of a European option. */
  plan: DatedPlan | TrainingPlan;
}

/** The schedules that are trained: a contract's own, or those that stand for an American. */
export function schedulesOf({
  problem,
  settings,
}: Pick<DatedOrder, 'problem' | 'settings'>): Schedule[] {
  const own = subjectOf(problem);
  if (settings.recipe === 'paper') {
    const plan = planFor(own.problem as FlatProblem<Option>, settings);
    const form = plan.standardize ? 'model-standardized' : 'model-raw';
    return [{ subject: { ...own, form }, periods: 1, plan }];
  }
  if (!settings.ranges && suitsTieForm(own.problem)) own.form = 'dated-tie';
  const subjects = isAmerican(problem) ? AMERICAN_DATES.map((dates) => ({ ...own, dates })) : [own];
  const counts = subjects.map((subject) => periodsOf(subject).length);
  const plan = datedPlan(own, sum(counts), settings);
  return subjects.map((subject, k) => ({
    subject: { ...subject, ranges: plan.ranges },
    periods: counts[k],
    plan: { ...plan, epochs: Math.ceil((plan.epochs * counts[k]) / sum(counts)) },
  }));
}
