<script setup lang="ts">
import type { FileContent } from '../../src-shared/api/api.ts';
import { describedTables, type About } from '../../src-shared/api/risk-export.ts';
import type { Table } from '../../src-shared/api/table.ts';
import PanelCard from '../controls/PanelCard.vue';
import { api } from '../host/api.ts';
import ExportButtons from '../results/ExportButtons.vue';
import ResultTable from '../results/ResultTable.vue';

/** A table that exports with what it is `about`. `whole` is exported in its place, where it shows a part. */
const { table, about, whole } = defineProps<{
  table: Table;
  about: About;
  help?: string;
  whole?: () => Table;
}>();

const FORMATS = ['csv', 'xlsx', 'tex', 'md'] as const;

function render(
  format: (typeof FORMATS)[number] | 'tsv',
  tableOnly?: boolean,
): Promise<FileContent> {
  const own = [whole?.() ?? table];
  // What is copied is the table alone.
  return api.exportTables({
    tables: format === 'tsv' ? own : describedTables(own, about, format),
    format,
    tableOnly,
  });
}
</script>

<template>
  <PanelCard :title="table.title" :help>
    <template #actions>
      <ExportButtons :formats="FORMATS" :render />
    </template>
    <slot><ResultTable :table /></slot>
  </PanelCard>
</template>
