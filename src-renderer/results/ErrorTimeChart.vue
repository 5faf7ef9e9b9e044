<script setup lang="ts">
import { computed, ref } from 'vue';
import { errorTimeChart } from '../../src-shared/api/charts.ts';
import type { ErrorPoint } from '../../src-shared/api/table.ts';
import { plotOption } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { componentChoices } from './error-points.ts';

const { points, colours } = defineProps<{
  points: ErrorPoint[];
  colours?: Map<string, string>;
}>();

const component = ref('Price');
const option = computed(() => plotOption(errorTimeChart(points, component.value), colours));
</script>

<template>
  <ChartPanel
    title="Error against time"
    help="One point for each method and case, at the mean of its seeds. Lower and further left is better. A diamond is a network's corrected value."
    :option
    empty="Points appear once a reference and another method have finished."
  >
    <template #actions>
      <span v-if="points.some(({ corrected }) => corrected)" class="muted small">◆ corrected</span>
      <ChoiceField
        v-if="points.length > 0"
        v-model="component"
        label="Of"
        :choices="componentChoices(points)"
        inline
      />
    </template>
  </ChartPanel>
</template>
