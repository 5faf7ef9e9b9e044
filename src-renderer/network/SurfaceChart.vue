<script setup lang="ts">
import { computed, ref } from 'vue';
import { assetName } from '../app/format.ts';
import { evenSteps } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { heatMapOption } from '../charts/heat-map.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf } from '../controls/choices.ts';
import { useRequest } from '../host/use-request.ts';
import { errorsOf, lastTime, probeName, sample, spotRange } from './probe.ts';
import type { Network, Position, Probe } from './probe.ts';

const { network, position, probe } = defineProps<{
  network: Network;
  position: Position;
  probe: Probe;
}>();

/** The reference costs far more a point than the network, so errors get the coarser grid. */
const STEPS = { value: { spot: 41, time: 21 }, error: { spot: 15, time: 6 } };
const MEASURES = choicesOf({ value: 'Value', error: 'Error' });
const measure = ref<'value' | 'error'>('value');

const { data: surface, error } = useRequest(
  () => {
    const spots = evenSteps(...spotRange(network.problem, probe.asset), STEPS[measure.value].spot);
    const times = evenSteps(0, lastTime(network.problem), STEPS[measure.value].time);
    const positions = times.flatMap((time) =>
      spots.map((spot) => ({ time, spots: position.spots.with(probe.asset, spot) })),
    );
    return { spots, times, positions, probe: { ...probe }, signed: measure.value === 'error' };
  },
  async (asked) => ({
    ...asked,
    samples: await sample(network, asked.probe, asked.positions, asked.signed),
  }),
);

const option = computed(() => {
  if (!surface.value) return undefined;
  const { spots, times, samples, signed, probe: drawn } = surface.value;
  const values = signed ? errorsOf(samples) : samples.values;
  return (
    values &&
    heatMapOption({
      name: signed ? 'Error' : probeName(network.problem, drawn),
      x: { name: assetName(network.problem.market.names, drawn.asset), steps: spots },
      y: { name: 'Time, years', steps: times },
      values,
      signed,
    })
  );
});
</script>

<template>
  <ChartPanel
    title="Heat map"
    help="Over one spot and time, with the other spots where their sliders are. The error is the network less the reference."
    :option
    :height="270"
    :empty="
      error?.message ??
      (surface ? 'No reference is quick enough for this many points.' : 'Pricing…')
    "
  >
    <template #actions
      ><ChoiceField v-model="measure" label="Show" :choices="MEASURES" inline
    /></template>
  </ChartPanel>
</template>
