import type { Frame, Jet } from '../../../../../network/jets.ts';

/** What an exercise form needs to know of an option's underlying, at one point. */
export interface OptionLevel {
  /** Its discounted forward to maturity, and the rate at which that gathers variance. */
  readonly forward: Jet;
  readonly varianceRate: Jet;
  /** Its level now, and the gross amount of money that makes it up. */
  readonly level: Jet;
  readonly gross: Jet;
  /** `left` is the time to the period's end, and `life` that to maturity. Also writes its inputs. */
  visit(left: number, life: number, x: Float64Array): void;
}

export interface OptionLevels {
  inputCount: number;
  /** `inputs` holds `inputCount` jets, side by side. */
  inFrame(frame: Frame, inputs: Float64Array, nextLength: number, lifeAfter: number): OptionLevel;
}
