<script setup lang="ts">
import { ref } from 'vue';
import FieldFrame from '../../controls/FieldFrame.vue';
import LevelsDialog from '../prices/LevelsDialog.vue';
import { historySummary, LIFE_TERMS } from '../products/life-terms.ts';
import { useSetup } from '../setup-store.ts';

const { label, help } = LIFE_TERMS.history;
const setup = useSetup();
const isOpen = ref(false);
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :help :error="setup.errorWithin('option.history')">
    <button v-bind="control" class="clipped" aria-haspopup="dialog" @click="isOpen = true">
      {{ historySummary(setup.draft.terms.history) || 'From a file or a paste…' }}
    </button>
    <LevelsDialog v-if="isOpen" @close="isOpen = false" />
  </FieldFrame>
</template>

<style scoped>
button {
  color: var(--accent);
  text-align: left;
  cursor: pointer;
}
</style>
