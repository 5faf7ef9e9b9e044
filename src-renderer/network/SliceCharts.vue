<script setup lang="ts">
import type { EChartsOption, SeriesOption } from 'echarts';
import { computed } from 'vue';
import { assetName } from '../app/format.ts';
import { palette } from '../app/theme.ts';
import { chartOption, curve, evenSteps, markedAt, type Point } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { useRequest } from '../host/use-request.ts';
import { errorsOf, lastTime, probeName, sample, spotRange } from './probe.ts';
import type { Network, Position, Probe } from './probe.ts';

/** One quantity along a spot or along time, and its error against the reference. */
const { network, position, probe, along } = defineProps<{
  network: Network;
  position: Position;
  probe: Probe;
  along: 'spot' | 'time';
}>();

const POINTS = 41;
const HEIGHT = 210;

const { data: slice, error } = useRequest(
  () => {
    const { problem } = network;
    const xs =
      along === 'spot'
        ? evenSteps(...spotRange(problem, probe.asset), POINTS)
        : evenSteps(0, lastTime(problem), POINTS);
    const positions = xs.map((x) =>
      along === 'spot'
        ? { ...position, spots: position.spots.with(probe.asset, x) }
        : { ...position, time: x },
    );
    const xName = along === 'spot' ? assetName(problem.market.names, probe.asset) : 'Time, years';
    return { xs, xName, positions, probe: { ...probe } };
  },
  async (asked) => ({ ...asked, samples: await sample(network, asked.probe, asked.positions) }),
);

const name = computed(() => probeName(network.problem, slice.value?.probe ?? probe));

function placed(values: (number | null)[]): Point[] {
  return slice.value?.xs.map((x, i) => [x, values[i]]) ?? [];
}

function chartOf(yName: string, [first, ...rest]: SeriesOption[]): EChartsOption {
  const here = along === 'spot' ? position.spots[probe.asset] : position.time;
  const marked = { ...first, ...markedAt(here) } as SeriesOption;
  return chartOption({ name: slice.value?.xName ?? '', tight: true }, { name: yName }, [
    marked,
    ...rest,
  ]);
}

const valueChart = computed(() => {
  if (!slice.value) return undefined;
  const { values, outside, reference } = slice.value.samples;
  const beyond = placed(values.map((value, i) => (outside[i] ? value : null)));
  return chartOf(name.value, [
    curve('network', placed(values)),
    ...(reference ? [curve(reference.method, placed(reference.values), true)] : []),
    ...(outside.includes(true)
      ? [
          {
            ...curve('extrapolated', beyond),
            color: palette.value.muted,
            lineStyle: { width: 8, opacity: 0.3 },
          },
        ]
      : []),
  ]);
});

const errorChart = computed(() => {
  const samples = slice.value?.samples;
  const errors = samples && errorsOf(samples);
  return (
    errors &&
    chartOf(`Error in ${name.value}`, [
      curve(`network − ${samples.reference?.method}`, placed(errors)),
    ])
  );
});
</script>

<template>
  <div class="halves">
    <ChartPanel
      title="Curve"
      :option="valueChart"
      :height="HEIGHT"
      :empty="error?.message ?? 'Pricing…'"
    />
    <ChartPanel
      title="Error"
      :option="errorChart"
      :height="HEIGHT"
      :empty="
        slice
          ? 'This option has no closed form, and no quadrature quick enough for a whole curve.'
          : ''
      "
    />
  </div>
</template>
