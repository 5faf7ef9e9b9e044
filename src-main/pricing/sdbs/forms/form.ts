import type { Frame, Jet } from '../../../network/jets.ts';

export type Numbers = Float32Array | Float64Array;

/**
 * What surrounds a network: price = base + envelope · network(inputs).
 *
 * Stored weights mean nothing without their form, so a released form and its constants never
 * change. A better one takes a new name.
 */
export interface PricingForm {
  readonly inputCount: number;
  /** Whether `x` ends with a note's state: its missed coupons, and 1 if it is knocked in. */
  readonly hasState?: boolean;
  inFrame(frame: Frame): PricingJets;
}

export const STATE_COORDINATES = 2;

export interface PricingJets {
  // These two are of the last point visited. A direct form leaves them constant.
  readonly base: Jet;
  readonly envelope: Jet;
  /** Takes x = ln(S / today's S), and writes the jets [input][channel] from `inputs[at]` on. */
  visit(time: number, x: Float64Array, inputs: Numbers, at: number): void;
}

/** The form of a European option. */
export interface Form extends PricingForm {
  readonly name: 'raw' | 'standardized' | 'tuned' | 'extreme' | 'family' | 'rainbow-family';
  /** Whether the price equals the payoff at maturity, whatever the weights. */
  readonly meetsPayoff: boolean;
  inFrame(frame: Frame): FormJets;
}

export interface FormJets extends PricingJets {
  /** The normal volatility of the underlying, in money per √year. */
  readonly normalVol: number;
  /** The squashed distance from the strike, in deviations. It is positive in the money. */
  readonly moneyness: Jet;
  /** The same inputs as factored jets, where the form has them. See `Batch`. */
  readonly factored?: { loadings: Float32Array; visit: PricingJets['visit'] };
}

/** Copies a jet to `inputs[at]`, and returns where the next one goes. */
export function putJet(jet: Jet, inputs: Numbers, at: number): number {
  for (let c = 0; c < jet.length; c++) inputs[at + c] = jet[c];
  return at + jet.length;
}

/**
 * Writes a batch's row for `weight` times the residual (G − rate)(base + envelope · network) at the
 * last point visited: by the product rule, what multiplies each channel of the network, and the rest.
 */
export function putResidual(
  { base, envelope }: PricingJets,
  rate: number,
  weight: number,
  rows: Numbers,
  point: number,
): void {
  const last = base.length - 1;
  const row = point * (base.length + 2);
  rows[row] = weight * (envelope[last] - rate * envelope[0]);
  for (let j = 1; j < last; j++) rows[row + j] = weight * envelope[j];
  rows[row + last] = weight * envelope[0];
  rows[row + last + 1] = weight * (base[last] - rate * base[0]);
}
