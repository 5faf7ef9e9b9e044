<script setup lang="ts">
import { Pencil, Sheet, X } from '@lucide/vue';
import { NPagination } from 'naive-ui';
import { resolveCase } from '../../../src-shared/experiment/cases.ts';
import { shortTerms } from '../../../src-shared/finance/describe.ts';
import { formatAmount } from '../../../src-shared/finance/digits.ts';
import type { InputIssue } from '../../../src-shared/input/input-error.ts';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import NumberBox from '../../controls/NumberBox.vue';
import PanelCard from '../../controls/PanelCard.vue';
import { usePages } from '../../controls/use-pages.ts';
import { draftOf } from '../draft/from-experiment.ts';
import { useSetup } from '../setup-store.ts';
import { ticketOf, type TradeDraft } from './book-draft.ts';
import { useBook } from './book-store.ts';

const { issues } = defineProps<{ issues: InputIssue[] }>();

const ROWS_A_PAGE = 25;

const book = useBook();
const setup = useSetup();
const { page, pageCount, first, shown } = usePages(() => book.draft.trades, ROWS_A_PAGE);

const isFaulty = (t: number, key: string): boolean =>
  issues.some(({ field }) => field === `trades[${t}].${key}`);

function termsOf(trade: TradeDraft): string {
  try {
    return shortTerms(resolveCase(ticketOf(book.draft, trade)));
  } catch {
    return 'Its terms are at fault';
  }
}

function edit(t: number, change: Partial<TradeDraft>): void {
  const { trades } = book.draft;
  book.draft = { ...book.draft, trades: trades.with(t, { ...trades[t], ...change }) };
}

function remove(t: number): void {
  const { trades } = book.draft;
  book.replace({ ...book.draft, trades: trades.toSpliced(t, 1) }, `Removed “${trades[t].label}”.`);
}

function open(trade: TradeDraft): Promise<void> {
  const { market, option } = ticketOf(book.draft, trade);
  const form = draftOf({ ...book.draft.run, measures: 'all', name: trade.label, market, option });
  return setup.replace(form, `Loaded “${trade.label}”. Add to book puts it back.`);
}
</script>

<template>
  <PanelCard title="Trades">
    <template #actions>
      <ActionButton size="tiny" quaternary :icon="Sheet" :action="book.addSheet">
        Add from a spreadsheet
      </ActionButton>
    </template>
    <table class="data" aria-label="Trades">
      <thead>
        <tr>
          <th scope="col" class="label">Label</th>
          <th scope="col" class="number quantity">Quantity</th>
          <th scope="col" class="number">Notional</th>
          <th scope="col">Assets</th>
          <th scope="col">Terms</th>
          <th />
        </tr>
      </thead>
      <tbody>
        <tr v-for="(trade, k) in shown" :key="first + k">
          <td v-for="key in ['label', 'quantity'] as const" :key>
            <NumberBox
              :model-value="trade[key]"
              :kind="key === 'quantity' ? 'amount' : undefined"
              class="control"
              :class="{ number: key === 'quantity' }"
              :aria-label="`The ${key} of trade ${first + k + 1}`"
              :aria-invalid="isFaulty(first + k, key)"
              @update:model-value="(text) => edit(first + k, { [key]: text })"
            />
          </td>
          <td class="number">{{ formatAmount(trade.option.notional ?? 1) }}</td>
          <td>{{ trade.assets.join(', ') }}</td>
          <td>{{ termsOf(trade) }}</td>
          <td class="number">
            <IconButton
              :icon="Pencil"
              :label="`Open ${trade.label} in the ticket`"
              @click="open(trade)"
            />
            <IconButton :icon="X" :label="`Remove ${trade.label}`" @click="remove(first + k)" />
          </td>
        </tr>
      </tbody>
    </table>
    <NPagination v-if="pageCount > 1" v-model:page="page" :page-count size="small" />
  </PanelCard>
</template>

<style scoped>
table.data td {
  padding-block: 2px;
  vertical-align: middle;
}
table.data td:has(input) {
  padding-inline: 2px;
}
input.control {
  height: 24px;
}
.label {
  width: 170px;
}
.quantity {
  width: 100px;
}
</style>
