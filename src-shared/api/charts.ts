// A study's charts as plain data, which the page and the report both draw.
import { labelsAlong, sweepsOf, sweepTitle, sweptValues } from '../experiment/sweeps.ts';
import { shownValue, varies } from '../experiment/sweeps.ts';
import { formatAmount } from '../finance/digits.ts';
import type { ExperimentRecord } from '../finance/results.ts';
import type { ErrorPoint } from './table.ts';
import { duration } from './wording.ts';
import { groupBy } from '../group-by.ts';

export interface PlotAxis {
  name: string;
  log?: boolean;
  categories?: string[];
}

export interface PlotSeries {
  name: string;
  /** Series of one method share a colour, and differ by their `variant`, from 0. */
  method: string;
  variant: number;
  /** A network's corrected values. */
  corrected: boolean;
  /** `dots` are small points. A `curve` is a line with no points on it. So is a `level`, for a method that the sweep leaves alone. */
  style: 'points' | 'dots' | 'line' | 'curve' | 'level';
  /** A `shade` is a third number, which colours its point. */
  points: { x: number | string; y: number; name?: string; shade?: number }[];
}

export interface Plot {
  title: string;
  x: PlotAxis;
  y: PlotAxis;
  series: PlotSeries[];
}

export type Plotted = 'value' | 'error';

/** Keeps an instant formula on the log axis. */
const SHORTEST_SECONDS = 1e-4;
/** Settings that span this ratio get a log axis. */
const WIDE = 4;

/** One component's points, by name and then by whether they are corrected. */
function grouped(
  points: ErrorPoint[],
  component: string,
  nameOf: (point: ErrorPoint) => string,
): ErrorPoint[][] {
  const ordered = points
    .filter((point) => point.component === component)
    .sort((a, b) => a.experiment - b.experiment || a.task - b.task);
  return [...groupBy(ordered, nameOf).values()].flatMap((all) => [
    ...groupBy(all, ({ corrected }) => corrected).values(),
  ]);
}

export function errorTimeChart(points: ErrorPoint[], component = 'Price'): Plot {
  const measured = points.filter(({ error }) => error);
  const series = grouped(measured, component, ({ method }) => method).map((members): PlotSeries => {
    const [{ method, corrected }] = members;
    return {
      name: method,
      method,
      variant: 0,
      corrected,
      style: 'points',
      points: members.map(({ seconds, error, label, case: where }) => ({
        x: Math.max(seconds, SHORTEST_SECONDS),
        y: error ?? 0,
        name: `${label}${corrected ? ' corrected' : ''}, ${where}, ${duration(seconds)}`,
      })),
    };
  });
  return {
    title: 'Error against time',
    x: { name: 'Seconds', log: true },
    y: { name: `${component} rError`, log: true },
    series,
  };
}

