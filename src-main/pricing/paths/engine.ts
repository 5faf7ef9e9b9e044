import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { modelOf, type Model } from '../../models/model.ts';
import type { Sampler } from './chunks.ts';
import { pathLoops } from './loops.ts';
import { Motions } from './motions.ts';
import { NotePayments } from './note-payments.ts';
import { OptionPayments } from './option-payments.ts';
import { datesOf, type Levels, type PathDates, type Payments, type StopRule } from './payments.ts';
import { timeStepsOf, type TimeSteps } from './time-steps.ts';
import { stretchesOf, Walk, type Stretch } from './walk.ts';

/** All that a thread needs to follow any contract under any model, as plain data. */
export interface PathSetup {
  problem: Problem;
  localVols: Model['localVols'];
  sampler: Sampler;
  timeSteps?: number;
  /** Where an American option may be exercised, if not on the usual dates. */
  exerciseTimes?: number[];
}

/** Joins a model and a contract: the contract states its dates, and the model fills in their levels. */
export class PathEngine {
  readonly problem: Problem;
  readonly model: Model;
  readonly dates: PathDates;
  readonly steps: TimeSteps;
  readonly motions: Motions;
  readonly walk: Walk;
  private readonly stretchAt: (time: number) => Stretch;

  constructor(
    { problem, localVols, sampler, timeSteps, exerciseTimes }: PathSetup,
    mostPaths?: number,
  ) {
    const { market, option } = problem;
    this.problem = problem;
    this.model = modelOf(market, option.maturity, localVols);
    this.dates = datesOf(option, this.model, exerciseTimes);
    this.steps = timeStepsOf(this.model, this.dates.times, timeSteps);
    this.motions = new Motions(market.correlation, this.steps, sampler, mostPaths);
    this.stretchAt = stretchesOf(this.model, option.maturity);
    this.walk = this.walkOf();
  }

  /** Another walk on the same motions: with other steps, or that reports other times. */
  walkOf({ ends, dates = this.steps.dates }: { ends?: number[]; dates?: number[] } = {}): Walk {
    return new Walk(this.model, this.stretchAt, this.motions.job, {
      times: this.steps.times,
      dates,
      ends,
    });
  }

  /** The block whose first path is number `first` of a replicate. The next call overwrites it. */
  levels(seed: number, replicate: number, first: number): Levels {
    this.motions.draw(seed, replicate, first);
    pathLoops().walkPaths(this.walk.job);
    return this.walk.job.levels;
  }

  payments(rule?: StopRule): Payments {
    const {
      model,
      dates,
      problem: { option },
    } = this;
    const { paths } = this.motions.job;
    return isNote(option)
      ? new NotePayments(option, model, dates, paths, rule)
      : new OptionPayments(option, model, dates, paths, rule);
  }
}
