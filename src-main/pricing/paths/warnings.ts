import { deviations, isBasket, type Contract } from '../contract.ts';
import { geometricVariance } from '../exact/weighted.ts';

/** A standard error that rests on fewer paths than this is itself unreliable. */
const FEW_PATHS = 30;

/** The largest variance of a log price that the payoff grows with. It is 0 for a bounded payoff. */
function tailVariance(contract: Contract): number {
  const { market, option } = contract;
  const call = option.right === 'call';
  const variances = deviations(contract).map((deviation) => deviation ** 2);
  if (isBasket(contract)) {
    return Math.max(0, ...variances.filter((_, i) => contract.option.weights[i] > 0 === call));
  }
  if (!call) return 0;
  if (option.type === 'geometric') return geometricVariance({ market, option }) * option.maturity;
  return option.type === 'best-of' ? Math.max(...variances) : Math.min(...variances);
}

/** Why an option's standard errors cannot be trusted, if they cannot. */
export function samplingWarnings(contract: Contract, paths: number, exercised: number): string[] {
  const warnings: string[] = [];
  if (exercised < FEW_PATHS) {
    warnings.push(
      `Only ${exercised} of ${paths} paths ended in the money, so the values and their standard errors are unreliable.`,
    );
  }
  // The mean of N lognormal samples has a skewness near exp(1.5·variance) / √N.
  if (Math.exp(3 * tailVariance(contract)) > paths) {
    warnings.push(
      'At this vol and maturity rare paths carry much of the value, so the standard errors may be too small.',
    );
  }
  return warnings;
}
