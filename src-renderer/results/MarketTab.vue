<script setup lang="ts">
import { computed, ref } from 'vue';
import { assetName } from '../../src-shared/finance/words.ts';
import { isSurface, modelKindOf } from '../../src-shared/finance/market.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { plainChoices } from '../controls/choices.ts';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';
import FitCharts from '../quotes/FitCharts.vue';
import ResultTable from './ResultTable.vue';
import TableExport from './TableExport.vue';

/** The market as it was quoted, and the fit of its surfaces. */
const { record } = defineProps<{ record: ExperimentRecord }>();

const cases = [...new Set(record.tasks.map((task) => task.case))];
const shownCase = ref(cases[0]);
const { data: report, error } = useRequest(
  () => shownCase.value,
  (label) => api.report({ id: record.id, case: label }),
);

const fitted = computed(() => {
  const market = report.value?.problem.market;
  if (!market || modelKindOf(market) !== 'local-vol') return [];
  return market.vols.flatMap((vols, value) =>
    isSurface(vols) ? { value, label: assetName(market, value) } : [],
  );
});
const picked = ref<number>();
const asset = computed({
  get: () => (fitted.value.find(({ value }) => value === picked.value) ?? fitted.value[0]).value,
  set: (value) => (picked.value = value),
});
</script>

<template>
  <ErrorNote :error />
  <template v-if="report">
    <PanelCard title="Market">
      <template #actions>
        <ChoiceField
          v-if="cases.length > 1"
          v-model="shownCase"
          label="Case"
          :choices="plainChoices(cases)"
          inline
        />
        <TableExport :table="report.market" />
      </template>
      <p class="lines muted">{{ report.case.market }}</p>
      <div class="halves">
        <div v-for="table in report.market" :key="table.title"><ResultTable :table boxed /></div>
      </div>
    </PanelCard>
    <template v-if="fitted.length > 0">
      <ChoiceField
        v-if="fitted.length > 1"
        v-model="asset"
        label="The fit of"
        :choices="fitted"
        inline
        class="asset"
      />
      <FitCharts :market="report.problem.market" :asset />
    </template>
  </template>
</template>

<style scoped>
.halves {
  --table-height: 200px;
  gap: 20px;
}
.asset {
  align-self: start;
}
</style>
