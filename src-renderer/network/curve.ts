// A curve's points, marks and chart.
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { stateToday } from '../../src-shared/finance/products.ts';
import { moved, type MoveAxis } from '../../src-shared/finance/scenario-moves.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import { performances } from '../../src-shared/finance/unit-problem.ts';
import { palette } from '../app/theme.ts';
import { chartOption, evenSteps } from '../charts/chart-option.ts';
import { AXES, axisName, moveName, usualReach } from './axes.ts';
import { barriersAt, contractDates, lastTime, spotRange } from './network.ts';
import type { Network, Position } from './network.ts';

const POINTS = 81;
const MOST_MARKED_DATES = 24;

export interface Path {
  name: string;
  xs: number[];
  scenarios: FullScenario[];
  /** Where the sliders are. */
  here: number;
  marks: { x: number; name: string }[];
}

function alongSpot(network: Network, { scenario }: Position, asset: number): Path {
  const { problem } = network;
  const here = scenario.spots[asset];
  const [from, to] = spotRange(network, asset);
  const xs = evenSteps(Math.min(from, here), Math.max(to, here), POINTS);
  const fixing = problem.option.fixings?.[asset] ?? 1;
  return {
    name: axisName(problem, { parameter: 'spot', asset }),
    xs,
    scenarios: xs.map((x) => ({ ...scenario, spots: scenario.spots.with(asset, x) })),
    here,
    marks: barriersAt(problem, scenario.time).map(({ level, name }) => ({
      x: level * fixing,
      name,
    })),
  };
}

function alongTime({ problem }: Network, { scenario, state }: Position): Path {
  // Coupons that were missed later cannot be carried back to today.
  const isLater = state && state.missedCoupons > stateToday(problem.option).missedCoupons;
  const here = scenario.time;
  const xs = evenSteps(isLater ? here : 0, Math.max(lastTime(problem), here), POINTS);
  const dates = contractDates(problem);
  return {
    name: 'Time, years',
    xs,
    scenarios: xs.map((time) => ({ ...scenario, time })),
    here,
    marks: dates.length > MOST_MARKED_DATES ? [] : dates.map((x) => ({ x, name: '' })),
  };
}

export function pathAlong(network: Network, position: Position, axis: MoveAxis): Path {
  const { problem } = network;
  const { scenario } = position;
  const { parameter } = axis;
  const asset = scenario.spots.length === 1 ? 0 : axis.asset;
  if (parameter === 'time') return alongTime(network, position);
  if (parameter === 'spot' && asset !== undefined) return alongSpot(network, position, asset);

  // When all spots move, the worst of them meets each barrier.
  const worst = Math.min(...performances(problem.option, scenario.spots));
  const barriers = parameter === 'spot' ? barriersAt(problem, scenario.time) : [];
  const { scale } = AXES[parameter];
  const meetings = barriers.map(({ level }) => level / worst - 1);
  const reach = 1.2 * Math.max(usualReach(network, parameter, scenario), ...meetings.map(Math.abs));
  const moves = evenSteps(-reach, reach, POINTS);
  return {
    name: moveName(problem, axis),
    xs: moves.map((move) => move * scale),
    scenarios: moves.map((move) => moved(scenario, axis, move)),
    here: 0,
    marks: barriers.map(({ name }, k) => ({ x: meetings[k] * scale, name })),
  };
}

/** Each run of equal neighbours, from half-way before its first step to half-way after its last. */
export function runsOf<Kind>(
  steps: number[],
  kinds: Kind[],
): { kind: Kind; from: number; to: number }[] {
  const runs: { kind: Kind; from: number; to: number }[] = [];
  kinds.forEach((kind, i) => {
    const to = (steps[i] + (steps[i + 1] ?? steps[i])) / 2;
    const last = runs.at(-1);
    if (last?.kind === kind) last.to = to;
    else runs.push({ kind, from: last?.to ?? steps[0], to });
  });
  return runs;
}

/** The curves, over the sliders' place, the barriers and the shaded extrapolated stretches. */
export function curveChart(
  path: Path,
  outside: boolean[],
  yName: string,
  curves: LineSeriesOption[],
): EChartsOption {
  const { muted, accent, warning, surface } = palette.value;
  const background: LineSeriesOption = {
    type: 'line',
    data: [
      [path.xs[0], null],
      [path.xs.at(-1), null],
    ],
    tooltip: { show: false },
    markLine: {
      silent: true,
      symbol: 'none',
      precision: 20,
      label: { formatter: '{b}', position: 'insideStartTop', color: muted, fontSize: 11 },
      lineStyle: { color: muted, width: 1, type: 'dashed' },
      data: [
        ...path.marks.map(({ x, name }) => ({ xAxis: x, name })),
        {
          xAxis: path.here,
          name: '',
          lineStyle: { color: accent, type: 'solid' as const, opacity: 0.5 },
        },
      ],
    },
    markArea: {
      silent: true,
      itemStyle: { color: warning, opacity: 0.12 },
      label: {
        position: 'insideBottom',
        backgroundColor: surface,
        color: warning,
        fontSize: 11,
        opacity: 1,
      },
      data: runsOf(path.xs, outside)
        .filter(({ kind }) => kind)
        .map(({ from, to }) => [{ xAxis: from, name: 'extrapolated' }, { xAxis: to }]),
    },
  };
  return chartOption({ name: path.name, tight: true }, { name: yName }, [...curves, background]);
}
