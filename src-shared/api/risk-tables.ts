// The reports of a risk analysis as tables, for the terminal, the page and their exports.
import { formatAmount, formatPercent } from '../finance/digits.ts';
import { PNL_PARTS, type ExplainReport, type ExposureReport, type LadderReport } from './risk.ts';
import type { RiskReport, VarReport } from './risk.ts';
import type { Cell, Table } from './table.ts';
import { counted } from './wording.ts';

/** Cells for amounts of money, which all end at the place of the largest one's last digit. */
export function moneyCells(amounts: number[], digits = 5): (value: number) => Cell {
  const largest = amounts.reduce((most, amount) => Math.max(most, Math.abs(amount)), 0) || 1;
  const decimals = Math.min(Math.max(digits - 1 - Math.floor(Math.log10(largest)), 0), 12);
  const format = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: 'negative',
  });
  return (value) => ({ kind: 'value', value, text: format.format(value) });
}

const textCell = (text: string): Cell => ({ kind: 'text', value: null, text });
const columnsOf = (...labels: string[]): Table['columns'] => labels.map((label) => ({ label }));
const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

function valuedBy({ method, trades }: RiskReport & { trades: { valuedBy: string[] }[] }): string {
  const ways = [...new Set(trades.flatMap((trade) => trade.valuedBy))];
  return `${counted(trades.length, 'trade')}, marked by ${method}${ways.length > 0 ? ` and revalued by ${ways.join(', ')}` : ''}.`;
}

export function varTable(report: VarReport): Table {
  const { level, stderr, pathStderr, pnl } = report;
  const cell = moneyCells([report.var, report.expectedShortfall], 4);
  return {
    title: `Value at risk at ${formatPercent(level)}`,
    headings: ['Measure'],
    columns: [
      { label: 'Loss' },
      ...['of the scenarios', 'of the paths'].map((label) => ({ group: 'Standard error', label })),
    ],
    rows: (['var', 'expectedShortfall'] as const).map((key) => ({
      headers: [key === 'var' ? 'VaR' : 'Expected shortfall'],
      cells: [report[key], stderr[key], pathStderr[key]].map(cell),
    })),
    notes: [`${counted(pnl.length, 'equally likely scenario')}. ${valuedBy(report)}`],
  };
}

export function sharesTable({ trades }: VarReport): Table {
  const cell = moneyCells(
    trades.flatMap((trade) => [trade.var, trade.expectedShortfall]),
    4,
  );
  return {
    title: 'Shares by trade',
    headings: ['Trade'],
    columns: columnsOf('VaR', 'Expected shortfall', 'Revalued by'),
    rows: trades
      .toSorted((a, b) => b.expectedShortfall - a.expectedShortfall)
      .map((trade) => ({
        headers: [trade.label],
        cells: [
          cell(trade.var),
          cell(trade.expectedShortfall),
          textCell(trade.valuedBy.join(', ')),
        ],
      })),
    notes: [
      "A share is the trade's own loss in the scenarios of the tail. The shares add up to the whole.",
    ],
  };
}

/** In their own order if there are at most `most`, or else the worst so many. */
export function scenariosTable({ pnl, scenarios, pathStderr }: VarReport, most = Infinity): Table {
  const isCut = pnl.length > most;
  const shown = isCut
    ? [...pnl.keys()].sort((a, b) => pnl[a] - pnl[b]).slice(0, most)
    : [...pnl.keys()];
  const cell = moneyCells(pnl, 4);
  return {
    title: isCut
      ? `The worst ${formatAmount(most)} of ${formatAmount(pnl.length)} scenarios`
      : 'Scenarios',
    headings: ['Scenario'],
    columns: columnsOf('P&L', 'Standard error'),
    rows: shown.map((s) => ({
      headers: [scenarios[s]],
      cells: [pnl[s], pathStderr.pnl[s]].map(cell),
    })),
    notes: isCut ? [`The other ${formatAmount(pnl.length - most)} scenarios are left out.`] : [],
  };
}

export function ladderTable(report: LadderReport): Table {
  const { axes, pnl, pathStderr } = report;
  const [across, down] = [axes[0], axes.at(1)];
  const cell = moneyCells(pnl, 4);
  const width = across.moves.length;
  const worst = pathStderr.pnl.reduce((a, b) => Math.max(a, b));
  return {
    title: 'P&L ladder',
    headings: [capitalised((down ?? across).heading)],
    ...(down
      ? {
          columns: across.labels.map((label) => ({ group: capitalised(across.heading), label })),
          rows: down.labels.map((label, r) => ({
            headers: [label],
            cells: pnl.slice(r * width, (r + 1) * width).map(cell),
          })),
        }
      : {
          columns: columnsOf('P&L'),
          rows: across.labels.map((label, k) => ({ headers: [label], cells: [cell(pnl[k])] })),
        }),
    notes: [
      valuedBy(report) +
        (worst > 0 ? ` The largest standard error is ${formatAmount(worst, 2)}.` : ''),
    ],
  };
}

export function explainTables(report: ExplainReport): Table[] {
  const { marks, byTrade, stderr } = report;
  const parts = [...PNL_PARTS, 'total' as const];
  const cell = moneyCells(byTrade.flatMap((trade) => parts.map((part) => trade[part])));
  const whole: Table = {
    title: 'P&L explained',
    headings: ['Part'],
    columns: columnsOf('P&L'),
    rows: parts.map((part) => ({ headers: [capitalised(part)], cells: [cell(report[part])] })),
    notes: [
      `The total is the change of the mark, from ${cell(marks.earlier).text} to ${cell(marks.later).text}, plus the payments received.`,
      'The moves are made in this order. Time includes the fall in value when a payment is made.',
      ...(stderr > 0
        ? [`The paths leave a standard error of ${formatAmount(stderr, 2)} in what is unexplained.`]
        : []),
    ],
  };
  const rows = byTrade.map((trade) => ({
    headers: [trade.label],
    cells: parts.map((part) => cell(trade[part])),
  }));
  const each = {
    title: 'P&L by trade',
    headings: ['Trade'],
    columns: columnsOf(...parts.map(capitalised)),
    rows,
    notes: [],
  };
  return byTrade.length > 1 ? [whole, each] : [whole];
}

export function exposureTable(report: ExposureReport): Table {
  const { times, level, stderr, paths, trades } = report;
  const keys = ['expected', 'expectedNegative', 'potential'] as const;
  const cell = moneyCells(
    keys.flatMap((key) => report[key]),
    4,
  );
  const worst = Math.max(...keys.flatMap((key) => stderr[key]));
  const isFitted = trades.some(
    ({ valuedBy }) => valuedBy.includes('regression') || valuedBy.includes('network'),
  );
  return {
    title: 'Exposure',
    headings: ['Years'],
    columns: columnsOf('Expected', 'Expected negative', `Potential at ${formatPercent(level)}`),
    rows: times.map((time, k) => ({
      headers: [time.toFixed(3)],
      cells: keys.map((key) => cell(report[key][k])),
    })),
    notes: [
      `Netted, risk-neutral and undiscounted, just before any payment. ${valuedBy(report)}`,
      `On ${formatAmount(paths)} paths, the largest standard error is ${formatAmount(worst, 2)}.` +
        (isFitted ? " That leaves out a regression's or a network's own error." : ''),
    ],
  };
}
