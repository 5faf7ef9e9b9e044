// What unit-problem.ts does for one valuation, in place and quickly enough for a million quotes.
import { MEASURES, FLAT_QUANTITIES } from '../../src-shared/finance/measures.ts';
import type { Quantity } from '../../src-shared/finance/measures.ts';
import type { Product } from '../../src-shared/finance/problem.ts';
import type { ScenarioQuote } from '../../src-shared/finance/scenario.ts';

type Value = number | null | undefined | Value[];

/** From a unit problem's values to those by the real spots, for the notional. */
export function scaleToTerms({ fixings, notional = 1 }: Product, quote: ScenarioQuote): void {
  if (!fixings && notional === 1) return;
  const values = quote as Record<Quantity, Value>;
  const scaled = (value: Value, factor: number, power: number): Value => {
    if (!Array.isArray(value)) return value && value * factor;
    return value.map((entry, i) => scaled(entry, factor / (fixings?.[i] ?? 1) ** power, power));
  };
  for (const quantity of FLAT_QUANTITIES) {
    if (values[quantity] === undefined) continue;
    const { shape, spotOrder } = MEASURES[quantity];
    // A pair shares its order between its two assets.
    values[quantity] = scaled(values[quantity], notional, spotOrder / (shape === 'pair' ? 2 : 1));
  }
}

const isFinite = (value: Value): boolean =>
  Array.isArray(value) ? value.every(isFinite) : Number.isFinite(value ?? 0);

export function isFiniteQuote(quote: ScenarioQuote): boolean {
  return FLAT_QUANTITIES.every((quantity) => isFinite(quote[quantity]));
}
