<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { someOf } from '../../../src-shared/api/price-history.ts';
import { counted } from '../../../src-shared/api/wording.ts';
import { today } from '../../../src-shared/experiment/calendar.ts';
import type { Experiment } from '../../../src-shared/experiment/experiment.ts';
import ChoiceField from '../../controls/ChoiceField.vue';
import { choicesOf } from '../../controls/choices.ts';
import DialogBox from '../../controls/DialogBox.vue';
import ErrorNote from '../../controls/ErrorNote.vue';
import TextField from '../../controls/TextField.vue';
import { issuesOf } from '../draft/check-draft.ts';
import { bookOf, freeLabel, issueText, withTicket } from './book-draft.ts';
import { useBook } from './book-store.ts';
import { joinMarkets } from './join-markets.ts';

const { contract, name } = defineProps<{ contract: Experiment; name: string }>();
const emit = defineEmits<{ close: [] }>();

const WINNERS = { book: "The book's, for this trade too", ticket: "The ticket's, for every trade" };

const book = useBook();
/** A trade that was opened in the ticket has its label for a name, and goes back to its place. */
const origin = book.draft.trades.find((trade) => trade.label === name);
const label = ref(origin?.label ?? freeLabel(book.draft));
const quantity = ref(origin?.quantity ?? '1');
const winner = ref<keyof typeof WINNERS>('book');
const replaces = computed(() => book.draft.trades.some((one) => one.label === label.value.trim()));

const outcome = computed(() => {
  const typed = { label: label.value, quantity: quantity.value };
  let clashes: string[] = [];
  try {
    ({ clashes } = joinMarkets(book.draft, { date: today(), ...contract.market }, winner.value));
    const next = withTicket(book.draft, contract, typed, winner.value);
    bookOf(next);
    return { next, clashes, issues: [] };
  } catch (error) {
    return { clashes, issues: issuesOf(error) };
  }
});
const errorOf = (key: string): string | undefined =>
  outcome.value.issues.find(({ field }) => field.endsWith(`.${key}`))?.message;
const otherError = computed(() => {
  const issue = outcome.value.issues.find(({ field }) => !/\.(?:label|quantity)$/.test(field));
  return issue && new Error(issueText(book.draft, issue));
});

function add(): void {
  const { next } = outcome.value;
  if (!next) return;
  book.replace(next, `The book now has ${counted(next.trades.length, 'trade')}.`);
  emit('close');
}
</script>

<template>
  <DialogBox title="Add to the book" :width="520" @close="emit('close')">
    <div class="halves" @keydown.enter="add">
      <TextField v-model="label" label="Label" :error="errorOf('label')" />
      <TextField
        v-model="quantity"
        label="Quantity"
        kind="amount"
        help="Negative for a short position."
        :error="errorOf('quantity')"
      />
    </div>
    <p class="muted small">
      Its fixings and dates are written out, so that it is the same trade on a later day. Assets are
      matched with the book's by name.
    </p>
    <template v-if="outcome.clashes.length > 0">
      <p class="warning">
        A book has one market, and the ticket's differs in the {{ someOf(outcome.clashes) }}.
      </p>
      <ChoiceField v-model="winner" label="Keep" :choices="choicesOf(WINNERS)" />
    </template>
    <ErrorNote :error="otherError" />
    <template #actions>
      <NButton @click="emit('close')">Cancel</NButton>
      <NButton type="primary" :disabled="outcome.issues.length > 0" @click="add">
        {{ replaces ? 'Replace the trade' : 'Add' }}
      </NButton>
    </template>
  </DialogBox>
</template>
