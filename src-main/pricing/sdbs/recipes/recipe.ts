import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import type { Loss } from '../../../network/training/loss.ts';
import type { Form } from '../forms/form.ts';

/** Settings with every default filled in. */
export type TrainingPlan = Required<
  Omit<SdbsSettings, 'method' | 'label' | 'ranges' | 'trainOnce' | 'tolerance'>
> & {
  ranges?: Ranges;
};

/** A way to train a European network: its form, its loss, and the settings that suit them. */
export interface Recipe {
  defaults(
    problem: FlatProblem<Option>,
    settings: SdbsSettings,
  ): Pick<TrainingPlan, 'epochs' | 'hidden' | 'batch' | 'optimizer' | 'decay' | 'keep'> & {
    /** The starting rate, when the optimiser is SOAP. */
    soapRate: number;
  };
  estimateSteps(epochs: number): number;
  /** The settings that it has no use for. */
  idle(plan: TrainingPlan): (keyof TrainingPlan)[];
  /** Why it could learn nothing with these settings, if so. */
  fault?(plan: TrainingPlan): string | undefined;
  /** Multiplies the last layer's starting weights. */
  outputScale: number;
  formName(problem: FlatProblem<Option>, plan: TrainingPlan): Form['name'];
  loss(problem: FlatProblem<Option>, form: Form, plan: TrainingPlan, seed: number): Loss;
  /** The points at which an epoch runs the network. */
  pointsAnEpoch(
    plan: Pick<TrainingPlan, 'batch' | 'timeSteps' | 'lossOn' | 'terminalPoints'>,
  ): number;
  /** Seconds of one core to make a point's inputs, which hold so many numbers. */
  inputSeconds(numbers: number): number;
  /** The points that one sample of the correction takes. */
  correctionPoints: number;
  /** About the corrected price's standard error at the defaults, as a share of the price. */
  usualError: number;
}
