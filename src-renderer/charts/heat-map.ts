import type { EChartsOption } from 'echarts';
import { compact } from '../app/format.ts';
import { isDark, palette } from '../app/theme.ts';
import { chartOption } from './chart-option.ts';

const VIRIDIS = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];
const SCALE_WIDTH = 76;

export interface HeatMap {
  name: string;
  x: { name: string; steps: number[] };
  y: { name: string; steps: number[] };
  /** Row by row: all of x at the first y, and so on. */
  values: (number | null)[];
  /** Centres the colours on zero, for errors. */
  signed: boolean;
}

export function heatMapOption({ name, x, y, values, signed }: HeatMap): EChartsOption {
  const width = x.steps.length;
  const data = values.flatMap((value, i) =>
    value === null ? [] : [[i % width, Math.floor(i / width), value]],
  );
  const sizes = data.map(([, , value]) => value);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const reach = Math.max(-least, most);
  const [min, max] = signed ? [-reach, reach] : [least, most];
  const [xAxis, yAxis] = [x, y].map((axis) => ({
    name: axis.name,
    categories: axis.steps.map((step) => compact(step, 3)),
  }));
  const option = chartOption(xAxis, yAxis, [{ type: 'heatmap', data, progressive: 0 }]);
  return {
    ...option,
    grid: { ...option.grid, right: SCALE_WIDTH },
    visualMap: {
      type: 'continuous',
      min,
      max,
      right: 0,
      top: 'middle',
      itemWidth: 10,
      hoverLink: false,
      text: [`${name}\n${compact(max, 3)}`, compact(min, 3)],
      textStyle: { color: palette.value.muted, fontSize: 11, lineHeight: 15 },
      inRange: {
        color: signed ? ['#2b6fd6', isDark.value ? '#262a33' : '#f4f4f2', '#d9541c'] : VIRIDIS,
      },
    },
  };
}
