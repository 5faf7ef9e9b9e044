<script setup lang="ts">
import FieldFrame from '../../controls/FieldFrame.vue';
import { historySummary, LIFE_TERMS } from '../products/life-terms.ts';
import { useSetup } from '../setup-store.ts';

const { label, help } = LIFE_TERMS.history;
const setup = useSetup();
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :help :error="setup.errorWithin('option.history')">
    <input v-bind="control" :value="historySummary(setup.draft.terms.history)" readonly />
  </FieldFrame>
</template>
