import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import { OPTIONS } from '../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { contractOf, deviations, type Contract } from '../contract.ts';
import { rankedRainbow } from '../exact/rainbow.ts';
import { decidedBasket, geometricBasket } from '../exact/weighted.ts';
import { evaluate, type Formula } from '../formulas/evaluate.ts';
import { formulaSeconds, singlePart } from '../formulas/formula.ts';
import { roundingErrors } from '../greeks-vector.ts';
import type { RunContext, Solver } from '../solver.ts';
import { basketSeconds, priceBasket } from './basket.ts';
import { LARGEST_DEVIATION } from './integrand.ts';
import { priceRainbow, rainbowSeconds } from './rainbow/price.ts';

/** With more assets than this, the cross gammas cost about as much as all the rest. */
const MANY_PAIRS = 20;

interface Integration {
  seconds(): number;
  run(withRisk: boolean, context: RunContext): Promise<Valuation>;
}

/** A formula, where nothing is left to integrate. */
function approachTo(contract: Contract): Formula | Integration {
  const { market, option } = contract;
  switch (option.type) {
    case 'geometric':
      return geometricBasket({ market, option });
    case 'basket':
      return (
        decidedBasket({ market, option }) ?? {
          seconds: () => basketSeconds({ market, option }),
          run: (withRisk, context) => priceBasket({ market, option }, withRisk, context),
        }
      );
    case 'best-of':
    case 'worst-of':
      return (
        rankedRainbow(contract) ?? {
          seconds: () => rainbowSeconds(contract),
          run: (withRisk, context) => priceRainbow(contract, withRisk, context),
        }
      );
  }
}

/** The reference for every European option. */
export const quadrature: Solver<unknown, Valuation> = {
  ...singlePart,
  handles: { models: ['flat'], products: OPTIONS, events: [], measures: FLAT_MEASURES },

  unsupported({ problem }) {
    const contract = contractOf(problem);
    return Math.max(...deviations(contract)) > LARGEST_DEVIATION
      ? `Quadrature needs each vol × √maturity to be ${LARGEST_DEVIATION} or less.`
      : undefined;
  },

  coreSeconds({ problem, measures }) {
    const contract = contractOf(problem);
    const approach = approachTo(contract);
    const isWide = measures.length > 0 && contract.market.spots.length > MANY_PAIRS;
    return (
      formulaSeconds(contract) + ('run' in approach ? (isWide ? 2 : 1) * approach.seconds() : 0)
    );
  },

  async runPart({ problem, measures }, _part, context) {
    const contract = contractOf(problem);
    const approach = approachTo(contract);
    if ('run' in approach) return approach.run(measures.length > 0, context);
    const valuation = await evaluate(contract, approach, context, measures);
    return { ...valuation, accuracy: roundingErrors(valuation) };
  },
};
