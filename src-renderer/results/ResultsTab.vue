<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import type { FileContent } from '../../src-shared/api/api.ts';
import type { RunFormat } from '../../src-shared/api/table.ts';
import { sweepsOf } from '../../src-shared/experiment/sweeps.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { useQueue } from '../app/queue-store.ts';
import { methodColours } from '../charts/method-colours.ts';
import PanelCard from '../controls/PanelCard.vue';
import { api } from '../host/api.ts';
import { useChanges } from '../host/use-changes.ts';
import { useRequest } from '../host/use-request.ts';
import ComparisonPanel from './ComparisonPanel.vue';
import ErrorTimeChart from './ErrorTimeChart.vue';
import ExperimentNotes from './ExperimentNotes.vue';
import ExportButtons from './ExportButtons.vue';
import LossChart from './LossChart.vue';
import NoteChart from './NoteChart.vue';
import ReportPanel from './ReportPanel.vue';
import ResultTable from './ResultTable.vue';
import RiskPanel from './RiskPanel.vue';
import RunProgress from './RunProgress.vue';
import SweepChart from './SweepChart.vue';
import { trains } from './task-choices.ts';
import VegaMaps from './VegaMaps.vue';
import { SAVED_FORMATS, useComparison } from './use-comparison.ts';

const { record } = defineProps<{ record: ExperimentRecord }>();

const queue = useQueue();
const entry = computed(() => queue.entryOf(record.id));
const { data: comparison, error, view, refresh } = useComparison([record.id]);
const points = computed(() => comparison.value?.points ?? []);

const cases = [...new Set(record.tasks.map((task) => task.case))];
const shownCase = ref(cases[0]);
const { data: report, refresh: refreshReport } = useRequest(
  () => shownCase.value,
  (label) => api.report({ id: record.id, case: label }),
);
useChanges(refreshReport, (id) => id === record.id);
// Another process sends no events, so its results are noticed through the record.
watch(
  () => record.finishedCount,
  () => [refresh, refreshReport].forEach((again) => again()),
);
// One task has an answer, and nothing to compare it with until the user asks.
const wantsTable = ref(false);
const isAnswerAlone = computed(() => record.taskCount === 1 && !wantsTable.value);
const isLone = new Set(record.tasks.map(({ label }) => label)).size === 1;

function render(format: RunFormat, tableOnly?: boolean): Promise<FileContent> {
  return api.exportResults({ ids: [record.id], format, tableOnly, options: { across: 'auto' } });
}

const note = computed(() => {
  const problem = report.value?.problem;
  return problem && isNote(problem.option) ? { ...problem, option: problem.option } : undefined;
});

const colours = computed(() =>
  methodColours(record.tasks.map((task) => [(task.sweep ?? task).label, task.settings])),
);
</script>

<template>
  <ReportPanel
    v-if="report"
    v-model:case="shownCase"
    :report
    :cases
    :is-running="Boolean(entry)"
    :is-lone
    :noun="record.experiment.trades ? 'Trade' : 'Case'"
  />
  <ExperimentNotes :record />
  <div v-if="entry" class="halves">
    <LossChart v-if="record.results.some(trains)" :record />
    <RunProgress
      :entry
      :finished="record.finishedCount"
      :total="record.taskCount"
      :several-cases="cases.length > 1"
    />
  </div>
  <SweepChart v-if="sweepsOf(record.experiment).length > 0" :record :points :colours />
  <ComparisonPanel
    v-if="!isAnswerAlone"
    v-model:view="view"
    :is-lone
    :ids="[record.id]"
    :comparison
    :error
  />
  <PanelCard v-if="comparison?.convergence" :title="comparison.convergence.title">
    <ResultTable :table="comparison.convergence" />
  </PanelCard>
  <RiskPanel
    v-if="report?.risk.length"
    :tables="report.risk"
    :is-basic="!record.tasks[0].measures?.length"
  >
    <template v-if="isAnswerAlone">
      <NButton size="tiny" quaternary @click="wantsTable = true">Plain Greeks and errors</NButton>
      <ExportButtons :formats="SAVED_FORMATS" :render />
    </template>
  </RiskPanel>
  <VegaMaps v-if="report?.vegaTables.length" :report />
  <PanelCard v-if="report?.life" :title="report.life.title" class="schedule">
    <ResultTable :table="report.life" boxed />
  </PanelCard>
  <div v-if="note && report?.schedule" class="halves">
    <PanelCard title="Schedule" class="schedule"
      ><ResultTable :table="report.schedule" boxed
    /></PanelCard>
    <NoteChart :problem="note" :outlook="report.outlook" />
  </div>
  <div v-if="!entry" class="halves">
    <LossChart v-if="record.results.some(trains)" :record />
    <ErrorTimeChart v-if="!isAnswerAlone && points.some((point) => point.error)" :points :colours />
  </div>
</template>

<style scoped>
.schedule {
  --table-height: 300px;
}
</style>
