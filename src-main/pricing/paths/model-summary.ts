import { mapGreeks, spotFactor, type Quantity } from '../../../src-shared/finance/measures.ts';
import { premiumBase } from '../../../src-shared/finance/premium.ts';
import type { Greeks, Valuation } from '../../../src-shared/finance/results.ts';
import { dot, range } from '../../math/vectors.ts';
import { greeksFromX, quoteRiskOf } from '../../models/model-risk.ts';
import { modelOf } from '../../models/model.ts';
import { fromReplicates, mean } from '../statistics.ts';
import { inverseCorrelation } from './gammas.ts';
import type { ModelSimulation } from './model-sampler.ts';
import type { Moments } from './moments.ts';
import { blankSums, type PathSums } from './path-sums.ts';
import { datesOf } from './payments.ts';

/** The extrapolation in the time step is taken to leave this share of its own size. */
const LEFT_OVER = 0.5;
/**
 * As a share of a measure's largest entry: what the smoothing of barriers, the bumps and the time
 * steps may leave in it, as measured against grids. Δ's steps are measured on each run instead.
 */
const ALLOWANCES: Partial<Record<Quantity, number>> = {
  price: 0,
  delta: 1e-3,
  gamma: 0.01,
  crossGamma: 0.01,
  theta: 0.01,
};
const OTHER_ALLOWANCE = 3e-3;
/** Paths are held in single precision. */
const SINGLE_ROUNDING = 3e-7;
const NO_INVERSE =
  'Paths give the correlation risk only where the correlation matrix is not singular.';

/** The sums in units of one path of each pass. */
function meansOf(sums: PathSums, values: number[]): PathSums {
  sums.all.set(values);
  const { counts, first, second, stepGaps, mixed, paid, byLogScale, byEscrow, byVol } = sums;
  const byPass = [
    [],
    [first, paid, ...byLogScale, ...byEscrow, ...byVol],
    [second],
    [mixed],
    [stepGaps],
  ];
  byPass.forEach((rows, pass) =>
    rows.forEach((row) => row.set(row.map((total) => total / (counts[pass] || 1)))),
  );
  return sums;
}

/** The motions' root moves by ½·δρ·ρ⁻¹ of itself. */
function correlationRiskOf(
  correlation: number[][],
): (mixed: Float64Array) => Greeks['correlationRisk'] {
  const n = correlation.length;
  const precision = inverseCorrelation(correlation);
  return (mixed) => {
    const half = (i: number, j: number): number => dot(precision![j], mixed.subarray(i * n)) / 2;
    return range(n).map((i) =>
      range(n).map((j) => (i === j ? 0 : precision ? half(i, j) + half(j, i) : null)),
    );
  };
}

export interface ModelSummary {
  valuation: Valuation & { stderr: Greeks };
  /** The means of what the payments tallied. */
  tally: number[];
}

/** The values with all of their errors, from the means of a `ModelSampler`'s replicates. */
export function summariseModel(
  { problem, localVols, depth }: Omit<ModelSimulation, 'seed' | 'plan' | 'kind' | 'sampler'>,
  groups: Moments[],
): ModelSummary {
  const { market, option } = problem;
  const model = modelOf(market, option.maturity, localVols);
  const dates = datesOf(problem, model);
  const all = range(market.spots.length);
  const quoteRisk = quoteRiskOf(market, option.maturity);
  const correlationRisk = correlationRiskOf(market.correlation);
  const means = groups.map((group) => meansOf(blankSums(model, dates, depth), group.means));

  const replicates = means.map((sums): Greeks => {
    const { price, first, second, stepGaps, byLogScale, byEscrow, byVol } = sums;
    // Richardson's step, for an error of the second order.
    const today = greeksFromX(model, {
      value: price[0] + stepGaps[0] / 3,
      first: all.map((i) => first[i] + stepGaps[1 + i] / 3),
      second: all.map((i) =>
        all.map((j) => (second[i * all.length + j] + second[j * all.length + i]) / 2),
      ),
    });
    if (depth === 'greeks') return today;
    const risk = quoteRisk({ ...dates, byLogDiscount: sums.paid, byLogScale, byEscrow, byVol });
    const stickyStrikeDelta = all.map(
      (i) => risk.stickyStrikeDelta[i]! - risk.delta[i]! + today.delta[i]!,
    );
    return {
      ...risk,
      ...today,
      stickyStrikeDelta,
      ...(depth === 'pairs' && { correlationRisk: correlationRisk(sums.mixed) }),
    };
  });
  const { stderr: sampled, ...values } = fromReplicates(replicates);

  const stepError = (place: number): number =>
    (LEFT_OVER * mean(means.map(({ stepGaps }) => stepGaps[place]))) / 3;
  const largest = new Map<Quantity, number>();
  mapGreeks(values, (value, entry) => {
    const size = Math.abs(value) * spotFactor(entry, market.spots);
    return largest.set(entry.quantity, Math.max(size, largest.get(entry.quantity) ?? 0)).size;
  });
  const size = premiumBase(problem).amount + Math.abs(values.price);
  const stderr = mapGreeks(sampled, (error, entry) => {
    const { quantity, assets } = entry;
    const allowance = (ALLOWANCES[quantity] ?? OTHER_ALLOWANCE) * largest.get(quantity)!;
    const steps =
      quantity === 'price' ? stepError(0) : quantity === 'delta' ? stepError(1 + assets[0]) : 0;
    return Math.hypot(
      error,
      Math.hypot(steps, allowance, SINGLE_ROUNDING * size) / spotFactor(entry, market.spots),
    );
  });
  const isSingular = values.correlationRisk?.flat().includes(null);
  return {
    valuation: {
      ...values,
      stderr,
      ...(isSingular && { missing: { correlationRisk: NO_INVERSE } }),
    },
    tally: Array.from(means[0].tally, (_, k) => mean(means.map(({ tally }) => tally[k]))),
  };
}
