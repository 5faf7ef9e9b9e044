<script setup lang="ts">
import type { Table } from '../../src-shared/api/table.ts';
import PanelCard from '../controls/PanelCard.vue';
import ExportButtons from '../results/ExportButtons.vue';
import ResultTable from '../results/ResultTable.vue';
import { exportTables, TABLE_FORMATS } from './export-tables.ts';

/** A table that exports with the lines of `about`. `whole` is exported in its place, where it shows a part. */
defineProps<{ table: Table; about: string[]; help?: string; whole?: () => Table[] }>();
</script>

<template>
  <PanelCard :title="table.title" :help>
    <template #actions>
      <ExportButtons
        :formats="TABLE_FORMATS"
        :render="
          (format, tableOnly) => exportTables(whole?.() ?? [table], about, format, tableOnly)
        "
      />
    </template>
    <slot><ResultTable :table /></slot>
  </PanelCard>
</template>
