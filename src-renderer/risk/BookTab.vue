<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { aboutRun } from '../../src-shared/api/risk-export.ts';
import {
  markedBooks,
  PRICE,
  totalCells,
  totalsTables,
  tradesTable,
} from '../../src-shared/api/book-tables.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import type { Entry } from '../../src-shared/finance/measures.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import { useQueue } from '../app/queue-store.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { plainChoices } from '../controls/choices.ts';
import WarningNotes from '../controls/WarningNotes.vue';
import VegaMap from '../quotes/VegaMap.vue';
import RunProgress from '../results/RunProgress.vue';
import TablePanel from './TablePanel.vue';
import TotalsGrid from './TotalsGrid.vue';

const { record } = defineProps<{ record: ExperimentRecord }>();

const queue = useQueue();
const running = computed(() => queue.entryOf(record.id));
const books = computed(() => markedBooks(record));
const method = ref(books.value[0].total.label);
const book = computed(() => books.value.find(({ total }) => total.label === method.value)!);
const totals = computed(() => totalsTables(book.value));
const opened = shallowRef<Entry>(PRICE);
const trades = computed(() => tradesTable(book.value, opened.value));
/** An asset's vega also opens into its quotes. */
const vegaMap = computed(() => {
  const { market, total } = book.value;
  const [asset] = opened.value.assets;
  const vega = opened.value.quantity === 'vega' && total.vegaMap?.[asset];
  return Array.isArray(vega) && { vega, vols: market.vols[asset], name: assetName(market, asset) };
});
const about = computed(() => aboutRun(record));
</script>

<template>
  <RunProgress
    v-if="running"
    :entry="running"
    :finished="record.finishedCount"
    :total="record.taskCount"
    several-cases
  />
  <div v-if="books.length > 1" class="row">
    <ChoiceField
      v-model="method"
      label="Method"
      :choices="plainChoices(books.map(({ total }) => total.label))"
      inline
    />
  </div>
  <WarningNotes :warnings="book.total.warnings" />
  <div class="totals">
    <TablePanel
      v-for="({ table, entries }, k) in totals"
      :key="k"
      :table
      :about
      :help="
        k === 0
          ? 'Each trade times its quantity. Click any total to see its trades below. A point is 0.01 of vol, rate, yield or correlation.'
          : undefined
      "
    >
      <TotalsGrid
        v-model="opened"
        :table
        :entries
        :error-of="(entry) => totalCells(book, entry)[1].text"
      />
      <p v-if="k === 0" class="muted small">{{ table.notes[0] }}</p>
    </TablePanel>
  </div>
  <TablePanel :table="trades" :about />
  <VegaMap v-if="vegaMap" v-bind="vegaMap" />
</template>

<style scoped>
.totals {
  display: flex;
  flex-wrap: wrap;
  gap: 10px;
}
.totals > * {
  flex: 1 1 auto;
  max-width: 100%;
}
</style>
