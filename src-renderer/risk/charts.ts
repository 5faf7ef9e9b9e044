import type { EChartsOption } from 'echarts';
import { moneyCells } from '../../src-shared/api/risk-tables.ts';
import { PNL_PARTS, type ExplainReport, type ExposureReport } from '../../src-shared/api/risk.ts';
import type { LadderReport, VarReport } from '../../src-shared/api/risk.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import { histogram } from '../../src-shared/finance/value-at-risk.ts';
import { palette } from '../app/theme.ts';
import { chartOption, curve, type Point } from '../charts/chart-option.ts';

/** A bar, in the colour of a loss or of a gain. */
function bar(
  value: number | number[],
  isLoss: boolean,
): { value: typeof value; itemStyle: object } {
  const { danger, accent } = palette.value;
  return { value, itemStyle: { color: isLoss ? danger : accent, opacity: 0.6 } };
}

/** A line along the first axis for each move of the second. */
export function ladderChart({ axes, pnl }: LadderReport): EChartsOption {
  const [across, down] = [axes[0], axes.at(1)];
  const lines = (down?.labels ?? [undefined]).map((label, r) =>
    curve(
      label && `${down?.heading} ${label}`,
      across.labels.map((x, c) => [x, pnl[r * across.labels.length + c]]),
    ),
  );
  return chartOption({ name: across.heading, categories: across.labels }, { name: 'P&L' }, lines);
}

export function histogramChart({ pnl, var: loss, expectedShortfall }: VarReport): EChartsOption {
  const { text } = palette.value;
  const cell = moneyCells([loss, expectedShortfall], 4);
  const mark = (
    name: string,
    at: number,
    position: 'insideEndTop' | 'insideEndBottom',
  ): object => ({
    xAxis: -at,
    name: `${name} ${cell(at).text}`,
    label: { position },
  });
  return chartOption({ name: 'P&L' }, { name: 'Scenarios', from: 0 }, [
    {
      type: 'bar',
      barWidth: '92%',
      barMaxWidth: 80,
      data: histogram(Float64Array.from(pnl).sort()).map(({ from, to, count }) =>
        bar([(from + to) / 2, count], to <= 0),
      ),
      markLine: {
        silent: true,
        symbol: 'none',
        precision: 20,
        label: { formatter: '{b}', color: text, fontSize: 11 },
        lineStyle: { color: text, width: 1 },
        data: [
          mark('VaR', loss, 'insideEndBottom'),
          mark('Shortfall', expectedShortfall, 'insideEndTop'),
        ],
      },
    },
  ]);
}

export function partsChart(report: ExplainReport): EChartsOption {
  const parts = [...PNL_PARTS, 'total' as const].reverse();
  return chartOption({ name: 'P&L' }, { name: '', categories: parts }, [
    { type: 'bar', data: parts.map((part) => bar(report[part], report[part] < 0)) },
  ]);
}

export function exposureChart(report: ExposureReport): EChartsOption {
  const points = (values: number[]): Point[] =>
    report.times
      .map((time, k): Point => [time, values[k]])
      .sort((a, b) => Number(a[0]) - Number(b[0]));
  return chartOption({ name: 'Years', tight: true }, { name: 'Netted value' }, [
    curve('Expected', points(report.expected)),
    curve('Expected negative', points(report.expectedNegative)),
    curve(`Potential at ${formatPercent(report.level)}`, points(report.potential), true),
  ]);
}
