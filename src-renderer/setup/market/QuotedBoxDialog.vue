<script setup lang="ts">
import QuotesDialog from '../../quotes/QuotesDialog.vue';
import type { Quoted } from '../../quotes/summary.ts';
import { contextOf, nameOf, QUOTED_PARTS, setQuoted, valueIn } from '../draft/quoted-boxes.ts';
import type { Implied, QuotedBox } from '../draft/quoted-boxes.ts';
import { useSetup } from '../setup-store.ts';

const { box } = defineProps<{ box: QuotedBox }>();
const emit = defineEmits<{ close: [] }>();

const setup = useSetup();
const name = nameOf(setup.draft, box);
let used: { value: Quoted | undefined } | undefined;
let implied: Implied | undefined;

const use = (value: Quoted | undefined): void => void (used = { value });
const imply = (found: Implied): void => void (implied = found);

/** The quotes and what they imply are one step to undo. */
function close(): void {
  if (used) setup.change((draft) => setQuoted(draft, box, used?.value, implied));
  emit('close');
}
</script>

<template>
  <QuotesDialog
    v-bind="contextOf(setup.draft, box)"
    :model-value="valueIn(setup.draft, box)"
    :part="QUOTED_PARTS[box.key].part"
    :title="name[0].toUpperCase() + name.slice(1)"
    @update:model-value="use"
    @implied="imply"
    @close="close"
  />
</template>
