<script setup lang="ts">
import { useSessionStorage } from '@vueuse/core';
import { computed } from 'vue';
import type { PaperBudget, PaperRequest } from '../../src-shared/api/api.ts';
import { caseSentences, publishedBeneath } from '../../src-shared/api/table-views.ts';
import CheckField from '../controls/CheckField.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf } from '../controls/choices.ts';
import ErrorNote from '../controls/ErrorNote.vue';
import PageFrame from '../controls/PageFrame.vue';
import PanelCard from '../controls/PanelCard.vue';
import { api } from '../host/api.ts';
import { useChanges } from '../host/use-changes.ts';
import { useRequest } from '../host/use-request.ts';
import ExportButtons from '../results/ExportButtons.vue';
import ResultTable from '../results/ResultTable.vue';
import PaperFindings from './PaperFindings.vue';
import PaperRunPanel from './PaperRunPanel.vue';
import PaperStory from './PaperStory.vue';

const TOPICS = {
  3: 'FDM and Monte Carlo',
  4: 'Training length',
  5: 'Five spot pairs',
  6: 'Basket prices',
  7: 'Basket Greeks',
  8: 'The weight w',
  9: 'Activations',
};
const TABLES = [
  { value: 0, label: 'All seven' },
  ...Object.entries(TOPICS).map(([number, topic]) => ({
    value: Number(number),
    label: `${number}. ${topic}`,
  })),
];
const BUDGETS = choicesOf<PaperBudget>({
  quick: 'Quick',
  standard: 'Standard',
  full: "Full: the paper's",
});
const FORMATS = ['csv', 'xlsx', 'tex', 'md'] as const;

const view = useSessionStorage('paper-view', {
  table: 0,
  budget: 'quick' as PaperBudget,
  published: true,
});
const request = computed((): PaperRequest => ({
  tables: view.value.table ? [view.value.table] : Object.keys(TOPICS).map(Number),
  budget: view.value.budget,
}));
const shown = computed(() => ({ ...request.value, published: view.value.published }));

const {
  data: found,
  error,
  refresh,
} = useRequest(
  () => shown.value,
  (asked) => api.paperTables(asked),
);
useChanges(refresh);
const tables = computed(() =>
  found.value?.tables.map(({ number, table }) => ({ number, table: publishedBeneath(table) })),
);
</script>

<template>
  <PageFrame title="The paper, reproduced">
    <template #actions>
      <ChoiceField v-model="view.table" label="Tables" :choices="TABLES" inline />
      <ChoiceField
        v-model="view.budget"
        label="Budget"
        help="Quick trains each network for seconds, and Standard for minutes. Full uses the paper's settings."
        :choices="BUDGETS"
        inline
      />
      <CheckField
        v-model="view.published"
        label="Published values"
        help="Set the paper's printed values beneath ours."
      />
      <ExportButtons
        :formats="FORMATS"
        :render="(format, tableOnly) => api.paperExport({ ...shown, format, tableOnly })"
      />
    </template>
    <PaperStory v-if="!view.table" />
    <PaperRunPanel :request :latest="found?.id" @started="refresh" />
    <PaperFindings v-if="!view.table" />
    <ErrorNote :error />
    <PanelCard v-for="{ number, table } in tables" :key="number" :title="table.title">
      <template #actions>
        <ExportButtons
          v-if="request.tables.length > 1"
          :formats="FORMATS"
          :render="
            (format, tableOnly) =>
              api.paperExport({ ...shown, tables: [number], format, tableOnly })
          "
        />
      </template>
      <p class="muted small">{{ caseSentences(table.cases).join(' ') }}</p>
      <ResultTable :table />
    </PanelCard>
  </PageFrame>
</template>
