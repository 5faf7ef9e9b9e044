<script setup lang="ts">
import type { FileContent } from '../../src-shared/api/api.ts';
import type { Table, TableFormat } from '../../src-shared/api/table.ts';
import { api } from '../host/api.ts';
import ExportButtons from './ExportButtons.vue';

/** Copies or saves tables just as they are shown. */
const { table } = defineProps<{ table: Table | Table[] }>();

function render(format: TableFormat, tableOnly?: boolean): Promise<FileContent> {
  return api.exportTables({ tables: [table].flat(), format, tableOnly });
}
</script>

<template>
  <ExportButtons :formats="['csv', 'xlsx', 'tex', 'md']" :render />
</template>
