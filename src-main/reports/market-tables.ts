// A market as it was quoted, one number a cell.
import type { Cell, Table, TableRow } from '../../src-shared/api/table.ts';
import { assetName, timeName } from '../../src-shared/finance/words.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import { dividendParts, isSurface } from '../../src-shared/finance/market.ts';
import type { Curve, Market, Vols } from '../../src-shared/finance/market.ts';
import { fitOf } from '../models/local-vol/quoted-surface.ts';
import { hasLocalVol } from '../models/model.ts';
import { amountCell, textCell } from './cells.ts';

const fractionCell = (value: number): Cell => ({
  kind: 'value',
  value,
  text: formatPercent(value, 5),
});

function quoteCell(quoted: Curve | Vols): Cell {
  if (typeof quoted === 'number') return fractionCell(quoted);
  return textCell('strikes' in quoted ? 'surface' : 'curve');
}

/** A larger matrix fills pages that nobody reads. */
const MOST_CORRELATED = 20;

/** A row for each asset, with its correlations. */
export function assetsTable(market: Market): Table {
  const { spots, vols, dividends, correlation } = market;
  const others = spots.length > 1 && spots.length <= MOST_CORRELATED ? [...spots.keys()] : [];
  return {
    title: 'Assets',
    headings: ['Asset'],
    columns: [
      ...['Spot', 'Vol', 'Yield'].map((label) => ({ label })),
      ...others.map((j) => ({ group: 'Correlation', label: assetName(market, j) })),
    ],
    rows: spots.map((spot, i) => ({
      headers: [assetName(market, i)],
      cells: [
        amountCell(spot),
        quoteCell(vols[i]),
        quoteCell(dividendParts(dividends[i]).yield),
        ...others.map((j) => amountCell(correlation[i][j])),
      ],
    })),
    notes: spots.length > MOST_CORRELATED ? ['The correlations are in the experiment.'] : [],
  };
}

/** Every input that is no plain number of an asset, other than a surface. None for a flat market. */
export function curvesTable(market: Market): Table | undefined {
  const row = (name: string, time: number | undefined, cell: Cell): TableRow => ({
    headers: [name, time === undefined ? '' : timeName(market, time)],
    cells: [
      time === undefined ? textCell('') : { ...amountCell(time), text: time.toFixed(4) },
      cell,
    ],
  });
  const pillars = (name: string, times: number[], values: number[]): TableRow[] =>
    times.map((time, k) => row(name, time, fractionCell(values[k])));
  const curve = (name: string, quoted: Curve | undefined, withFlat = false): TableRow[] => {
    if (typeof quoted === 'object') return pillars(name, quoted.times, quoted.rates);
    return withFlat && quoted !== undefined ? [row(name, undefined, fractionCell(quoted))] : [];
  };
  const rows = [
    ...curve('Zero rate', market.rate),
    ...curve('Credit spread', market.creditSpread, true),
    ...market.vols.flatMap((vols, i) => {
      const [name, quanto] = [assetName(market, i), market.quanto?.[i]];
      const { yield: yields, cash } = dividendParts(market.dividends[i]);
      const isTerm = typeof vols === 'object' && !isSurface(vols);
      return [
        ...(isTerm ? pillars(`Vol of ${name}`, vols.times, vols.vols) : []),
        ...curve(`Yield of ${name}`, yields),
        ...cash.map(({ time, amount }) =>
          row(`Cash dividend of ${name}`, time, amountCell(amount)),
        ),
        ...curve(`Own rate of ${name}`, quanto?.rate, true),
        ...curve(`Currency vol of ${name}`, quanto?.fxVol, true),
        ...(quanto
          ? [row(`Currency correlation of ${name}`, undefined, amountCell(quanto.correlation))]
          : []),
      ];
    }),
  ];
  if (rows.length === 0) return undefined;
  const columns = [{ label: 'Years' }, { label: 'Value' }];
  return {
    title: 'Curves',
    headings: ['Input', market.date ? 'Date' : 'Time'],
    columns,
    rows,
    notes: [],
  };
}

/** A row for each quote of each surface, beside the fitted model's vol. */
export function quotesTable(market: Market): Table | undefined {
  const rows = market.vols.flatMap((surface, i) => {
    if (!isSurface(surface)) return [];
    const fitted = hasLocalVol(market, i) ? fitOf(market, i).vols : undefined;
    return surface.times.flatMap((time, k) =>
      surface.vols[k].flatMap((vol, j): TableRow[] => {
        const own = fitted?.[k][j] ?? null;
        const model = own === null ? textCell('') : fractionCell(own);
        const headers = [assetName(market, i), timeName(market, time)];
        return vol === null
          ? []
          : [{ headers, cells: [amountCell(surface.strikes[k][j]), fractionCell(vol), model] }];
      }),
    );
  });
  if (rows.length === 0) return undefined;
  const columns = ['Strike', 'Quoted vol', 'Fitted vol'].map((label) => ({ label }));
  return { title: 'Vol quotes', headings: ['Asset', 'Expiry'], columns, rows, notes: [] };
}
