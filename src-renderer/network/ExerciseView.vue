<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { SAME_TIME } from '../../src-shared/finance/curves.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { assetChoices } from '../controls/asset-choices.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { exerciseDates, findRegion, regionChart } from './exercise-region.ts';
import { contractDates, dateChoices, type Network, type Position } from './network.ts';
import { useChartHeight } from './use-chart-height.ts';
import { useLiveAnswer } from './use-live-answer.ts';

const { network, position } = defineProps<{ network: Network; position: Position }>();

const { problem } = network;
const assets = assetChoices(problem.market);
const dates = exerciseDates(network);
const isAmerican = contractDates(problem).length === 0;

const up = ref(assets.length > 1 ? 1 : 0);
const across = ref<number | 'date'>(assets.length > 1 ? 0 : 'date');
const acrossChoices = [...assets, { value: 'date' as const, label: 'Date' }];
// Choosing the other axis's asset swaps the two.
watch(up, (now, before) => across.value === now && (across.value = before));
watch(across, (now, before) => {
  if (up.value === now) up.value = before === 'date' ? (now + 1) % assets.length : before;
});

const date = ref(0);
watch(
  () => position.scenario.time,
  (time) =>
    (date.value = Math.max(
      dates.findIndex((own) => own >= time - SAME_TIME),
      0,
    )),
  { immediate: true },
);
const dateList = dateChoices(problem, dates).map(({ label }, value) => ({ value, label }));

const { answer: region, error } = useLiveAnswer(
  () => ({
    scenario: position.scenario,
    up: up.value,
    across: across.value,
    time: dates[date.value],
  }),
  (request) => findRegion(network, request),
);
const height = useChartHeight(240);
const option = computed(() => region.value && regionChart(network, region.value));
</script>

<template>
  <div v-if="assets.length > 1" class="row wrap">
    <ChoiceField v-model="across" label="Across" :choices="acrossChoices" inline />
    <ChoiceField v-model="up" label="Up" :choices="assets" inline />
    <template v-if="across !== 'date'">
      <ChoiceField v-model="date" label="Exercise date" :choices="dateList" inline />
      <input
        v-model.number="date"
        type="range"
        class="grow"
        aria-label="Exercise date slider"
        min="0"
        :max="dates.length - 1"
      />
    </template>
  </div>
  <ChartPanel
    title="Exercise region"
    help="The holder should exercise where the payoff is at least the network's value of waiting. The other spots are where their sliders are."
    :option
    :height
    :empty="error?.message ?? 'Pricing…'"
  />
  <p v-if="isAmerican" class="muted small">
    The network values waiting as a Bermudan with many dates does, so this region is a little larger
    than the American's own.
  </p>
</template>
