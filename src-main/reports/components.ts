import type { Task } from '../../src-shared/experiment/experiment.ts';
import {
  assetListsOf,
  BASIC_MEASURES,
  entryAt,
  MEASURES,
  QUANTITIES,
} from '../../src-shared/finance/measures.ts';
import type { Entry, Quantity } from '../../src-shared/finance/measures.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';

/** One number of a valuation, with its heading. */
export interface Component extends Entry {
  label: string;
}

/** The price, Δ, Γ and Θ, and each risk measure that any of the tasks asks for. */
export function quantitiesOf(tasks: Task[]): Quantity[] {
  const asked = new Set([...BASIC_MEASURES, ...tasks.flatMap(({ measures = [] }) => measures)]);
  return QUANTITIES.filter((quantity) => asked.has(quantity));
}

/** A pair is shown once, and a matrix's diagonal not at all, since it is Γ or zero. */
export function componentsOf(
  { spots, names }: Pick<Market, 'spots' | 'names'>,
  quantities: readonly Quantity[] = BASIC_MEASURES,
): Component[] {
  return QUANTITIES.filter((quantity) => quantities.includes(quantity)).flatMap((quantity) => {
    const { symbol } = MEASURES[quantity];
    return assetListsOf(quantity, spots.length).map((assets): Component => {
      const who = assets.map((i) => names?.[i] ?? i + 1).join(', ');
      const gap = who && (names || symbol.length > 1) ? ' ' : '';
      return { label: symbol + gap + who, quantity, assets };
    });
  });
}

/** The component's number, if there is a finite one. */
export function pick(greeks: Partial<Greeks> | undefined, entry: Entry): number | undefined {
  const value = entryAt(greeks, entry);
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}
