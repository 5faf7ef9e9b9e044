<script setup lang="ts">
import { computed, ref } from 'vue';
import { fitPlots, fitSummary, someSmiles } from '../../src-shared/api/fit-charts.ts';
import type { FitView } from '../../src-shared/api/quotes.ts';
import { plotOption, seriesColours } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import ChoiceField from '../controls/ChoiceField.vue';

const { view, height = 190 } = defineProps<{ view: FitView; height?: number }>();

const HELP = [
  'Dots are the quotes. Lines are the vols that the fitted model gives back.',
  'A basis point is 0.01 of a point of vol.',
  'The vol of the asset at each level, from the expiry before until this one.',
];

const picked = ref('');
const choices = computed(() => {
  const [some, all] = [someSmiles(view).length, view.smiles.length];
  const several = { value: '', label: some < all ? `${some} of ${all}` : 'All' };
  return [several, ...view.smiles.map(({ label }) => ({ value: label, label }))];
});
const charts = computed(() => {
  const one = view.smiles.filter(({ label }) => label === picked.value);
  const smiles = one.length > 0 ? one : someSmiles(view);
  const colours = new Map(smiles.map(({ label }, k) => [label, seriesColours()[k]]));
  return fitPlots(view, smiles).map((plot, k) => {
    // The first chart's legend serves all three.
    const series = k === 0 ? plot.series : plot.series.map((own) => ({ ...own, name: '' }));
    return { title: plot.title, option: plotOption({ ...plot, series }, colours) };
  });
});
</script>

<template>
  <div class="row">
    <p class="grow">{{ fitSummary(view) }}</p>
    <ChoiceField v-model="picked" label="Expiries" :choices inline />
  </div>
  <div class="charts">
    <ChartPanel
      v-for="(chart, k) in charts"
      :key="k"
      v-bind="chart"
      :help="HELP[k]"
      :height="k === 0 ? height + 30 : height - 30"
      empty=""
    />
  </div>
</template>

<style scoped>
.charts {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 10px;
}
.charts > :first-child {
  grid-column: span 2;
}
</style>
