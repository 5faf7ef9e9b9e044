<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { SCALE_WIDTH, shadeOption, type Plot } from '../../src-shared/api/charts.ts';
import { palette } from '../app/theme.ts';
import { plotOption } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';

const { plot } = defineProps<{ plot: Plot }>();

const option = computed((): EChartsOption => {
  const { danger, edge, accent, muted } = palette.value;
  const plain = plotOption(plot)!;
  return {
    ...plain,
    grid: { ...plain.grid, right: SCALE_WIDTH },
    visualMap: shadeOption(plot, [danger, edge, accent], muted),
  };
});
</script>

<template>
  <ChartPanel :title="plot.title" :option :height="250" empty="" />
</template>
