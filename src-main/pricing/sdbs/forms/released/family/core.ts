import { chain, type Jet } from '../../../../../network/jets.ts';
import type { Numbers } from '../../form.ts';

/** All that an undiscounted European price depends on. Rate, yields and time are folded in. */
export interface Terminal {
  /** ln of each asset's forward. */
  logForwards: Jet[];
  /** Each σᵢ√τ. */
  deviations: Jet[];
  correlation: number[][];
  strike: number;
}

/** The part of a family's form that knows the payoff: price = base + envelope · network(inputs). */
export interface Core {
  readonly base: Jet;
  readonly envelope: Jet;
  /** The squashed distance from the strike, in deviations. */
  readonly moneyness: Jet;
  /** The underlying's variance to maturity, in money, at the last point visited. */
  readonly variance: number;
  visit(terminal: Terminal, inputs: Numbers, at: number): void;
}

/** Added to a variance of log-returns, so that a riskless market divides by no zero. */
export const LEAST_VARIANCE = 1e-24;

export function exponential(out: Jet, jet: Jet): void {
  const value = Math.exp(jet[0]);
  chain(out, jet, value, value, value);
}

export function inverseRoot(out: Jet, jet: Jet): void {
  const inverse = 1 / jet[0];
  const value = Math.sqrt(inverse);
  chain(out, jet, value, -0.5 * value * inverse, 0.75 * value * inverse * inverse);
}

/** total += factor·a·b */
export function addProduct(total: Jet, factor: number, a: Jet, b: Jet): void {
  const last = total.length - 1;
  const a0 = factor * a[0];
  const b0 = factor * b[0];
  let cross = 0;
  for (let j = 1; j < last; j++) {
    cross += a[j] * b[j];
    total[j] += a0 * b[j] + b0 * a[j];
  }
  total[last] += a0 * b[last] + b0 * a[last] + factor * cross;
  total[0] += a0 * b[0];
}

export function clear(jet: Jet, value = 0): void {
  jet[0] = value;
  for (let c = 1; c < jet.length; c++) jet[c] = 0;
}

/** Writes the input gain·(jet − centre), and returns where the next one goes. */
export function putScaled(
  jet: Jet,
  gain: number,
  centre: number,
  inputs: Numbers,
  at: number,
): number {
  inputs[at] = gain * (jet[0] - centre);
  for (let c = 1; c < jet.length; c++) inputs[at + c] = gain * jet[c];
  return at + jet.length;
}

/** With more assets than this, the pairs are too many to be inputs. */
const MOST_WITH_PAIRS = 5;

export const pairCount = (assets: number): number =>
  assets <= MOST_WITH_PAIRS ? (assets * (assets - 1)) / 2 : 0;

/** Writes each pair's correlation as an input. No derivative is taken along them. */
export function putCorrelations(
  correlation: number[][],
  channels: number,
  inputs: Numbers,
  at: number,
): number {
  if (pairCount(correlation.length) === 0) return at;
  for (let i = 1; i < correlation.length; i++) {
    for (let k = 0; k < i; k++) {
      inputs[at++] = 2 * correlation[i][k] - 0.8;
      for (let c = 1; c < channels; c++) inputs[at++] = 0;
    }
  }
  return at;
}
