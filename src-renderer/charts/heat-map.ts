import type { EChartsOption, TooltipComponentFormatterCallbackParams } from 'echarts';
import { SCALE_WIDTH } from '../../src-shared/api/charts.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import { compact } from '../app/format.ts';
import { isDark, palette } from '../app/theme.ts';
import { axis, chartOption } from './chart-option.ts';

const VIRIDIS = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];

export interface HeatMap {
  name: string;
  x: { name: string; labels: string[] };
  /** Runs downwards, as a table's rows do. */
  y: { name: string; labels: string[] };
  /** Row by row: all of x at the first y, and so on. */
  values: (number | null)[];
  /** These cells are marked as extrapolated. */
  outside: boolean[];
  /** Centres the colours on zero. */
  signed: boolean;
}

export function heatMapOption({ name, x, y, values, outside, signed }: HeatMap): EChartsOption {
  const { muted, text, danger, accent } = palette.value;
  const width = x.labels.length;
  const mark = { show: true, formatter: '*', color: signed ? text : '#ffffff' };
  const data = values.flatMap((value, i) =>
    value === null
      ? []
      : { value: [i % width, Math.floor(i / width), value], ...(outside[i] && { label: mark }) },
  );
  const sizes = data.length > 0 ? data.map(({ value }) => value[2]) : [0];
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const reach = Math.max(-least, most);
  const [min, max] = signed ? [-reach, reach] : [least, most];
  const [xAxis, yAxis] = [x, y].map((own) => ({ name: own.name, categories: own.labels }));
  const option = chartOption(xAxis, yAxis, [{ type: 'heatmap', name, data, progressive: 0 }]);
  const describe = (point: TooltipComponentFormatterCallbackParams): string => {
    const [column, row, value] = (point as { value: number[] }).value;
    return `${x.labels[column]}, ${y.labels[row]}: ${formatAmount(value, 6)}`;
  };
  return {
    ...option,
    grid: { ...option.grid, right: SCALE_WIDTH },
    legend: { ...option.legend, itemWidth: 0, icon: 'none', selectedMode: false },
    tooltip: { ...option.tooltip, formatter: describe },
    yAxis: { ...axis(yAxis), inverse: true },
    visualMap: {
      type: 'continuous',
      min,
      max,
      right: 0,
      top: 'middle',
      itemWidth: 10,
      hoverLink: false,
      text: [max, min].map((end) => (Math.abs(end) < 1 ? compact(end, 2) : formatAmount(end, 3))),
      textStyle: { color: muted, fontSize: 11 },
      inRange: { color: signed ? [danger, isDark.value ? '#262a33' : '#f4f4f2', accent] : VIRIDIS },
    },
  };
}
