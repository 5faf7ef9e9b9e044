<script setup lang="ts">
import { Play } from '@lucide/vue';
import { computed, ref } from 'vue';
import { counted, roughly } from '../../src-shared/api/wording.ts';
import ActionButton from '../controls/ActionButton.vue';
import TextField from '../controls/TextField.vue';
import AddToBookDialog from './book/AddToBookDialog.vue';
import { useSetup } from './setup-store.ts';

const setup = useSetup();
const isAdding = ref(false);
const whyNoTrade = computed(() => {
  if (setup.draft.cases.length > 0) return 'A trade is one contract, and this ticket has cases';
  return setup.contract?.solve && 'Use the solved value first';
});
</script>

<template>
  <TextField
    v-model="setup.draft.name"
    label="Name"
    :placeholder="setup.name ?? 'Follows the contract'"
    inline
    class="name"
  />
  <p class="muted grow">
    <template v-if="setup.issues.length > 0">
      {{ counted(setup.issues.length, 'field') }} to fill in or mend
    </template>
    <template v-else-if="setup.preview">
      {{ counted(setup.preview.tasks, 'task') }}, {{ roughly(setup.preview.seconds) }}
    </template>
  </p>
  <ActionButton
    :action="() => (isAdding = true)"
    :disabled="!setup.contract || Boolean(whyNoTrade)"
    :title="whyNoTrade"
  >
    Add to book
  </ActionButton>
  <AddToBookDialog
    v-if="isAdding && setup.contract"
    :contract="setup.contract"
    :name="setup.draft.name"
    @close="isAdding = false"
  />
  <ActionButton
    type="primary"
    :icon="Play"
    :action="setup.run"
    :disabled="setup.issues.length > 0"
    title="Compares the methods, and keeps the results in the history"
    class="run"
  >
    Run
  </ActionButton>
</template>

<style scoped>
.name {
  width: calc(400% / 7 - 3px);
}
.run {
  width: 110px;
}
p {
  text-align: right;
  margin-right: 6px;
}
</style>
