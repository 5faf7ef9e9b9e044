import type { Task } from '../../src-shared/experiment/experiment.ts';
import {
  assetListsOf,
  BASIC_MEASURES,
  entryAt,
  MEASURES,
  QUANTITIES,
} from '../../src-shared/finance/measures.ts';
import type { Entry, Quantity } from '../../src-shared/finance/measures.ts';
import { assetName, timeName } from '../../src-shared/finance/words.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import { isSurface, type Market } from '../../src-shared/finance/market.ts';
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

/** One for each quoted vol, as a vega map has them. */
export function quoteComponents(market: Market): Component[] {
  return market.vols.flatMap((vols, i) => {
    const at = (place: number[], ...names: string[]): Component => ({
      label: `Vega map ${[assetName(market, i), ...names].join(', ')}`,
      quantity: 'vegaMap',
      assets: [i, ...place],
    });
    if (typeof vols === 'number') return at([]);
    // Two expiries of a chain may have one tenor's name.
    const expiry = (time: number): string =>
      market.date ? timeName(market, time) : `${formatAmount(time, 6)}Y`;
    return vols.times.flatMap((time, k) =>
      isSurface(vols)
        ? vols.strikes[k].flatMap((strike, j) =>
            vols.vols[k][j] === null ? [] : at([k, j], expiry(time), formatAmount(strike)),
          )
        : at([k], expiry(time)),
    );
  });
}

/** The component's number, if there is a finite one. */
export function pick(greeks: Partial<Greeks> | undefined, entry: Entry): number | undefined {
  const value = entryAt(greeks, entry);
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}
