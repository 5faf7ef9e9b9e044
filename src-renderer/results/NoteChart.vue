<script setup lang="ts">
import type { SeriesOption } from 'echarts';
import { computed } from 'vue';
import { timeName } from '../../src-shared/finance/words.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import type { Note, Problem } from '../../src-shared/finance/problem.ts';
import type { NoteOutlook } from '../../src-shared/finance/results.ts';
import { palette } from '../app/theme.ts';
import { axis, chartOption, curve } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';

/** A note's barriers on each date, above the chances of how it ends. */
const { problem, outlook } = defineProps<{ problem: Problem<Note>; outlook?: NoteOutlook }>();

/** With more dates than this, the bars' figures would collide. */
const MOST_LABELS = 12;

const tooltip = {
  valueFormatter: (value: unknown) => (typeof value === 'number' ? formatPercent(value, 3) : '–'),
};

function barriers({ market, option }: Problem<Note>): SeriesOption[] {
  const { accent, good, danger, muted } = palette.value;
  const last = option.autocall.length - 1;
  const worst = Math.min(...market.spots.map((spot, i) => spot / (option.fixings?.[i] ?? spot)));
  const isWatched = (k: number): boolean => k === last || option.knockInObserved !== 'maturity';
  const lines: [string, string, (k: number) => number | null][] = [
    ['Autocall', accent, (k) => option.autocall[k]],
    ['Coupon barrier', good, () => option.couponBarrier || null],
    ['Knock-in', danger, (k) => (option.knockIn > 0 && isWatched(k) ? option.knockIn : null)],
    ['Worst today', muted, () => worst],
  ];
  return lines.flatMap(([name, color, levelOn]) => {
    const levels = option.autocall.map((_, k) => levelOn(k));
    if (levels.every((level) => level === null)) return [];
    const isBarrier = color !== muted;
    return {
      ...curve(name, [], !isBarrier),
      data: levels,
      color,
      showSymbol: isBarrier,
      symbolSize: 6,
      tooltip,
    };
  });
}

function chances({ callProbability, lossProbability }: NoteOutlook): SeriesOption[] {
  const { accent, danger, text } = palette.value;
  const losses = callProbability.map((_, k) =>
    k === callProbability.length - 1 ? lossProbability : null,
  );
  const bars = [
    {
      name: 'Chance of a call',
      color: accent,
      data: callProbability.map((chance) => chance || null),
    },
    { name: 'Chance of a loss', color: danger, data: losses },
  ];
  return bars.map((bar) => ({
    ...bar,
    type: 'bar',
    xAxisIndex: 1,
    yAxisIndex: 1,
    barMaxWidth: 22,
    tooltip,
    label: {
      show: callProbability.length <= MOST_LABELS,
      position: 'top',
      color: text,
      fontSize: 10,
      formatter: ({ value }) => formatPercent(Number(value), 2),
    },
  }));
}

const option = computed(() => {
  const dates = {
    name: '',
    categories: problem.option.observations.times.map((time) => timeName(problem.market, time)),
  };
  const levels = { name: 'Level', percent: true };
  const chart = chartOption(dates, levels, [
    ...barriers(problem),
    ...(outlook ? chances(outlook) : []),
  ]);
  if (!outlook) return chart;
  const sides = { left: 58, right: 12 };
  return {
    ...chart,
    grid: [
      { ...sides, top: 36, height: '38%' },
      { ...sides, bottom: 24, height: '30%' },
    ],
    xAxis: [
      { ...axis(dates), axisLabel: { show: false } },
      { ...axis(dates), gridIndex: 1 },
    ],
    yAxis: [
      { ...axis(levels), nameGap: 42 },
      {
        ...axis({ name: 'Risk-neutral chance', percent: true }),
        min: 0,
        gridIndex: 1,
        nameGap: 42,
        splitNumber: 2,
      },
    ],
  };
});
</script>

<template>
  <ChartPanel
    title="Barriers and chances"
    help="Levels are fractions of the fixings. The chances are risk-neutral: prices imply them, and they are no forecast."
    :option
    empty=""
    :height="300"
  />
</template>
