import type { MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import type { SolvedMethod } from './registry.ts';

export type SolvedSettings = MethodSettings & { method: SolvedMethod };

/** What `auto` tries, quickest first. It takes the first that can price the problem. */
export function autoCandidates({ market, option }: Problem): SolvedSettings[] {
  const references: SolvedSettings[] = [{ method: 'exact' }, { method: 'quadrature' }];
  const sobol: SolvedSettings = { method: 'mc', sampler: 'sobol' };
  // On three assets a grid is neither quicker nor closer than the methods after it.
  const grid: SolvedSettings[] = market.spots.length <= 2 ? [{ method: 'fdm' }] : [];
  if (isNote(option)) return [...references, ...grid, { method: 'mc' }, { method: 'lsm' }];
  if (!option.exercise) return [...references, sobol];
  return [...references, ...grid, { method: 'sdbs' }, { method: 'fdm' }, { method: 'lsm' }];
}

/** `auto` answers with the best values that its method has, and says which method that is. */
export function asChosen(valuation: Valuation, chosen: SolvedMethod): Valuation {
  const { corrected, ...own } = valuation;
  return { ...own, ...corrected, chosen, settings: { method: chosen, ...valuation.settings } };
}
