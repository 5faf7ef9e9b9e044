import type { Option, Product } from '../../src-shared/finance/problem.ts';
import { formatPercent } from '../../src-shared/input/numbers.ts';
import { assetName, compact } from './format.ts';

export const CONTRACT_NAMES: Record<Product['type'], string> = {
  exchange: 'Exchange',
  basket: 'Basket/spread',
  geometric: 'Geometric',
  'best-of': 'Best-of',
  'worst-of': 'Worst-of',
  autocallable: 'Autocallable',
};

const MOST_TERMS = 4;

function shortened(terms: string[]): string[] {
  return terms.length > MOST_TERMS ? [...terms.slice(0, 2), '…', ...terms.slice(-1)] : terms;
}

function sum(terms: string[]): string {
  return terms.join(' + ').replaceAll('+ -', '− ');
}

function underlyingFormula(option: Option, names: string[]): string {
  if (!('weights' in option)) {
    return `${option.type === 'best-of' ? 'max' : 'min'}(${shortened(names).join(', ')})`;
  }
  const weights = option.weights.map((weight) => compact(weight));
  if (option.type === 'geometric') {
    return shortened(names.map((name, i) => `${name}^${weights[i]}`)).join(' × ');
  }
  return sum(shortened(names.map((name, i) => `${weights[i]} ${name}`.replace(/^(-?)1 /, '$1'))));
}

/** The payoff in symbols, such as max(S1 − S2, 0). */
export function payoffFormula(
  option: Product,
  assets: number,
  given: string[] | undefined,
): string {
  if (option.type === 'autocallable') return CONTRACT_NAMES.autocallable;
  const names = Array.from({ length: assets }, (_, i) => assetName(given, i));
  const level = underlyingFormula(option, names);
  if (option.type === 'exchange') return `max(${level}, 0)`;
  const strike = option.fixings ? formatPercent(option.strike) : option.strike;
  if (option.right === 'call') return `max(${sum([level, `-${strike}`.replace('--', '')])}, 0)`;
  return `max(${strike} − ${option.type === 'basket' && assets > 1 ? `(${level})` : level}, 0)`;
}
