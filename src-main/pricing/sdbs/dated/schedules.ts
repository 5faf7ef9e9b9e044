import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Product } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { sum } from '../../../math/vectors.ts';
import type { Order } from '../../solver.ts';
import { AMERICAN_DATES } from './american.ts';
import { periodsOf } from './periods.ts';
import { datedPlan, type DatedPlan } from './plan.ts';

export type DatedOrder = Order<SdbsSettings, Product>;

export const isAmerican = ({ option }: FlatProblem): boolean =>
  !isNote(option) && option.exercise === 'american';

/** The schedules that are trained: a contract's own, or those that stand for an American. */
export function schedulesOf({
  problem,
  settings,
}: DatedOrder): { dates?: number; periods: number; plan: DatedPlan }[] {
  if (!isAmerican(problem)) {
    const periods = periodsOf(problem.option).length;
    return [{ periods, plan: datedPlan(problem, periods, settings) }];
  }
  const plan = datedPlan(problem, sum([...AMERICAN_DATES]), settings);
  return AMERICAN_DATES.map((dates) => {
    const epochs = Math.ceil((plan.epochs * dates) / sum([...AMERICAN_DATES]));
    return { dates, periods: dates, plan: { ...plan, epochs } };
  });
}
