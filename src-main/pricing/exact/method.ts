import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { isBasket, type Contract } from '../contract.ts';
import { evaluate, type Formula } from '../formulas/evaluate.ts';
import { formulaMethod } from '../formulas/formula.ts';
import type { RunContext, Solver } from '../solver.ts';
import { rankedRainbow, stulz } from './rainbow.ts';
import {
  decidedBasket,
  geometricBasket,
  geometricVariance,
  legGroups,
  twoLegBasket,
} from './weighted.ts';

function closedForm(contract: Contract): Formula | string {
  const { market, option } = contract;
  if (isBasket(contract)) {
    return (
      decidedBasket(contract) ??
      twoLegBasket(contract) ??
      'This basket has no closed form. Use quadrature as the reference.'
    );
  }
  if (option.type === 'geometric') return geometricBasket({ market, option });
  return (
    rankedRainbow(contract) ??
    (market.spots.length === 2
      ? stulz(contract)
      : `The closed form of a ${option.type} option covers two assets at most. Use quadrature as the reference.`)
  );
}

export const exact: Solver<unknown, Valuation> = formulaMethod(closedForm);

/** Whether no randomness reaches the choice to exercise, so that there is nothing to sample or diffuse. */
export function isRiskless(contract: Contract): boolean {
  const { market, option } = contract;
  if (isBasket(contract)) return legGroups(contract).length <= 1;
  if (option.type === 'geometric') return geometricVariance({ market, option }) === 0;
  return market.vols.every((vol) => vol === 0);
}

/** The limit that every numerical method tends to on a riskless contract, with all its risk. */
export async function risklessLimit(contract: Contract, context: RunContext): Promise<Valuation> {
  const formula = closedForm(contract);
  if (typeof formula === 'string') throw new Error(formula);
  return {
    ...(await evaluate(contract, formula, context, FLAT_MEASURES)),
    warnings: [
      'No volatility bears on the exercise, so this is the discounted payoff on the forwards.',
    ],
  };
}
