import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { modelOf, type Model } from '../../models/model.ts';
import { ModelPaths, type PathOptions } from './model-paths.ts';
import { NotePayments } from './note-payments.ts';
import { OptionPayments } from './option-payments.ts';
import { datesOf, type PathDates, type Payments, type StopRule } from './payments.ts';

/** All that a thread needs to follow any contract under any model, as plain data. */
export interface PathSetup extends PathOptions {
  /** A unit problem. */
  problem: Problem;
  localVols?: Model['localVols'];
}

/** Joins a model and a contract: the contract states its dates, and the model fills in their levels. */
export class PathEngine extends ModelPaths {
  readonly problem: Problem;
  readonly dates: PathDates;

  constructor({ problem, localVols, ...options }: PathSetup) {
    const model = modelOf(problem.market, problem.option.maturity, localVols);
    const dates = datesOf(problem);
    super(model, dates.times, options);
    this.problem = problem;
    this.dates = dates;
  }

  payments(rule?: StopRule): Payments {
    const { model, dates, paths } = this;
    const { option } = this.problem;
    return isNote(option)
      ? new NotePayments(option, model, dates, paths, rule)
      : new OptionPayments(option, model, dates, paths, rule);
  }
}
