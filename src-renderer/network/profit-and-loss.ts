// A scenario file's profits and losses, as tables and as a histogram.
import type { EChartsOption } from 'echarts';
import { MOST_EXPORTED_ROWS } from '../../src-shared/api/table-schema.ts';
import type { Table } from '../../src-shared/api/table.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import type { FileQuotes } from '../../src-shared/finance/scenario.ts';
import { histogram, tailRisk, type Bin } from '../../src-shared/finance/value-at-risk.ts';
import { palette } from '../app/theme.ts';
import { chartOption } from '../charts/chart-option.ts';
import { commonFormat, emptyCell, numberCell, OUTSIDE_NOTE, timeNotes } from './tables.ts';

export const CONFIDENCES = [0.9, 0.95, 0.975, 0.99, 0.999];

export interface Distribution {
  file: FileQuotes;
  quantity: number;
  /** The P&Ls, from the worst to the best. */
  sorted: Float64Array;
  /** The places in the file of as many of the worst as an export holds. */
  worst: number[];
  /** The least P&L of any extrapolated scenario. */
  worstOutside: number;
  bins: Bin[];
  format: (value: number) => string;
}

export function distributionOf(file: FileQuotes, quantity: number): Distribution {
  const { price, outside } = file.quotes;
  const profits = new Float64Array(price).map((own) => quantity * (own - file.basePrice));
  const sorted = profits.toSorted();
  // Ranking a million places by a comparison would hold up the window.
  const cut = sorted[Math.min(MOST_EXPORTED_ROWS, sorted.length) - 1];
  const candidates: number[] = [];
  let worstOutside = Infinity;
  profits.forEach((profit, p) => {
    if (profit <= cut) candidates.push(p);
    if (outside[p]) worstOutside = Math.min(worstOutside, profit);
  });
  const worst = candidates.sort((a, b) => profits[a] - profits[b]).slice(0, MOST_EXPORTED_ROWS);
  const format = commonFormat(Math.max(-sorted[0], sorted[sorted.length - 1]));
  return { file, quantity, sorted, worst, worstOutside, bins: histogram(sorted), format };
}

export function tailTable(
  { file, quantity, sorted, worstOutside, format }: Distribution,
  problem: FlatProblem,
): Table {
  const rows = CONFIDENCES.map((confidence) => {
    const risk = tailRisk(sorted, confidence);
    const headers = [formatPercent(confidence)];
    if (!risk) return { headers, cells: [0, 1, 2].map(() => emptyCell('too few scenarios')) };
    const isOutside = worstOutside <= -risk.valueAtRisk;
    const losses = [risk.valueAtRisk, risk.expectedShortfall].map((loss) =>
      numberCell(loss, format(loss), isOutside),
    );
    return { headers, cells: [...losses, numberCell(risk.tail, formatAmount(risk.tail))] };
  });
  const hasNote = (note: string): boolean => rows.some(({ cells }) => cells[0].note === note);
  return {
    title: 'Value at risk',
    headings: ['Confidence'],
    columns: ['VaR', 'Expected shortfall', 'Scenarios in the tail'].map((label) => ({ label })),
    rows,
    notes: [
      `Losses over ${formatAmount(sorted.length)} equally likely scenarios, on a quantity of ${formatAmount(quantity)}, from today's price of ${formatAmount(file.basePrice, 6)}.`,
      ...(hasNote('extrapolated')
        ? ['* has scenarios in its tail that lie outside what the network was trained on.']
        : []),
      ...(hasNote('too few scenarios')
        ? ['An empty row has less than one scenario in its tail.']
        : []),
      ...timeNotes(problem),
    ],
  };
}

export function histogramTable({ bins }: Distribution): Table {
  return {
    title: 'Histogram',
    headings: ['Bin'],
    columns: ['P&L from', 'Up to', 'Scenarios'].map((label) => ({ label })),
    rows: bins.map(({ from, to, count }, k) => ({
      headers: [String(k + 1)],
      cells: [from, to, count].map((value) => numberCell(value, formatAmount(value))),
    })),
    notes: [],
  };
}

export function scenarioTable(
  { file, worst, sorted, format }: Distribution,
  most = MOST_EXPORTED_ROWS,
): Table {
  const { quotes, lines, labels, basePrice } = file;
  const shown = worst.slice(0, most);
  const formatPrice = commonFormat(basePrice, 6);
  return {
    title:
      shown.length < sorted.length
        ? `The worst ${shown.length} scenarios`
        : 'Scenarios, worst first',
    headings: labels ? ['Line', 'Scenario'] : ['Line'],
    columns: [{ label: 'Price' }, { label: 'P&L' }],
    rows: shown.map((p, rank) => ({
      headers: [String(lines[p]), ...(labels ? [labels[p]] : [])],
      cells: [
        numberCell(quotes.price[p], formatPrice(quotes.price[p])),
        numberCell(sorted[rank], format(sorted[rank]), quotes.outside[p]),
      ],
    })),
    notes: shown.some((p) => quotes.outside[p]) ? [OUTSIDE_NOTE] : [],
  };
}

export function histogramChart(
  { bins, sorted, format }: Distribution,
  confidence: number,
): EChartsOption {
  const { text, danger, accent } = palette.value;
  const risk = tailRisk(sorted, confidence);
  const mark = (
    name: string,
    loss: number,
    position: 'insideEndTop' | 'insideEndBottom',
  ): object => ({
    xAxis: -loss,
    name: `${name} ${formatPercent(confidence)}: ${format(loss)}`,
    label: { position },
  });
  return chartOption({ name: 'P&L' }, { name: 'Scenarios', from: 0 }, [
    {
      type: 'bar',
      barWidth: '92%',
      barMaxWidth: 80,
      data: bins.map(({ from, to, count }) => ({
        value: [(from + to) / 2, count],
        itemStyle: { color: to <= 0 ? danger : accent, opacity: 0.6 },
      })),
      markLine: {
        silent: true,
        symbol: 'none',
        precision: 20,
        label: { formatter: '{b}', color: text, fontSize: 11 },
        lineStyle: { color: text, width: 1 },
        data: risk
          ? [
              mark('VaR', risk.valueAtRisk, 'insideEndBottom'),
              mark('Shortfall', risk.expectedShortfall, 'insideEndTop'),
            ]
          : [],
      },
    },
  ]);
}
