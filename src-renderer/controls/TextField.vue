<script setup lang="ts">
import type { BoxKind } from './box-reading.ts';
import FieldFrame from './FieldFrame.vue';
import NumberBox from './NumberBox.vue';

defineProps<{
  label: string;
  kind?: BoxKind;
  help?: string;
  error?: string;
  placeholder?: string;
  inline?: boolean;
  grows?: boolean;
}>();
const text = defineModel<string>({ required: true });
const emit = defineEmits<{ settle: [] }>();
</script>

<template>
  <FieldFrame :label :help :error :inline>
    <template #default="{ control }">
      <NumberBox v-model="text" v-bind="control" :kind :grows :placeholder @blur="emit('settle')" />
    </template>
    <template #beside><slot /></template>
  </FieldFrame>
</template>
