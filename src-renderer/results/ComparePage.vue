<script setup lang="ts">
import { counted } from '../../src-shared/api/wording.ts';
import PageFrame from '../controls/PageFrame.vue';
import PanelCard from '../controls/PanelCard.vue';
import ComparisonPanel from './ComparisonPanel.vue';
import ErrorTimeChart from './ErrorTimeChart.vue';
import ResultTable from './ResultTable.vue';
import RunCard from './RunCard.vue';
import TableExport from './TableExport.vue';
import { useComparison } from './use-comparison.ts';

const MOST_CARDS = 6;

const { ids } = defineProps<{ ids: number[] }>();
const { data: comparison, error, view } = useComparison(ids);
</script>

<template>
  <PageFrame :title="`${counted(ids.length, 'experiment')} compared`">
    <section aria-label="Experiments" class="halves runs">
      <RunCard v-for="id in ids.slice(0, MOST_CARDS)" :id :key="id" />
    </section>
    <PanelCard v-if="comparison?.differences" title="Settings that differ" class="differences">
      <template v-if="comparison.differences.rows.length > 0" #actions
        ><TableExport :table="comparison.differences"
      /></template>
      <ResultTable
        v-if="comparison.differences.rows.length > 0"
        :table="comparison.differences"
        boxed
      />
      <p v-else class="muted">These experiments have the same settings.</p>
    </PanelCard>
    <PanelCard
      v-if="comparison?.sideBySide"
      title="Side by side"
      help="Each run's change from the first. Cases are paired by their terms and market, else by their label, else by their order."
    >
      <template #actions><TableExport :table="comparison.sideBySide" /></template>
      <ResultTable :table="comparison.sideBySide" />
    </PanelCard>
    <ComparisonPanel v-model:view="view" :ids :comparison :error />
    <ErrorTimeChart :points="comparison?.points ?? []" />
  </PageFrame>
</template>

<style scoped>
.differences {
  --table-height: 240px;
}
.runs {
  grid-auto-flow: row;
  grid-template-columns: repeat(auto-fit, minmax(300px, 1fr));
}
</style>
