import { BarChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { use } from 'echarts/core';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';
import type {
  EChartsOption,
  LineSeriesOption,
  SeriesOption,
  XAXisComponentOption,
  YAXisComponentOption,
} from 'echarts';
import { SERIES_COLOURS, seriesOption, tickText, type Plot } from '../../src-shared/api/charts.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import { FONT, isDark, palette } from '../app/theme.ts';

use([
  BarChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
  CanvasRenderer,
  SVGRenderer,
]);

const DARK_SERIES = [
  '#7aa7f5',
  '#f0a45d',
  '#5fc794',
  '#e88ac2',
  '#ae99f2',
  '#5cc6dd',
  '#d3c45f',
  '#a3acba',
];

export function seriesColours(): string[] {
  return isDark.value ? DARK_SERIES : SERIES_COLOURS;
}

type Axis = XAXisComponentOption & YAXisComponentOption;

export interface AxisSpec {
  name: string;
  log?: boolean;
  /** Ends the axis at the data, not at a round number. */
  tight?: boolean;
  categories?: string[];
  /** Shows fractions as percentages. */
  percent?: boolean;
  /** Where the axis starts, whatever lies below. */
  from?: number;
}

export function axis({ name, log, tight, categories, percent, from }: AxisSpec): Axis {
  const { muted, line, edge } = palette.value;
  const look = {
    name,
    nameLocation: 'middle' as const,
    nameGap: 24,
    nameTextStyle: { color: muted, fontSize: 11 },
    axisLine: { onZero: false, lineStyle: { color: edge } },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: line } },
  };
  const label = { color: muted, fontSize: 11, hideOverlap: true };
  if (categories) return { ...look, type: 'category', data: categories, axisLabel: label };
  const numeric = {
    ...look,
    ...(tight && { min: 'dataMin', max: 'dataMax' }),
    ...(from !== undefined && { min: from }),
    splitNumber: 4,
    axisLabel: {
      ...label,
      ...(tight && { showMinLabel: false, showMaxLabel: false }),
      formatter: (value: number) => (percent ? formatPercent(value) : tickText(value, log)),
    },
  };
  return log ? { ...numeric, type: 'log' } : { ...numeric, type: 'value', scale: true };
}

/** A chart in the current theme. Call it inside a computed, so that it follows a change of theme. */
export function chartOption(x: AxisSpec, y: AxisSpec, series: SeriesOption[]): EChartsOption {
  const { text, muted, surface, raised, edge } = palette.value;
  const hasLegend = series.some((one) => one.name);
  return {
    animation: false,
    backgroundColor: surface,
    color: seriesColours(),
    textStyle: { fontFamily: FONT },
    grid: {
      left: 4,
      right: 12,
      top: hasLegend ? 32 : 10,
      bottom: 2,
      outerBoundsMode: 'same',
      outerBoundsContain: 'all',
    },
    legend: {
      show: hasLegend,
      type: 'scroll',
      top: 0,
      itemWidth: 14,
      itemHeight: 8,
      textStyle: { color: text, fontSize: 11 },
      pageTextStyle: { color: muted },
      pageIconSize: 10,
      pageIconColor: text,
      pageIconInactiveColor: edge,
    },
    tooltip: {
      trigger: series.every((one) => one.type === 'line') ? 'axis' : 'item',
      confine: true,
      backgroundColor: raised,
      borderColor: edge,
      textStyle: { color: text, fontSize: 12 },
      valueFormatter: (value) =>
        typeof value === 'number' ? formatAmount(value, 7) : String(value ?? '–'),
    },
    xAxis: axis(x),
    yAxis: axis(y),
    series,
  };
}

/** Undefined while there is nothing to draw. `colours` are by method. */
export function plotOption(
  { x, y, series }: Plot,
  colours?: Map<string, string>,
): EChartsOption | undefined {
  if (series.length === 0) return undefined;
  return chartOption(
    x,
    y,
    series.map((one) => seriesOption(one, colours?.get(one.method))),
  );
}

export type Point = [x: number | string, y: number | null];

export function curve(name: string | undefined, data: Point[], dashed = false): LineSeriesOption {
  return {
    type: 'line',
    name,
    data,
    showSymbol: false,
    symbol: 'circle',
    lineStyle: { width: 1.6, type: dashed ? 'dashed' : 'solid' },
  };
}

/** A log axis has no place for zero, so such a point becomes a gap. */
export function positive(value: number | null | undefined): number | null {
  return value !== null && value !== undefined && value > 0 ? value : null;
}

export function evenSteps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** Faint vertical lines on a series, each with a label. Many are thinned to about a dozen. */
export function labelledMarks(
  marks: { x: number; label: string }[],
): Pick<LineSeriesOption, 'markLine'> {
  const { muted, edge } = palette.value;
  const stride = Math.ceil(marks.length / 12);
  return {
    markLine: {
      silent: true,
      symbol: 'none',
      label: { formatter: '{b}', color: muted, fontSize: 10, distance: 1 },
      lineStyle: { color: edge, width: 1 },
      data: marks
        .filter((_, i) => i % stride === 0)
        .map(({ x, label }) => ({ xAxis: x, name: label })),
    },
  };
}
