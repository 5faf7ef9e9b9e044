<script setup lang="ts">
import type { FileContent } from '../../src-shared/api/api.ts';
import type { Comparison, RunFormat } from '../../src-shared/api/table.ts';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import { api } from '../host/api.ts';
import ExportButtons from './ExportButtons.vue';
import ReferenceOffer from './ReferenceOffer.vue';
import ResultTable from './ResultTable.vue';
import TableToolbar from './TableToolbar.vue';
import { SAVED_FORMATS, type TableView } from './use-comparison.ts';

const { ids, comparison } = defineProps<{
  ids: number[];
  comparison: Comparison | undefined;
  error: Error | undefined;
  /** One method has results, and no comparison. */
  isLone?: boolean;
}>();
/** A longer one scrolls in its panel, so that the charts below it stay in reach. */
const LONG_TABLE = 40;

const view = defineModel<TableView>('view', { required: true });

/** The clipboard gets the table as it is shown. A file keeps its own layout unless one is chosen. */
function render(format: RunFormat, tableOnly?: boolean): Promise<FileContent> {
  const across = format === 'tsv' ? comparison?.across : view.value.across;
  return api.exportResults({ ids, format, tableOnly, options: { ...view.value, across } });
}
</script>

<template>
  <PanelCard
    :title="isLone ? 'Results' : 'Comparison'"
    help="Bold marks the smallest rError of a line, where its lead is more than luck. Hover over a number for all its digits."
  >
    <template #actions>
      <ExportButtons :formats="SAVED_FORMATS" :render />
    </template>
    <TableToolbar
      v-model="view"
      :references="comparison?.references ?? []"
      :quantities="comparison?.quantities ?? []"
    />
    <ReferenceOffer :ids />
    <ErrorNote :error />
    <ResultTable
      v-if="comparison"
      :table="comparison.table"
      :boxed="comparison.table.rows.length > LONG_TABLE"
    />
  </PanelCard>
</template>
