<script setup lang="ts">
import { ShieldCheck } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { CheckReport } from '../../src-shared/api/network-check.ts';
import type { Table } from '../../src-shared/api/table.ts';
import { factText } from '../../src-shared/api/table-views.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import ActionButton from '../controls/ActionButton.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { api } from '../host/api.ts';
import { useChanges } from '../host/use-changes.ts';
import { useRequest } from '../host/use-request.ts';
import ErrorMap from './ErrorMap.vue';
import FactList from './FactList.vue';
import ResultTable from './ResultTable.vue';
import TableExport from './TableExport.vue';
import { taskChoices } from './task-choices.ts';

const { record } = defineProps<{ record: ExperimentRecord }>();

const networks = computed(() => taskChoices(record.results, (it) => Boolean(it.hasNetwork)));
const task = ref(networks.value[0].value);
const {
  data: reports,
  error,
  refresh,
} = useRequest(
  () => record.id,
  (id) => api.networkChecks({ id }),
);
useChanges(refresh, (id) => id === record.id);
const report = computed(() => reports.value?.find((one) => one.task === task.value));

const isChecking = ref(false);
async function check(): Promise<void> {
  isChecking.value = true;
  await api
    .checkNetwork({ id: record.id, task: task.value })
    .finally(() => (isChecking.value = false));
}
const invitation = computed(() =>
  isChecking.value
    ? 'Checking. A European option takes a few seconds, and a note about a minute.'
    : "Map this network's error over time and spots, count its impossible values, and hedge with its Δ.",
);

function tablesOf({ errors, violations, hedge, summary, facts, check }: CheckReport): Table[] {
  const notes = [summary, ...facts.map(factText), ...errors.notes, ...check.warnings];
  return [{ ...errors, notes }, violations, hedge];
}
</script>

<template>
  <PanelCard
    title="Check"
    help="An error is the network's own value less the reference's, in the units of the price. The points are where its paths go, and a little wider."
  >
    <template #actions>
      <ChoiceField
        v-if="networks.length > 1"
        v-model="task"
        label="Network"
        :choices="networks"
        inline
      />
      <template v-if="report">
        <ActionButton size="tiny" quaternary :action="check">Check again</ActionButton>
        <TableExport :table="tablesOf(report)" />
      </template>
    </template>
    <ErrorNote :error />
    <template v-if="report">
      <FactList :facts="report.facts" />
      <p class="muted">{{ report.summary }}</p>
    </template>
    <EmptyState v-else-if="reports" :text="invitation">
      <ActionButton type="primary" :icon="ShieldCheck" :action="check"
        >Check the network</ActionButton
      >
    </EmptyState>
  </PanelCard>
  <template v-if="report">
    <WarningNotes :warnings="report.check.warnings" />
    <div class="halves"><ErrorMap v-for="plot in report.maps" :key="plot.title" :plot /></div>
    <PanelCard
      title="Hedge test"
      help="The contract is held along simulated paths, and hedged in its assets. With a true Δ, the spread falls towards zero as the hedge is set more often."
      ><ResultTable :table="report.hedge"
    /></PanelCard>
    <div class="halves">
      <PanelCard
        v-for="table in [report.errors, report.violations]"
        :key="table.title"
        :title="table.title"
      >
        <ResultTable :table />
      </PanelCard>
    </div>
  </template>
</template>
