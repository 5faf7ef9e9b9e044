<script setup lang="ts">
import { NDataTable, type DataTableColumns } from 'naive-ui';
import { computed, h } from 'vue';
import type { ExperimentRecord, Result } from '../../src-shared/finance/results.ts';
import { experimentText } from '../app/experiment-text.ts';
import { duration, timestamp } from '../../src-shared/api/wording.ts';
import PanelCard from '../controls/PanelCard.vue';
import StatusTag from '../controls/StatusTag.vue';

const { record } = defineProps<{ record: ExperimentRecord }>();

const ROWS_A_PAGE = 50;

function settingsText({ settings = {} }: Result): string {
  return Object.entries(settings)
    .map(
      ([key, value]) =>
        `${key} ${typeof value === 'object' ? JSON.stringify(value) : String(value)}`,
    )
    .join(' · ');
}

function remarks({ message, warnings = [], missing = {} }: Result): string[] {
  return [...new Set([message ?? [], warnings, Object.values(missing)].flat())];
}

const columns: DataTableColumns<Result> = [
  ...(record.results.some((result) => result.case !== record.results[0].case)
    ? [{ key: 'case', title: 'Case', width: 130 }]
    : []),
  { key: 'label', title: 'Method', width: 130 },
  { key: 'status', title: 'Status', width: 110, render: ({ status }) => h(StatusTag, { status }) },
  {
    key: 'seconds',
    title: 'Time',
    width: 80,
    align: 'right',
    render: ({ seconds }) => (seconds === undefined ? '' : duration(seconds)),
  },
  {
    key: 'engine',
    title: 'Engine and device',
    width: 180,
    render: ({ engine, device }) => [engine, device].filter(Boolean).join(', '),
  },
  { key: 'seed', title: 'Seed', width: 110, align: 'right', className: 'number' },
  {
    key: 'settings',
    title: 'Settings in force',
    render: (result) => [
      h('p', { class: 'muted small' }, settingsText(result)),
      ...remarks(result).map((text) =>
        h('p', { class: ['small', result.status === 'failed' ? 'danger' : 'warning'] }, text),
      ),
    ],
  },
];
const file = computed(() => experimentText(record.experiment));
</script>

<template>
  <PanelCard
    title="Tasks"
    help="A task is one case priced by one method. Its seed is derived from the experiment's."
  >
    <template #actions>
      <span class="muted small"
        >Started {{ timestamp(record.createdAt) }} with version {{ record.appVersion
        }}{{ record.machine ? `, on ${record.machine}` : '' }}</span
      >
    </template>
    <NDataTable
      size="small"
      :bordered="false"
      :columns
      :data="record.results"
      :row-key="(result: Result) => JSON.stringify([result.case, result.label, result.repeat])"
      :pagination="{ pageSize: ROWS_A_PAGE }"
      :paginate-single-page="false"
    />
  </PanelCard>
  <PanelCard title="Experiment file">
    <pre class="scroll small" tabindex="0">{{ file }}</pre>
  </PanelCard>
</template>

<style scoped>
pre {
  max-height: 320px;
  margin: 0;
}
</style>
