<script setup lang="ts">
import { computed } from 'vue';
import { vegaGrid } from '../../src-shared/api/fit-charts.ts';
import { tenorOf } from '../../src-shared/finance/words.ts';
import type { Vols } from '../../src-shared/finance/market.ts';
import { MEASURES } from '../../src-shared/finance/measures.ts';
import type { ByQuote } from '../../src-shared/finance/results.ts';
import { chartOption } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { heatMapOption } from '../charts/heat-map.ts';

/** One asset's entries of a market's `vols` and of a result's `vegaMap`. */
const { vols, vega } = defineProps<{ vols: Vols; vega: ByQuote; name?: string; height?: number }>();

const UNIT = 'Vega for a point';
const forAPoint = (value: number | null): number | null =>
  value && value * MEASURES.vegaMap.desk.factor;

const option = computed(() => {
  if (typeof vols === 'number' || !Array.isArray(vega)) return undefined;
  const grid = vegaGrid(vols, vega);
  if (!grid) {
    const data = (vega as (number | null)[]).map(forAPoint);
    return chartOption({ name: 'Expiry', categories: vols.times.map(tenorOf) }, { name: UNIT }, [
      { type: 'bar', data },
    ]);
  }
  return heatMapOption({
    name: '',
    x: { name: 'Strike', labels: grid.strikes },
    y: { name: 'Expiry', labels: grid.times },
    values: grid.values.flat().map(forAPoint),
    outside: [],
    signed: true,
  });
});
</script>

<template>
  <ChartPanel
    :title="name ? `Vega map of ${name}` : 'Vega map'"
    help="What the price gains when one quote rises by a point of vol. The cells sum to the vega."
    :option
    :height
    empty="A flat vol has one vega, and no map."
  >
    <template #actions><slot /></template>
  </ChartPanel>
</template>
