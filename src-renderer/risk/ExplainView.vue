<script setup lang="ts">
import { computed, onActivated, ref } from 'vue';
import { withRemarks } from '../../src-shared/api/risk-export.ts';
import { explainTables } from '../../src-shared/api/risk-tables.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';
import AnalysisFrame from './AnalysisFrame.vue';
import { partsChart } from './charts.ts';
import TablePanel from './TablePanel.vue';
import { useAnalysis, type RiskScope } from './use-analysis.ts';

const { scope } = defineProps<{ scope: RiskScope }>();

const LISTED_RUNS = 200;
const HINT =
  "Run the same trades on a later day's market, and choose that run here. The P&L between the two is split by its causes.";

const { data: history, refresh } = useRequest(
  () => ({ limit: LISTED_RUNS }),
  (query) => api.list(query),
);
onActivated(refresh);
const choices = computed(() => [
  { value: undefined, label: 'Choose a run', disabled: true },
  ...(history.value?.rows ?? []).flatMap(({ id, name }) =>
    id === scope.record.id ? [] : { value: id, label: `#${id} ${name}` },
  ),
]);
const later = ref<number>();

const analysis = useAnalysis(
  () =>
    scope.request && later.value
      ? { ...scope.request, smile: scope.smile, later: later.value }
      : undefined,
  (request) => api.explain(request),
);
const tables = computed(() => (analysis.report.value ? explainTables(analysis.report.value) : []));
const about = computed(() =>
  withRemarks(scope.about, `Up to run ${later.value}.`, ...(analysis.report.value?.warnings ?? [])),
);
</script>

<template>
  <AnalysisFrame :analysis :hint="HINT">
    <template #fields>
      <ChoiceField v-model="later" label="Later run" :choices inline class="runs" />
    </template>
    <template #default="{ report }">
      <div class="halves">
        <TablePanel :table="tables[0]" :about />
        <ChartPanel title="Parts" :option="partsChart(report)" :height="320" empty="" />
      </div>
      <TablePanel v-if="tables.length > 1" :table="tables[1]" :about />
    </template>
  </AnalysisFrame>
</template>

<style scoped>
.runs :deep(select) {
  width: 340px;
}
</style>
