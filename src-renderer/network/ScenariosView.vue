<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import type { FileContent } from '../../src-shared/api/api.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import { parseNumber, type DecimalMark } from '../../src-shared/input/numbers.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import ActionButton from '../controls/ActionButton.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { api, bridge } from '../host/api.ts';
import ExportButtons from '../results/ExportButtons.vue';
import ResultTable from '../results/ResultTable.vue';
import type { Network } from './network.ts';
import { CONFIDENCES, distributionOf, histogramChart } from './profit-and-loss.ts';
import { histogramTable, scenarioTable, tailTable } from './profit-and-loss.ts';
import { exportTables, TABLE_FORMATS } from './tables.ts';
import { useSlowAnswer } from './use-slow-answer.ts';

const { network } = defineProps<{ network: Network }>();

const SHOWN_SCENARIOS = 10;
const LEVELS = CONFIDENCES.map((value) => ({ value, label: formatPercent(value) }));
const MARKS: { value: DecimalMark | ''; label: string }[] = [
  { value: '', label: 'Guess' },
  { value: '.', label: 'Point' },
  { value: ',', label: 'Comma' },
];
const HOW = `Open a CSV or Excel file with a row for each scenario, under headings such as spot 1, vol 1, correlation, rate and time. A cell holds a level, not a change. What the file leaves out stays as it was in training, wherever the sliders are.`;

const { problem } = network;
const file = shallowRef<FileContent>();
const openings = ref(0);
const decimal = ref<DecimalMark | ''>('');
const sheet = ref('');
const isWorkbook = computed(() => /\.xlsx$/i.test(file.value?.name ?? ''));
const confidence = ref(0.99);
const typedQuantity = ref('1');
const quantity = computed(() => parseNumber(typedQuantity.value) || undefined);

async function open(): Promise<void> {
  const chosen = await bridge.openFile(['csv', 'tsv', 'txt', 'xlsx']);
  if (!chosen) return;
  file.value = chosen;
  decimal.value = sheet.value = '';
  openings.value++;
}

// A count stands for the file in the question, which is compared as text.
const { answer, error, waiting } = useSlowAnswer(
  () =>
    file.value && {
      opening: openings.value,
      options: { decimal: decimal.value || undefined, sheet: sheet.value.trim() || undefined },
    },
  ({ options }) =>
    api.quoteScenarioFile({
      ...network.ref,
      file: file.value as FileContent,
      options,
      measures: [],
    }),
);
const distribution = computed(() =>
  answer.value && quantity.value ? distributionOf(answer.value, quantity.value) : undefined,
);
const tails = computed(() => distribution.value && tailTable(distribution.value, problem));
const worst = computed(
  () => distribution.value && scenarioTable(distribution.value, SHOWN_SCENARIOS),
);
</script>

<template>
  <div class="stack">
    <div class="row wrap">
      <ActionButton :icon="FolderOpen" :action="open">Open scenarios</ActionButton>
      <span class="muted clipped grow">{{ file?.name }}</span>
      <template v-if="file">
        <TextField
          v-if="isWorkbook"
          v-model="sheet"
          label="Sheet"
          help="A name or a number. When empty, the first sheet that has scenario headings."
          inline
          class="short"
        />
        <ChoiceField v-model="decimal" label="Decimal mark" :choices="MARKS" inline />
        <ChoiceField v-model="confidence" label="Confidence" :choices="LEVELS" inline />
        <TextField
          v-model="typedQuantity"
          label="Quantity"
          help="How many contracts are held. Negative for a short position."
          :error="quantity ? undefined : 'Type a number, not 0.'"
          inline
          :class="{ short: quantity }"
        />
      </template>
    </div>
    <ErrorNote :error />
    <template v-if="distribution && tails && worst">
      <WarningNotes :warnings="distribution.file.warnings" />
      <ChartPanel
        title="P&L histogram"
        :option="histogramChart(distribution, confidence)"
        :height="260"
        empty=""
      />
      <PanelCard
        title="Value at risk"
        help="The tail is the worst share of the scenarios: 1% at a confidence of 99%. VaR is the least loss in it, and the expected shortfall its mean loss."
      >
        <template #actions>
          <ExportButtons
            :formats="TABLE_FORMATS"
            :render="
              (format, tableOnly) =>
                exportTables([tails!, histogramTable(distribution!)], problem, format, tableOnly)
            "
          />
        </template>
        <ResultTable :table="tails" />
      </PanelCard>
      <PanelCard
        title="Worst scenarios"
        help="An export holds every scenario, or the worst 10,000 of a longer file."
      >
        <template #actions>
          <ExportButtons
            :formats="TABLE_FORMATS"
            :render="
              (format, tableOnly) =>
                exportTables([scenarioTable(distribution!)], problem, format, tableOnly)
            "
          />
        </template>
        <ResultTable :table="worst" />
      </PanelCard>
    </template>
    <EmptyState v-else :text="waiting ? 'Pricing…' : HOW" />
  </div>
</template>

<style scoped>
.short {
  width: 150px;
}
</style>
