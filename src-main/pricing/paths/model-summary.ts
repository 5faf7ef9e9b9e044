import { premiumBase } from '../../../src-shared/finance/premium.ts';
import type { Corrected, Greeks, Valuation } from '../../../src-shared/finance/results.ts';
import { dot, range } from '../../math/vectors.ts';
import { greeksFromX, quoteRiskOf } from '../../models/model-risk.ts';
import { modelOf } from '../../models/model.ts';
import { fromReplicates, mean } from '../statistics.ts';
import { REPLICATES } from './chunks.ts';
import { inverseCorrelation } from './gammas.ts';
import { sampleCount } from './group-sums.ts';
import { allErrorsOf } from './model-errors.ts';
import type { ModelSimulation } from './model-sampler.ts';
import { merge, type Moments } from './moments.ts';
import { blankSums, type PathSums } from './path-sums.ts';
import { datesOf } from './payments.ts';

/** As a share of the contract's size. Past this, the error of the steps is itself a poor guess. */
const LARGE_BIAS = 1e-4;
const FEW_STEPS =
  'The local vol is too steep for these time steps, so the Greeks may be further off than their errors say. Set more timeSteps.';
const NO_INVERSE =
  'Paths give the correlation risk only where the correlation matrix is not singular.';

/** The sums in units of one path of each pass. */
function meansOf(sums: PathSums, values: number[]): PathSums {
  sums.all.set(values.slice(0, sums.all.length));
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
  precision: number[][] | undefined,
  mixed: Float64Array,
): Greeks['correlationRisk'] {
  const n = Math.sqrt(mixed.length);
  const half = (i: number, j: number): number => dot(precision![j], mixed.subarray(i * n)) / 2;
  return range(n).map((i) =>
    range(n).map((j) => (i === j ? 0 : precision ? half(i, j) + half(j, i) : null)),
  );
}

/** Replicates in twos, or in a short run in fours, as each costs a pass back through the fits. */
function pooled(groups: Moments[]): Moments[] {
  const size = groups.length < REPLICATES ? 1 : groups[0].count > 512 ? 2 : 4;
  return range(groups.length / size).map((k) =>
    structuredClone(groups.slice(size * k, size * (k + 1))).reduce((total, more) =>
      merge(total, more),
    ),
  );
}

export interface ModelSummary {
  valuation: Valuation & Corrected;
  /** The part of the price's error that more paths would not lessen. */
  bias: number;
  /** The means of what the payments tallied. */
  tally: number[];
}

/** The values with all of their errors, from the means of a `ModelSampler`'s replicates. */
export function summariseModel(
  { problem, localVols, depth }: Pick<ModelSimulation, 'problem' | 'localVols' | 'depth'>,
  groups: Moments[],
): ModelSummary {
  const { market, option } = problem;
  const model = modelOf(market, option.maturity, localVols);
  const dates = datesOf(problem);
  const all = range(market.spots.length);
  const read = (group: Moments): PathSums => meansOf(blankSums(model, dates, depth), group.means);
  const todayOf = ({ price, first, second, stepGaps }: PathSums): Greeks =>
    greeksFromX(model, {
      value: price[0] + stepGaps[0] / 3,
      first: all.map((i) => first[i] + stepGaps[1 + i] / 3),
      second: all.map((i) =>
        all.map((j) => (second[i * all.length + j] + second[j * all.length + i]) / 2),
      ),
    });
  const means = groups.map(read);
  let { stderr: sampled, ...values } = fromReplicates(means.map(todayOf));
  if (depth !== 'greeks') {
    const quoteRisk = quoteRiskOf(market, option.maturity);
    const precision = inverseCorrelation(market.correlation);
    const riskOf = (sums: PathSums): Greeks => {
      const today = todayOf(sums);
      const { delta, ...risk } = quoteRisk({ ...dates, ...sums, byLogDiscount: sums.paid });
      return {
        ...today,
        ...risk,
        stickyStrikeDelta: all.map((i) => risk.stickyStrikeDelta[i]! - delta[i]! + today.delta[i]!),
        ...(depth === 'pairs' && { correlationRisk: correlationRiskOf(precision, sums.mixed) }),
      };
    };
    const { stderr, ...risk } = fromReplicates(pooled(groups).map(read).map(riskOf));
    [values, sampled] = [
      { ...risk, ...values },
      { ...stderr, ...sampled },
    ];
  }

  const { stderr, bias } = allErrorsOf(
    problem,
    model,
    { ...values, stderr: sampled },
    means,
    sampleCount(groups),
  );
  const isSingular = values.correlationRisk?.flat().includes(null);
  return {
    valuation: {
      ...values,
      stderr,
      ...(bias > LARGE_BIAS * (premiumBase(problem).amount + Math.abs(values.price)) && {
        warnings: [FEW_STEPS],
      }),
      ...(isSingular && { missing: { correlationRisk: NO_INVERSE } }),
    },
    bias,
    tally: Array.from(means[0].tally, (_, k) => mean(means.map(({ tally }) => tally[k]))),
  };
}
