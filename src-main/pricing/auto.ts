import type { MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import { modelKindOf } from '../../src-shared/finance/market.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { isWatchedDaily } from '../../src-shared/finance/products/note.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { isNearlySingular } from './fdm/coordinates.ts';
import type { SolvedMethod } from './registry.ts';

export type SolvedSettings = MethodSettings & { method: SolvedMethod };

/** Under a local vol a grid's axes cannot turn, so it blurs below this eigenvalue of the correlation. */
const LEAST_EIGENVALUE = 0.1;

/** Whether a grid is closer, for its time, than the sampled methods. */
function suitsGrid({ market, option }: Problem, hasChoice: boolean): boolean {
  const [assets, model] = [market.spots.length, modelKindOf(market)];
  if (assets === 1 || assets > 3) return assets === 1;
  // A daily watch makes a grid slow. On a plain note and a flat market, its closer price pays for that.
  if (isNote(option) && isWatchedDaily(option)) {
    return assets === 2 && model === 'flat' && !hasChoice && !option.paymentTimes;
  }
  if (model === 'flat') return assets === 2;
  if (model === 'local-vol' && isNearlySingular(market.correlation, LEAST_EIGENVALUE)) return false;
  return hasChoice || assets === 2;
}

/** What `auto` tries, in order. It takes the first that can price the problem. */
export function autoCandidates(problem: Problem): SolvedSettings[] {
  const { option } = problem;
  const hasChoice = !!(isNote(option) ? option.issuerCall : option.exercise);
  const first: SolvedSettings[] = [{ method: 'exact' }, { method: 'quadrature' }];
  if (suitsGrid(problem, hasChoice)) first.push({ method: 'fdm' });
  if (!hasChoice)
    return [...first, isNote(option) ? { method: 'mc' } : { method: 'mc', sampler: 'sobol' }];
  const grid: SolvedSettings[] = isNote(option) ? [] : [{ method: 'fdm' }];
  return [...first, { method: 'sdbs' }, ...grid, { method: 'lsm' }];
}

/** `auto` answers with the best values that its method has, and says which method that is. */
export function asChosen(valuation: Valuation, chosen: SolvedMethod): Valuation {
  const { corrected, ...own } = valuation;
  return { ...own, ...corrected, chosen, settings: { method: chosen, ...valuation.settings } };
}
