import { averagingOf } from '../../../src-shared/finance/products/option.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import { fastExp } from '../../math/fast-exp.ts';
import { dot, scale, sum, transpose } from '../../math/vectors.ts';
import { timeValue } from '../../models/black.ts';
import { legLawOf } from '../../models/lognormal-law.ts';
import { hasSkew, type Model } from '../../models/model.ts';
import type { Span } from './payments.ts';

/** Summed over some paths: a like option's discounted payoff less its mean, from x as [date][asset][path]. */
export type PathControl = (logs: Float32Array, span: Span) => number;

/**
 * The option on the geometric mean of all that a long basket averages, with the same forward
 * (Kemna and Vorst 1990). It needs lognormal assets, and helps no other payoff.
 */
export function geometricControl(
  option: Product,
  model: Model,
  paths: number,
): PathControl | undefined {
  if (
    option.type !== 'basket' ||
    !option.averaging ||
    hasSkew(model) ||
    option.weights.some((it) => it < 0)
  )
    return undefined;
  const { times, weight, known } = averagingOf(option, model.assets.length);
  const amounts = model.assets.map(({ scale }, i) =>
    times.map((time) => option.weights[i] * weight * scale(time)),
  );
  const forward = sum(amounts.flat());
  const legs = amounts.map((own, asset) => ({ asset, weights: scale(own, 1 / forward) }));
  const { means, covariance } = legLawOf(model, times, legs);
  const variance = sum(covariance.flat());
  const fixed = model.assets.map(({ escrow }, i) => known[i] + weight * sum(times.map(escrow)));
  const strike = option.strike - dot(option.weights, fixed);
  if (!(strike > 0 && variance > 1e-12)) return undefined;

  const sign = option.right === 'call' ? 1 : -1;
  const discount = model.discount(option.paymentTimes?.[0] ?? option.maturity);
  const optionality =
    Math.sqrt(forward * strike) * timeValue(Math.log(strike / forward), Math.sqrt(variance));
  const mean = Math.max(sign * (forward - strike), 0) + optionality;
  const shares = Float64Array.from(transpose(legs.map(({ weights }) => weights)).flat());
  const origin = Math.log(forward) - sum(means) - variance / 2;
  const levels = new Float64Array(paths);
  return (logs, [from, to]) => {
    levels.fill(origin);
    for (let k = 0; k < shares.length; k++) {
      for (let p = from; p < to; p++) levels[p] += shares[k] * logs[k * paths + p];
    }
    let total = 0;
    for (let p = from; p < to; p++)
      total += Math.max(sign * (fastExp(levels[p]) - strike), 0) - mean;
    return discount * total;
  };
}
