<script setup lang="ts">
import { computed, useId } from 'vue';
import HelpTip from './HelpTip.vue';

/** A control's label, explanation and error. The slot gets the attributes that tie them together. */
const { help, error } = defineProps<{
  label: string;
  help?: string;
  error?: string;
  /** Puts the label beside the control, for a toolbar. */
  inline?: boolean;
}>();

const id = useId();
const control = computed(() => ({
  id,
  class: 'control',
  'aria-invalid': Boolean(error),
  'aria-description': help,
  'aria-describedby': error ? `${id}-error` : undefined,
}));
</script>

<template>
  <div class="field" :class="{ inline }">
    <div class="label muted small">
      <label :for="id">{{ label }}</label>
      <HelpTip v-if="help" :text="help" />
      <slot name="beside" />
    </div>
    <slot :control="control" />
    <p v-if="error" :id="`${id}-error`" class="danger small lines" role="alert">{{ error }}</p>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: 2px;
  min-width: 0;
}
.label {
  display: flex;
  align-items: center;
  gap: 4px;
  white-space: nowrap;
}
.inline {
  flex-direction: row;
  align-items: center;
  gap: 6px;
}
.inline :deep(select) {
  width: auto;
  max-width: 190px;
}
</style>
