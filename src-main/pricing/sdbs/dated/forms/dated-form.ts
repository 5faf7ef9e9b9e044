import { UNSET } from '../../../../math/unset.ts';
import type { Frame } from '../../../../network/jets.ts';
import { newJet, setTimeJet, type Jet } from '../../../../network/jets.ts';
import type { PricingForm, PricingJets } from '../../forms/form.ts';
import type { Period } from '../periods.ts';

/** The forms of a contract's periods. They share their inputs, so one's weights can start the next. */
export interface DatedForms {
  readonly inputCount: number;
  /** The numbers that a period stores beside its weights. */
  readonly boundaryCount: number;
  /** The amount of money in which errors are measured. */
  readonly unit: number;
  /** `boundary` is read at each visit, so it may be filled in later. */
  formOf(period: Period, boundary: Float64Array): PeriodForm;
  /** If set, training keeps this share of its points at each level of the underlying, and weighs them more. */
  shareKept?(level: number, period: Period): number;
}

export interface PeriodForm extends PricingForm {
  /** The same in ln(S / today's S) and in the money of its time, where its own terms are others. */
  readonly quoted?: PeriodForm;
  inFrame(frame: Frame): PeriodJets;
}

export interface PeriodJets extends PricingJets {
  /** How much an error at the last point visited matters, from 0 to 1. */
  readonly importance: number;
}

/** The jets of a form's inputs, side by side as the network takes them. `constants` come last. */
export function inputJets(
  count: number,
  constants: number[],
  frame: Frame,
): { all: Float64Array; each: Jet[] } {
  const channels = frame.directions + 2;
  const all = new Float64Array((count + constants.length) * channels);
  constants.forEach((value, k) => (all[(count + k) * channels] = value));
  const each = Array.from({ length: count }, (_, k) =>
    all.subarray(k * channels, (k + 1) * channels),
  );
  return { all, each };
}

/** The time left in a period. A little is added, so that smoothed kinks and jumps stay smooth. */
export class TimeLeft {
  /** In years, and with the margin. */
  years = UNSET;
  /** √(years / the period's length). */
  readonly root: Jet;
  private readonly length: number;
  private readonly end: number;
  private readonly clock: number;

  constructor({ start, end }: Period, margin: number, frame: Frame) {
    this.length = end - start;
    this.end = end + margin * this.length;
    this.clock = frame.clock;
    this.root = newJet(frame);
  }

  /** Also writes the network's input of time. */
  visit(time: number, input: Jet): void {
    const years = (this.years = this.end - time);
    const root = Math.sqrt(years / this.length);
    const rate = (-0.5 * this.clock * root) / years;
    setTimeJet(this.root, root, rate);
    setTimeJet(input, 2 * root - 1, 2 * rate);
  }
}

export function scaleJet(out: Jet, factor: number, jet: Jet, shift = 0): void {
  for (let c = 0; c < out.length; c++) out[c] = factor * jet[c];
  out[0] += shift;
}
