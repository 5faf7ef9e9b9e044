<script setup lang="ts">
import { FolderOpen, Play, Save, Trash2 } from '@lucide/vue';
import { refDebounced } from '@vueuse/core';
import { computed } from 'vue';
import { someOf } from '../../../src-shared/api/price-history.ts';
import { counted, roughly } from '../../../src-shared/api/wording.ts';
import { bookMarket } from '../../../src-shared/experiment/book.ts';
import { today } from '../../../src-shared/experiment/calendar.ts';
import type { MethodName } from '../../../src-shared/experiment/method-settings.ts';
import { describeMarket } from '../../../src-shared/finance/describe.ts';
import ActionButton from '../../controls/ActionButton.vue';
import CheckField from '../../controls/CheckField.vue';
import ChoiceField from '../../controls/ChoiceField.vue';
import EmptyState from '../../controls/EmptyState.vue';
import ErrorNote from '../../controls/ErrorNote.vue';
import PageFrame from '../../controls/PageFrame.vue';
import PanelCard from '../../controls/PanelCard.vue';
import TextField from '../../controls/TextField.vue';
import { api } from '../../host/api.ts';
import { useRequest } from '../../host/use-request.ts';
import { issuesOf } from '../draft/check-draft.ts';
import { METHODS } from '../method-catalogue.ts';
import { useSetup } from '../setup-store.ts';
import { bookOf, EMPTY_BOOK, issueText, type BookDraft } from './book-draft.ts';
import { useBook } from './book-store.ts';
import { joinMarkets, namesOf } from './join-markets.ts';
import TradesPanel from './TradesPanel.vue';

const TYPING_PAUSE_MS = 300;
const MOST_FAULTS = 5;
const OFFERED: MethodName[] = ['auto', 'mc', 'fdm', 'lsm', 'sdbs'];

const book = useBook();
const setup = useSetup();
const isEmpty = computed(() => book.draft.trades.length === 0);

const settled = refDebounced(
  computed(() => book.draft),
  TYPING_PAUSE_MS,
);
const { data: estimate, error } = useRequest(
  () => (settled.value.trades.length > 0 ? settled.value : undefined),
  async (draft) => api.preview({ experiment: bookOf(draft) }),
);
const fault = computed(() => {
  const lines = issuesOf(error.value).map((issue) => issueText(book.draft, issue));
  return error.value && new Error(lines.slice(0, MOST_FAULTS).join('\n'));
});
const marketText = computed(() => describeMarket(bookMarket({ market: book.draft.market })));
const guessedPairs = computed(() => {
  const names = namesOf(book.draft.market);
  return book.draft.guessed.map((pair) =>
    pair.replace(/\d+/g, (i) => names[Number(i)]).replace(',', '–'),
  );
});

function setRun(change: Partial<BookDraft['run']>): void {
  book.draft = { ...book.draft, run: { ...book.draft.run, ...change } };
}

/** A file may list several methods, or give one its settings. They stay until another is chosen. */
const method = computed({
  get(): MethodName | '' {
    const [first, ...others] = book.draft.run.methods;
    const isPlain = others.length === 0 && Object.keys(first).length === 1;
    return isPlain && OFFERED.includes(first.method) ? first.method : '';
  },
  set: (chosen) => chosen && setRun({ methods: [{ method: chosen }], sweep: undefined }),
});
const methods = computed(() => [
  ...(method.value ? [] : [{ value: '' as const, label: 'As in the file' }]),
  ...OFFERED.map((value) => ({ value, label: METHODS[value].name })),
]);

function takeTicketMarket(): void {
  const ticket = { date: today(), ...setup.contract?.market };
  const { market, guessed, clashes } = joinMarkets(book.draft, ticket, 'ticket');
  bookMarket({ market });
  const told = clashes.length > 0 ? `Changed: ${someOf(clashes)}.` : 'No number differed.';
  book.replace({ ...book.draft, market, guessed }, told);
}
</script>

<template>
  <PageFrame title="Book">
    <template #actions>
      <ActionButton
        v-if="!isEmpty"
        :icon="Trash2"
        :action="() => book.replace(EMPTY_BOOK, 'Emptied the book.')"
      >
        Empty
      </ActionButton>
      <ActionButton :icon="FolderOpen" :action="setup.openFile">Open file</ActionButton>
      <ActionButton v-if="!isEmpty" :icon="Save" :action="book.saveFile">Save file</ActionButton>
    </template>
    <EmptyState v-if="isEmpty" text="The book is empty. Add a ticket to it, or open a file." />
    <template v-else>
      <ErrorNote :error="fault" />
      <PanelCard title="Market">
        <template #actions>
          <ActionButton
            size="tiny"
            quaternary
            :disabled="!setup.contract?.market?.spots"
            title="Its date, rate and assets replace the book's. Assets that it lacks stay as they are."
            :action="takeTicketMarket"
          >
            Update from the ticket
          </ActionButton>
        </template>
        <p>{{ someOf(namesOf(book.draft.market), 30) }}</p>
        <p class="muted small">{{ marketText }}</p>
        <p v-if="guessedPairs.length > 0" class="warning small">
          No ticket gave the correlation of {{ someOf(guessedPairs) }}, so it is inferred from the
          others. It moves no price, but it does move the exposure.
        </p>
      </PanelCard>
      <TradesPanel :issues="issuesOf(error)" />
    </template>
    <template v-if="!isEmpty" #footer>
      <TextField
        :model-value="book.draft.name"
        label="Name"
        placeholder="Follows the trades"
        inline
        class="grow"
        @update:model-value="(name) => (book.draft = { ...book.draft, name })"
      />
      <ChoiceField v-model="method" label="Method" :choices="methods" inline />
      <CheckField
        label="All risk"
        :model-value="book.draft.run.measures === 'all'"
        @update:model-value="(on) => setRun({ measures: on ? 'all' : undefined })"
      />
      <p class="muted estimate">
        {{ counted(book.draft.trades.length, 'trade')
        }}{{ estimate && `, ${roughly(estimate.seconds)}` }}
      </p>
      <ActionButton
        type="primary"
        :icon="Play"
        :action="book.run"
        :disabled="Boolean(error)"
        class="run"
      >
        Run
      </ActionButton>
    </template>
  </PageFrame>
</template>

<style scoped>
.estimate {
  min-width: 180px;
  margin-right: 6px;
  text-align: right;
}
.run {
  width: 110px;
}
</style>
