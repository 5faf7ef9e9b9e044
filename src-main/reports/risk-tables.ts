// One result's risk in a desk's units, by asset and by pair of assets.
import { vegaGrid } from '../../src-shared/api/fit-charts.ts';
import type { Cell, Table } from '../../src-shared/api/table.ts';
import { bestValues } from '../../src-shared/finance/best-price.ts';
import { assetName, timeName } from '../../src-shared/finance/words.ts';
import {
  MEASURES,
  QUANTITIES,
  spotFactor,
  type Entry,
  type Quantity,
} from '../../src-shared/finance/measures.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { formatMoney } from '../../src-shared/finance/digits.ts';
import { textCell } from './cells.ts';
import { componentsOf, pick } from './components.ts';

const DIGITS = 5;
/** The two deltas stand side by side. */
const DESK_ORDER = [...new Set<Quantity>(['delta', 'stickyStrikeDelta', ...QUANTITIES])];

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
    const quantities = DESK_ORDER.filter(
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

/** One for each asset with term vols or a surface. A plain vol's map is its vega. */
export function vegaMapTables(valuation: Valuation, market: Market): Table[] {
  const { vegaMap = [], stderr } = bestValues(valuation);
  const { factor, unit } = MEASURES.vegaMap.desk;
  return vegaMap.flatMap((vega, asset) => {
    const vols = market.vols[asset];
    if (typeof vols === 'number' || !Array.isArray(vega)) return [];
    const grid = vegaGrid(vols, vega);
    const values = grid?.values ?? (vega as (number | null)[]).map((value) => [value]);
    const sizes = values.flat().map((value) => Math.abs(value ?? 0));
    if (!sizes.some(Boolean)) return [];
    // Every cell ends at the same place, so that the eye finds the large ones.
    const place = 3e-3 * factor * Math.max(...sizes);
    const errors = [stderr?.vegaMap?.[asset] ?? []].flat(2).map((error) => factor * (error ?? 0));
    const noise = errors.some(Boolean)
      ? ` A quote's standard error is at most ${formatMoney(Math.max(...errors), null, 2)}.`
      : '';
    const cellOf = (plain: number | null): Cell =>
      plain === null
        ? textCell('')
        : { kind: 'value', value: factor * plain, text: formatMoney(factor * plain, place) };
    return {
      title: `Vega map of ${assetName(market, asset)}`,
      headings: ['Expiry'],
      columns: grid?.strikes.map((label) => ({ group: 'Strike', label })) ?? [{ label: 'Vega' }],
      rows: values.map((row, k) => ({
        headers: [timeName(market, vols.times[k])],
        cells: row.map(cellOf),
      })),
      notes: [`The change of the price ${unit} of each quoted vol.${noise}`],
    };
  });
}
