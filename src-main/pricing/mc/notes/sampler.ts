import type { RiskMeasure } from '../../../../src-shared/finance/measures.ts';
import type { Note, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { spanOf } from '../../paths/chunks.ts';
import { layoutOf } from '../../paths/layout.ts';
import type { Moments } from '../../paths/moments.ts';
import { CALLS } from '../../paths/outcomes.ts';
import { PathGreeks } from '../../paths/path-greeks.ts';
import { PathSource } from '../../paths/path-source.ts';
import { RunningMoments } from '../../paths/running-moments.ts';
import type { ChunkSampler } from '../../paths/threads.ts';
import type { McPlan } from '../plan.ts';
import { directionFor } from './direction.ts';
import { LinePayments } from './line-payments.ts';
import { Line } from './line.ts';
import { NoteSteps } from './steps.ts';

export interface NoteSimulation {
  kind: 'note';
  problem: FlatProblem<Note>;
  measures: readonly RiskMeasure[];
  plan: McPlan;
  seed: number;
}

export class NoteSampler implements ChunkSampler {
  private readonly simulation: NoteSimulation;
  private readonly source: PathSource;
  private readonly payments: LinePayments;
  private readonly values: Float64Array;
  private readonly mirrored: Float64Array;

  constructor(simulation: NoteSimulation) {
    const { problem, measures, plan } = simulation;
    const note = new NoteSteps(problem);
    const { times, scoreDate } = note;
    const options = plan.sampler === 'pseudo' ? { sobolDimensions: 0 } : {};
    const source = new PathSource(problem.market, times, options);
    const direction = directionFor(source.loadings, times, scoreDate);
    const layout = layoutOf(problem.market.spots.length, measures);
    const greeks = new PathGreeks(problem, source, { layout, scoreDate, direction });
    this.simulation = simulation;
    this.source = source;
    this.payments = new LinePayments(note, new Line(source, direction), greeks, layout.length);
    this.values = new Float64Array(layout.length + CALLS + problem.option.autocall.length);
    this.mirrored = new Float64Array(this.values.length);
  }

  sample(chunk: number): Moments {
    const { source, payments, values, mirrored } = this;
    const { plan, seed } = this.simulation;
    const { group, start, count } = spanOf(plan, chunk);
    const sums = new RunningMoments(values.length, false);
    source.seek(seed, group, start);
    for (let path = 0; path < count; path++) {
      source.next();
      payments.evaluate(values);
      if (plan.antithetic) {
        source.mirror();
        payments.evaluate(mirrored);
        for (let k = 0; k < values.length; k++) values[k] = 0.5 * (values[k] + mirrored[k]);
      }
      sums.add(values);
    }
    return sums.moments(count);
  }
}
