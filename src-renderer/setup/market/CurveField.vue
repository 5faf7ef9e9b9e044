<script setup lang="ts">
import FieldFrame from '../../controls/FieldFrame.vue';
import OpenableBox from '../../controls/OpenableBox.vue';
import { useSetup } from '../setup-store.ts';
import { openedBox, openingOf } from './openings.ts';

defineProps<{ field: 'rate' | 'creditSpread'; label: string; help: string }>();
const setup = useSetup();
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :help :error="setup.errorWithin(`market.${field}`)">
    <OpenableBox
      v-model="setup.draft[field]"
      v-bind="control"
      :opens="openingOf(setup.draft, { key: field })"
      kind="rate"
      icon-at="right"
      @open="openedBox = { key: field }"
    />
  </FieldFrame>
</template>
