<script setup lang="ts">
import { computed, ref } from 'vue';
import { sweepChart, type Plotted } from '../../src-shared/api/charts.ts';
import type { ErrorPoint } from '../../src-shared/api/table.ts';
import { sweepsOf, sweepTitle, varies } from '../../src-shared/experiment/sweeps.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { plotOption } from '../charts/chart-option.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf } from '../controls/choices.ts';
import { componentChoices } from './error-points.ts';

const { record, points, colours } = defineProps<{
  record: ExperimentRecord;
  points: ErrorPoint[];
  colours: Map<string, string>;
}>();

const MEASURES = choicesOf({ value: 'Value', error: 'rError' });
const sweeps = sweepsOf(record.experiment);
const place = ref(0);
const component = ref('Price');
const chosen = ref<Plotted>();
// A method's setting is swept to see its error fall, and a market's to see the value move.
const measure = computed({
  get: () =>
    chosen.value ??
    (!varies(sweeps[place.value]) && points.some(({ error }) => error) ? 'error' : 'value'),
  set: (value) => (chosen.value = value),
});

const option = computed(() =>
  plotOption(sweepChart(record, points, place.value, component.value, measure.value), colours),
);
</script>

<template>
  <ChartPanel
    title="Sweep"
    :option
    :height="280"
    empty="The curve grows as results arrive. An rError needs a reference."
  >
    <template #actions>
      <ChoiceField
        v-if="sweeps.length > 1"
        v-model="place"
        label="Along"
        :choices="sweeps.map((sweep, value) => ({ value, label: sweepTitle(sweep) }))"
        inline
      />
      <ChoiceField v-model="measure" label="Show" :choices="MEASURES" inline />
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
