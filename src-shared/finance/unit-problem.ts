// Solvers see a problem without its fixings and notional: spots are performances, and the payoff
// is for a notional of 1. The chain rule then turns their answer into the contract's own.
import { marketInUnits } from './market.ts';
import { mapGreeks, spotFactor } from './measures.ts';
import type { Problem, Product } from './problem.ts';
import type { Bounds, Greeks, Valuation } from './results.ts';

export function performances({ fixings }: Product, spots: number[]): number[] {
  return fixings ? spots.map((spot, i) => spot / fixings[i]) : spots;
}

export function unitProblem<Given extends Problem>(problem: Given): Given {
  const { fixings, notional, ...option } = problem.option;
  if (!fixings && notional === undefined) return problem;
  const market = fixings ? marketInUnits(problem.market, fixings) : problem.market;
  if ('averaged' in option && option.averaged) {
    option.averaged = {
      ...option.averaged,
      means: performances(problem.option, option.averaged.means),
    };
  }
  return { market, option } as Given;
}

/** From a unit problem's Greeks to those by the real spots, for the notional. */
export function greeksForTerms({ fixings, notional = 1 }: Product, unit: Greeks): Greeks {
  return mapGreeks(
    unit,
    (value, entry) => (value * notional) / (fixings ? spotFactor(entry, fixings) : 1),
  );
}

/** Changes each set of Greeks in a valuation: its own, their errors, and the corrected ones. */
export function mapValuation<Values extends Valuation>(
  valuation: Values,
  change: (greeks: Greeks) => Greeks,
): Values {
  const { stderr, accuracy, spread, corrected } = valuation;
  return {
    ...valuation,
    ...change(valuation),
    ...(stderr && { stderr: change(stderr) }),
    ...(accuracy && { accuracy: change(accuracy) }),
    ...(spread && { spread: change(spread) }),
    ...(corrected && { corrected: { ...change(corrected), stderr: change(corrected.stderr) } }),
  };
}

export function valuationForTerms<Values extends Valuation>(
  product: Product,
  unit: Values,
): Values {
  const { notional = 1 } = product;
  const { bounds, earlyExercisePremium: premium } = unit;
  const scaled = (side: keyof Bounds): number | null =>
    bounds?.[side] == null ? null : bounds[side] * notional;
  return {
    ...mapValuation(unit, (greeks) => greeksForTerms(product, greeks)),
    ...(bounds && {
      bounds: {
        lower: scaled('lower'),
        lowerStderr: scaled('lowerStderr'),
        upper: scaled('upper'),
        upperStderr: scaled('upperStderr'),
      },
    }),
    ...(premium !== undefined && { earlyExercisePremium: premium * notional }),
  };
}
