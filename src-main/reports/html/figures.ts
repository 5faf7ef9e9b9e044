// Charts as inline SVG, which ECharts draws with no browser.
import { init } from 'echarts';
import {
  SCALE_WIDTH,
  SERIES_COLOURS,
  seriesOption,
  shadeOption,
  tickText,
} from '../../../src-shared/api/charts.ts';
import type { Plot, PlotAxis } from '../../../src-shared/api/charts.ts';
import { escaped } from './entities.ts';
import { around, element } from './markup.ts';

/** Of a row of charts. */
const SIZE = { width: 880, height: 250 };
const [MUTED, LINE, EDGE] = ['#5f6979', '#e1e4ea', '#c9ced8'];
const SHADES = ['#c03434', '#d8dce3', '#2b5fb8'];
const MOST_NAMED = 16;

function axisOption({ name, log, categories }: PlotAxis): object {
  const label = { color: MUTED, fontSize: 10, hideOverlap: true };
  return {
    name,
    type: categories ? 'category' : log ? 'log' : 'value',
    data: categories,
    scale: true,
    splitNumber: 4,
    nameLocation: 'middle',
    nameGap: 22,
    nameTextStyle: { color: MUTED, fontSize: 11 },
    axisLine: { onZero: false, lineStyle: { color: EDGE } },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: LINE } },
    axisLabel: categories
      ? label
      : { ...label, formatter: (value: number) => tickText(value, log) },
  };
}

function svgOf(plot: Plot, across: number, colourOf: (method: string) => string): string {
  const isShaded = plot.series.some(({ points }) => points[0]?.shade !== undefined);
  const chart = init(null, null, {
    renderer: 'svg',
    ssr: true,
    ...SIZE,
    width: SIZE.width / across,
  });
  try {
    chart.setOption({
      animation: false,
      textStyle: { fontFamily: 'system-ui, sans-serif' },
      grid: {
        left: 4,
        right: isShaded ? SCALE_WIDTH : 14,
        top: 8,
        bottom: 4,
        outerBoundsMode: 'same',
        outerBoundsContain: 'all',
      },
      xAxis: axisOption(plot.x),
      yAxis: axisOption(plot.y),
      series: plot.series.map((one) => ({
        ...seriesOption(one, colourOf(one.method)),
        silent: true,
        progressive: 0,
      })),
      ...(isShaded && { visualMap: shadeOption(plot, SHADES, MUTED) }),
    });
    // Inside HTML it needs no namespace, and on paper no styles for a pointer.
    return chart
      .renderToSVGString()
      .replace(/<style[^]*<\/style>/, '')
      .replace(/<[^>]+>/g, (tag) =>
        tag.replace(/ (xmlns(:\w+)?|ecmeta_\w+|class|pointer-events)="[^"]*"/g, ''),
      );
  } finally {
    chart.dispose();
  }
}

const key = (colour: string, mark: string, name: string): string =>
  `<span><span style="color:${colour}">${mark}</span> ${escaped(name)}</span>`;

/** Two or three to a row, with one legend. A plot with nothing to draw is left out. */
export function figures(plots: Plot[]): string {
  const drawn = plots.filter(({ series }) => series.length > 0);
  const across = drawn.length === 3 ? 3 : 2;
  const series = drawn.flatMap((plot) => plot.series);
  const methods = [...new Set(series.map(({ method }) => method))];
  const colourOf = (method: string): string =>
    SERIES_COLOURS[methods.indexOf(method) % SERIES_COLOURS.length];
  const keys = [
    ...methods
      .filter(Boolean)
      .slice(0, MOST_NAMED)
      .map((method) => key(colourOf(method), '●', method)),
    series.some(({ corrected }) => corrected) ? key(MUTED, '◆', 'corrected') : '',
  ];
  const charts = drawn.map((plot) =>
    around('figure', [element('figcaption', plot.title), svgOf(plot, across, colourOf)]),
  );
  return around('div', [...charts, around('div', keys, 'legend')], `charts of-${across} whole`);
}
