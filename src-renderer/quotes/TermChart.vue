<script setup lang="ts">
import { computed } from 'vue';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { readTime } from '../../src-shared/experiment/times.ts';
import { chartOption, curve } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import type { Part, Quoted } from './summary.ts';

/** Anything that has one value for each time. */
const { value, part, date } = defineProps<{ value: Quoted; part: Part; date?: string }>();

function pointsOf(
  own: Quoted,
): { title: string; times: Time[]; values: number[]; percent?: true } | undefined {
  if (typeof own === 'number') return undefined;
  if ('vols' in own)
    return { title: 'Implied vol', times: own.times, values: own.vols as number[], percent: true };
  const { times = [], rates, discounts, forwards, cash } = own;
  if (cash?.length) {
    return {
      title: 'Cash dividend',
      times: cash.map(({ time }) => time),
      values: cash.map(({ amount }) => amount),
    };
  }
  if (rates)
    return {
      title: part === 'curve' ? 'Zero rate, continuous' : 'Yield, continuous',
      times,
      values: rates,
      percent: true,
    };
  const values = forwards ?? discounts;
  return values
    ? { title: forwards ? 'Forward' : 'Discount', times, values }
    : pointsOf(own.yield ?? 0);
}

const points = computed(() => pointsOf(value));
const option = computed(() => {
  if (!points.value) return undefined;
  const { title, times, values, percent } = points.value;
  const data = times.map((time, k): [number, number] => [
    Number(Number(readTime(time, date)).toFixed(3)),
    values[k],
  ]);
  const isCash = title === 'Cash dividend';
  const series = isCash
    ? { type: 'scatter' as const, data }
    : { ...curve(undefined, data), showSymbol: true };
  return chartOption(
    { name: 'Years', from: 0 },
    { name: '', percent, from: isCash ? 0 : undefined },
    [series],
  );
});
</script>

<template>
  <ChartPanel
    :title="points?.title ?? 'Curve'"
    :option
    :height="340"
    empty="The same at all times."
  />
</template>