/** Along the sweep at `place`, with a line for each combination of the other sweeps. */
export function sweepChart(
  { experiment, tasks }: Pick<ExperimentRecord, 'experiment' | 'tasks'>,
  points: ErrorPoint[],
  place: number,
  component: string,
  plotted: Plotted,
): Plot {
  const sweeps = sweepsOf(experiment);
  const sweep = sweeps[place];
  const values = sweep.values.map(shownValue);
  const numbers = values.filter((value) => typeof value === 'number');
  const isNumeric = numbers.length === values.length;
  const least = Math.min(...numbers);
  const log = isNumeric && !varies(sweep) && least > 0 && Math.max(...numbers) >= WIDE * least;
  const isError = plotted === 'error';

  const severalCases = new Set(tasks.map((task) => labelsAlong(task, sweeps, place).case)).size > 1;
  const nameOf = ({ task }: ErrorPoint): string => {
    const along = labelsAlong(tasks[task], sweeps, place);
    return severalCases ? `${along.label}, ${along.case}` : along.label;
  };
  const variants = new Map<string, string[]>();
  const shown = points.filter(({ error }) => !isError || error);
  const series = grouped(shown, component, nameOf).map((members): PlotSeries => {
    const [first] = members;
    const { method, corrected } = first;
    const names = [...new Set([...(variants.get(method) ?? []), nameOf(first)])];
    variants.set(method, names);
    const valueOf = ({ task }: ErrorPoint): number | string | null =>
      sweptValues(tasks[task]).at(place) ?? null;
    // Nothing lies between two activations, as it does between two tenors.
    const style =
      valueOf(first) === null ? 'level' : isNumeric || varies(sweep) ? 'line' : 'points';
    const places = members.flatMap((point) =>
      (style === 'level' ? values : [valueOf(point)!]).map((x) => ({
        x: isNumeric ? x : String(x),
        y: isError ? (point.error ?? 0) : point.value,
      })),
    );
    if (isNumeric) places.sort((a, b) => Number(a.x) - Number(b.x));
    const name = nameOf(first) + (corrected ? ' corrected' : '');
    return { name, method, variant: names.length - 1, corrected, style, points: places };
  });
  const name = sweepTitle(sweep);
  return {
    title: `Sweep of ${name.toLowerCase()}`,
    x: isNumeric ? { name, log } : { name, categories: values.map(String) },
    y: { name: component + (isError ? ' rError' : ''), log: isError },
    series,
  };
}

/** On a light ground. */
export const SERIES_COLOURS = [
  '#2b5fb8',
  '#d9771c',
  '#1f9468',
  '#b8438c',
  '#7458c9',
  '#1b93ad',
  '#8a7a1e',
  '#6b7280',
];

/** One notation along an axis: powers of ten on a log axis, and plain numbers on any other. */
export function tickText(value: number, log = false): string {
  return log && (value < 1 || value >= 1e4)
    ? Number(value.toPrecision(3)).toExponential().replace('+', '')
    : formatAmount(value, 6);
}

/** The room that a colour scale takes beside its chart, in pixels. */
export const SCALE_WIDTH = 76;
/** A series with more points than this draws them smaller. */
const CROWDED = 200;
const SYMBOLS = ['circle', 'rect', 'triangle', 'pin'];

/** One series as ECharts takes it. */
export function seriesOption(
  { name, variant, corrected, style, points }: PlotSeries,
  color?: string,
): object {
  const isShaded = points.some(({ shade }) => shade !== undefined);
  return {
    type: style === 'points' || style === 'dots' ? 'scatter' : 'line',
    name,
    color,
    data: points.map(({ x, y, name, shade }) => ({
      name,
      value: isShaded ? [x, y, shade] : [x, y],
    })),
    symbol: corrected ? 'diamond' : SYMBOLS[variant % SYMBOLS.length],
    symbolSize: style === 'dots' ? 5 : points.length > CROWDED ? 6 : style === 'points' ? 10 : 8,
    showSymbol: style === 'points' || style === 'line',
    lineStyle: {
      width: 1.6,
      type: variant > 0 ? [2 * variant, 3] : style === 'level' ? 'dashed' : 'solid',
    },
    encode: { tooltip: isShaded ? 2 : 1 },
  };
}

/** The colour scale of a plot's shades, centred on zero, as ECharts takes it. */
export function shadeOption({ series }: Plot, colours: string[], textColour: string): object {
  const sizes = series.flatMap(({ points }) => points.map(({ shade = 0 }) => Math.abs(shade)));
  const reach = Math.max(...sizes, Number.MIN_VALUE);
  return {
    type: 'continuous',
    dimension: 2,
    min: -reach,
    max: reach,
    right: 0,
    top: 'middle',
    itemWidth: 10,
    hoverLink: false,
    text: [reach, -reach].map((end) => formatAmount(end, 2)),
    textStyle: { color: textColour, fontSize: 11 },
    inRange: { color: colours },
  };
}
