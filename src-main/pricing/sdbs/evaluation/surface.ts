import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Architecture } from '../../../network/engines/engine.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Form } from '../forms/form.ts';
import { Evaluator, type Locate } from './evaluator.ts';

export type { Locate };

/** A European network in its form: the price as a function of time and spots. */
export class Surface {
  readonly problem: FlatProblem<Option>;
  readonly form: Form;
  private readonly evaluator: Evaluator;

  constructor(
    problem: FlatProblem<Option>,
    form: Form,
    architecture: Architecture,
    threads: number,
  ) {
    this.problem = problem;
    this.form = form;
    this.evaluator = new Evaluator(architecture, threads);
  }

  jets(parameters: Float64Array, frame: Frame, count: number, locate: Locate): Float64Array {
    return this.evaluator.jets(this.form, parameters, frame, count, locate);
  }

  dispose(): void {
    this.evaluator.dispose();
  }
}
