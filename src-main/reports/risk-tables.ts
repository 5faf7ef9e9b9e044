// One result's risk in a desk's units, by asset and by pair of assets.
import type { Cell, Table } from '../../src-shared/api/table.ts';
import { bestValues } from '../../src-shared/finance/best-price.ts';
import { assetName } from '../../src-shared/finance/describe.ts';
import { MEASURES, QUANTITIES, spotFactor, type Entry } from '../../src-shared/finance/measures.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { formatMoney } from '../../src-shared/finance/digits.ts';
import { textCell } from './cells.ts';
import { componentsOf, pick } from './components.ts';

const DIGITS = 5;

function deskCell(valuation: Valuation, entry: Entry, { spots }: Market): Cell {
  const best = bestValues(valuation);
  const plain = pick(best, entry);
  if (plain === undefined) return textCell('n/a', valuation.missing?.[entry.quantity]);
  const scale = spotFactor(entry, spots) * MEASURES[entry.quantity].desk.factor;
  const error = pick(best.stderr ?? best.accuracy, entry) ?? 0;
  const value = plain * scale;
  return { kind: 'value', value, text: formatMoney(value, error * scale, DIGITS) };
}

/** Theta and rho, which belong to no asset. */
export function wholeRisk(valuation: Valuation, market: Market): { name: string; text: string }[] {
  return QUANTITIES.filter((it) => it !== 'price' && MEASURES[it].shape === 'one')
    .filter((quantity) => valuation[quantity] !== undefined)
    .map((quantity) => ({
      name: `${MEASURES[quantity].name} ${MEASURES[quantity].desk.unit}`,
      text: deskCell(valuation, { quantity, assets: [] }, market).text,
    }));
}

export function riskTables(valuation: Valuation, market: Market): Table[] {
  return (['asset', 'pair'] as const).flatMap((shape) => {
    const quantities = QUANTITIES.filter(
      (quantity) => MEASURES[quantity].shape === shape && valuation[quantity] !== undefined,
    );
    const rows = componentsOf(market, quantities.slice(0, 1)).map(({ assets }) => ({
      headers: [assets.map((asset) => assetName(market, asset)).join(', ')],
      cells: quantities.map((quantity) => deskCell(valuation, { quantity, assets }, market)),
    }));
    if (rows.length === 0) return [];
    return {
      title: `Risk by ${shape}`,
      headings: [shape === 'asset' ? 'Asset' : 'Pair'],
      columns: quantities.map((it) => ({
        group: MEASURES[it].name,
        label: MEASURES[it].desk.unit,
      })),
      rows,
      notes: [],
    };
  });
}
