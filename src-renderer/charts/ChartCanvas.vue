<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, shallowRef } from 'vue';
import VChart from 'vue-echarts';

const { option } = defineProps<{ label: string; option: EChartsOption; height: number }>();

// Each update replaces the whole option, so series hidden by a click on the legend are kept here.
const selected = shallowRef<Record<string, boolean>>({});
const shown = computed(() => ({
  ...option,
  legend: { ...option.legend, selected: selected.value },
}));

function remember(event: unknown): void {
  selected.value = (event as { selected: Record<string, boolean> }).selected;
}
</script>

<template>
  <figure role="img" :aria-label="label" :style="{ height: `${height}px` }">
    <VChart
      :option="shown"
      :init-options="{ renderer: 'svg' }"
      :update-options="{ notMerge: true }"
      autoresize
      @legendselectchanged="remember"
    />
  </figure>
</template>
