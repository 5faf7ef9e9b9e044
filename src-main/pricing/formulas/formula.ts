import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import type { Option, Problem } from '../../../src-shared/finance/problem.ts';
import { OPTIONS } from '../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { contractOf, forAllAssets, type Contract } from '../contract.ts';
import type { Priced, Solver } from '../solver.ts';
import { evaluate, type Approximation, type Formula } from './evaluate.ts';

/** What the methods that run in one piece have in common. */
export const singlePart = {
  threaded: false,
  partCount: (): number => 1,
  combine: ({ problem }: { problem: Problem<Option> }, [valuation]: Valuation[]): Priced => ({
    valuation: forAllAssets(problem, valuation),
  }),
};

/** A formula is evaluated twice for each asset. `power` says how its own cost grows with them. */
export function formulaSeconds({ market }: Contract, power = 1): number {
  return 1e-3 + 5e-7 * market.spots.length ** (1 + power);
}

/** A method from a function that gives a contract's formula, or the reason why it has none. */
export function formulaMethod(
  formulaFor: (contract: Contract) => Formula | Approximation | string,
  power = 1,
): Solver<unknown, Valuation> {
  return {
    ...singlePart,
    handles: { models: ['flat'], products: OPTIONS, events: [], measures: FLAT_MEASURES },
    unsupported({ problem }): string | undefined {
      const formula = formulaFor(contractOf(problem));
      return typeof formula === 'string' ? formula : undefined;
    },
    coreSeconds: ({ problem }) => formulaSeconds(contractOf(problem), power),
    async runPart({ problem, measures }, _part, context): Promise<Valuation> {
      const contract = contractOf(problem);
      const formula = formulaFor(contract);
      if (typeof formula === 'string') throw new Error(formula);
      const valuation = await evaluate(contract, formula, context, measures);
      const warnings = 'warningsFor' in formula ? formula.warningsFor(valuation) : [];
      return warnings.length > 0 ? { ...valuation, warnings } : valuation;
    },
  };
}
