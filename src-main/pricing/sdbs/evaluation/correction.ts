// By Itô's formula, a network N with a continuous gradient misses the true price by
//
//     E[∫ e^(−rh) R(t + h, S) dh] + e^(−rτ) E[what it should be worth − N, at its period's end]
//
// where R is its residual in the pricing equation. Both are small, so a cheap sample of them is
// precise. A European option samples them a point at a time, and a contract with dates along paths.
import type { Activation } from '../../../../src-shared/experiment/method-settings.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import type { Estimate } from '../ensemble.ts';

/** Independent scramblings. Their scatter gives the standard errors. */
export const REPLICATES = 32;

export interface Sampling {
  paths: number;
  seed: number;
  withRisk: boolean;
  /** Under a local vol: about how many over the contract's life. */
  timeSteps?: number;
}

/** It goes in short blocks, so that its caller can report progress and be cancelled between them. */
export interface Correction {
  readonly blocks: number;
  /** The sums so far. */
  readonly state: Float64Array[];
  addBlock(number: number): void;
  /** `own` is what the network says at the start. */
  result(own: Greeks): Estimate;
}

/** All the blocks at once. */
export function corrected(own: Greeks, correction?: Correction): Estimate {
  if (!correction || !Number.isFinite(own.price)) return { own };
  for (let block = 0; block < correction.blocks; block++) correction.addBlock(block);
  return correction.result(own);
}

export function hasContinuousGradient(activation: Activation): boolean {
  return activation !== 'relu' && activation !== 'selu';
}
