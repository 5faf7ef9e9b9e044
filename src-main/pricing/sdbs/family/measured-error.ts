// A family's error needs no reference price: by Itô's formula, what a network misses in a market
// is the mean of its own residual along that market's paths. evaluation/correction.ts has more.
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { baseScenario, problemIn } from '../../../../src-shared/finance/scenario-check.ts';
import type { MeasuredError, Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { deriveSeed, Random } from '../../../math/random.ts';
import { Sobol } from '../../../math/sobol.ts';
import { dot, range } from '../../../math/vectors.ts';
import type { Evaluator } from '../evaluation/evaluator.ts';
import { lookAhead } from '../evaluation/look-ahead.ts';
import { meanOf } from '../evaluation/error-bars.ts';
import { alignedFrame, diffuse } from '../sampling.ts';
import { familyForm } from '../forms/released/family/form.ts';
import { MarketSampler } from './market-sampler.ts';
import { underlyingValue } from './underlying-value.ts';

export const MEASURED_SCENARIOS = 200;

/** Points for each scenario: about as many in all as the error bar at today's market takes. */
export function pointsEach(correctionSamples: number): number {
  return 2 ** Math.min(Math.max(Math.round(Math.log2(correctionSamples / 128)), 5), 11);
}

/**
 * What a model misses today in scenario number `index`, over the underlying's value. The scenarios
 * depend on `seed` alone, so all models of an ensemble meet the same ones.
 */
export function missIn(
  evaluator: Evaluator,
  parameters: Float64Array,
  family: { problem: FlatProblem<Option>; ranges: Ranges; seed: number; points: number },
  index: number,
): number {
  const { ranges, seed, points } = family;
  const sampler = new MarketSampler(family.problem.market, ranges);
  sampler.draw(new Random(seed, index));
  const { spots, vols, correlation } = sampler;
  const scenario = { ...baseScenario(family.problem), spots, vols, correlation };
  const problem = problemIn(family.problem, scenario) as FlatProblem<Option>;
  const {
    market: { rate },
    option,
  } = problem;
  const frame = alignedFrame(problem);
  const { horizons, weights, normals } = lookAhead(
    new Sobol(frame.directions + 1, deriveSeed(seed, index)),
    range(points).map(() => new Float64Array(frame.directions)),
    { left: option.maturity, rate, atMaturity: false },
  );
  const origin = new Float64Array(spots.length);
  const jets = evaluator.jets(familyForm(problem), parameters, frame, points, (p, x) => {
    diffuse(x, origin, frame, horizons[p], Math.sqrt(horizons[p]), normals[p]);
    return horizons[p];
  });
  const channels = frame.directions + 2;
  let total = 0;
  for (let p = 0; p < points; p++) {
    total += weights[p] * (jets[(p + 1) * channels - 1] - rate * jets[p * channels]);
  }
  return total / points / underlyingValue(option, spots);
}

/** `misses` is [model][scenario]. The family's price is the mean of its models. */
export function measuredError(misses: number[][]): MeasuredError {
  const mean = meanOf(misses);
  const scenarios = mean.length;
  return {
    scenarios,
    rms: Math.sqrt(dot(mean, mean) / scenarios),
    worst: Math.max(...mean.map(Math.abs)),
  };
}
