// The contracts and markets of a workbook, one number a cell.
import type { Cell, Table } from '../../src-shared/api/table.ts';
import { inWords } from '../../src-shared/api/wording.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import { dividendParts } from '../../src-shared/finance/market.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { amountCell, textCell } from './cells.ts';
import { curvesTable, quotesTable } from './market-tables.ts';
import { resultSetOf } from './result-set.ts';

type Term = [name: string, value: unknown];

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return amountCell(value);
  if (typeof value === 'boolean') return textCell(value ? 'yes' : 'no');
  if (typeof value === 'object' && value) return textCell('strikes' in value ? 'surface' : 'curve');
  return textCell(typeof value === 'string' ? value : '');
}

function termsOf({ market, option }: Problem): Term[] {
  const { maturity, notional = 1, ...rest } = option;
  const byAsset = (name: string, values: number[] = []): Term[] =>
    values.map((value, i) => [`${name}, ${assetName(market, i)}`, value]);
  const numbered = (name: string, values: unknown[], unit = ''): Term[] =>
    values.map((value, k) => [`${name} ${k + 1}${unit}`, value]);
  const exercise = isNote(option) ? undefined : (option.exercise ?? 'european');
  const dated: Term[] = isNote(option)
    ? [
        ...numbered('Observation', option.observations.times, ', years'),
        ...numbered('Autocall', option.autocall),
        ...numbered('Issuer call', option.issuerCall ?? []),
      ]
    : [
        ['Exercise', typeof exercise === 'object' ? 'bermudan' : exercise],
        ...numbered('Exercise date', typeof exercise === 'object' ? exercise.times : [], ', years'),
        ...numbered('Averaging date', option.averaging?.times ?? [], ', years'),
        ...byAsset('Mean so far', option.averaged?.means),
      ];
  return [
    ...Object.entries(rest)
      .filter(([key, value]) => typeof value !== 'object' && key !== 'exercise')
      .map(([key, value]): Term => [inWords(key), value]),
    ['Maturity, years', maturity],
    ['Notional', notional],
    ...byAsset('Weight', 'weights' in option ? option.weights : []),
    ...byAsset('Fixing', option.fixings),
    ...dated,
    ...numbered('Payment', option.paymentTimes ?? [], ', years'),
  ];
}

/** A table of the terms, with a column a case, and one of the markets, with a row an asset. */
export function problemTables(records: ExperimentRecord[]): Table[] {
  const { cases } = resultSetOf(records);
  const terms = cases.map(({ problem }) => new Map(termsOf(problem)));
  const names = [...new Set(terms.flatMap((own) => [...own.keys()]))];
  const isShared = new Set(cases.map(({ problem }) => JSON.stringify(problem.market))).size === 1;
  const markets = isShared ? [{ ...cases[0], label: 'all' }] : cases;
  const assets = [
    ...Array(Math.max(...cases.map(({ problem }) => problem.market.spots.length))).keys(),
  ];
  return [
    {
      title: 'Contract',
      headings: ['Term'],
      columns: cases.map(({ label }) => ({ label: cases.length > 1 ? label : 'Value' })),
      rows: names.map((name) => ({
        headers: [name],
        cells: terms.map((own) => cellOf(own.get(name))),
      })),
      notes: [],
    },
    {
      title: 'Market',
      headings: ['Case', 'Asset'],
      columns: [
        ...['Date', 'Rate', 'Spot', 'Vol', 'Yield'].map((label) => ({ label })),
        ...assets.map((j) => ({
          group: 'Correlation',
          label: assetName(isShared ? cases[0].problem.market : {}, j),
        })),
      ],
      rows: markets.flatMap(({ label, problem: { market } }) =>
        market.spots.map((spot, i) => ({
          headers: [label, assetName(market, i)],
          cells: [
            market.date,
            market.rate,
            spot,
            market.vols[i],
            dividendParts(market.dividends[i]).yield,
            ...assets.map((j) => market.correlation[i][j]),
          ].map(cellOf),
        })),
      ),
      notes: [],
    },
    ...[curvesTable, quotesTable].flatMap((tableOf) => {
      const table = tableOf(cases[0].problem.market);
      const notes = isShared
        ? []
        : [`These are of ${cases[0].label}. The sheet Settings has every input.`];
      return table ? { ...table, notes } : [];
    }),
  ];
}
