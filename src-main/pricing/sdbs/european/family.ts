import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { fullRanges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { deriveSeed, Random } from '../../../math/random.ts';
import { Sobol } from '../../../math/sobol.ts';
import { range } from '../../../math/vectors.ts';
import { corrected } from '../evaluation/correction.ts';
import { withEvaluator } from '../evaluation/evaluator.ts';
import { MarketSampler } from '../family/market-sampler.ts';
import type { Family } from '../family/measuring.ts';
import { underlyingValue } from '../family/underlying-value.ts';
import { formFor } from '../forms/choose.ts';
import { alignedFrame, diffuse } from '../sampling.ts';
import { formName, planFor, shapeOf, type TrainingPlan } from '../settings.ts';
import { EuropeanCorrection } from './correction.ts';
import { lookAhead } from './look-ahead.ts';
import { isChecked } from './member.ts';
import { jetsOf, ownGreeks, type EuropeanNetwork } from './network.ts';

/**
 * The scenarios take about as many points in all as the error bar at today's market. The cases
 * share the samples of four error bars, down to a least number each.
 */
export function checksOf(
  plan: TrainingPlan,
  cases: number,
): { scenarios: number; scenarioPoints: number; casePaths: number } {
  const paths = isChecked(plan) ? plan.correctionSamples : 0;
  return {
    scenarios: paths > 0 ? 200 : 0,
    scenarioPoints: 2 ** Math.min(Math.max(Math.round(Math.log2(paths / 128)), 5), 11),
    casePaths: Math.min(paths, Math.max((4 * paths) / Math.max(cases, 1), 2 ** 13)),
  };
}

/** The correction of the price alone, with no error bar. */
function missOf(network: EuropeanNetwork, points: number, seed: number): number {
  const { market, option } = network.problem;
  const frame = alignedFrame(network.problem);
  const { horizons, weights, normals } = lookAhead(
    new Sobol(frame.directions + 1, seed),
    range(points).map(() => new Float64Array(frame.directions)),
    { left: option.maturity, rate: market.rate, atMaturity: false },
  );
  const origin = new Float64Array(market.spots.length);
  const jets = jetsOf(network, frame, points, (p, x) => {
    diffuse(x, origin, frame, horizons[p], Math.sqrt(horizons[p]), normals[p]);
    return horizons[p];
  });
  const channels = frame.directions + 2;
  let total = 0;
  for (let p = 0; p < points; p++) {
    total += weights[p] * (jets[(p + 1) * channels - 1] - market.rate * jets[p * channels]);
  }
  return total / points / underlyingValue(option, market.spots);
}

export const europeanFamily: Family<Option> = {
  poor: 1e-3,
  checks({ problem: centre, settings, measures, cases = [] }, member, index, context) {
    const plan = planFor(centre, settings);
    const { scenarios, scenarioPoints, casePaths: paths } = checksOf(plan, cases.length);
    const shape = { sizes: shapeOf(centre, plan), activation: plan.activation };
    const weights = Float64Array.from(member.numbers);
    const markets = new MarketSampler(centre.market, plan.ranges ?? fullRanges({}));
    const inProblem = <Result>(
      problem: FlatProblem<Option>,
      use: (network: EuropeanNetwork) => Result,
    ): Result => {
      const form = formFor(problem, formName(centre, plan));
      return withEvaluator(
        shape,
        (evaluator) => use({ problem, form, weights, evaluator }),
        context.threads,
      );
    };
    return {
      scenarios,
      missIn(scenario) {
        const seed = deriveSeed(context.seed, 0, 1);
        markets.draw(new Random(seed, scenario));
        const { spots, vols, correlation } = markets;
        const market = { ...centre.market, spots, vols, correlation };
        return inProblem({ ...centre, market }, (network) =>
          missOf(network, scenarioPoints, deriveSeed(seed, scenario)),
        );
      },
      estimateIn: (c) =>
        inProblem(cases[c], (network) => {
          const today = { spots: cases[c].market.spots, time: 0 };
          const withRisk = measures.length > 0;
          const sampling = { paths, seed: deriveSeed(context.seed, index, 2, c), withRisk };
          const correction =
            paths > 0 ? new EuropeanCorrection(network, today, sampling) : undefined;
          return corrected(ownGreeks(network, today, withRisk), correction);
        }),
    };
  },
};
