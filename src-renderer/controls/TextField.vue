<script setup lang="ts">
import FieldFrame from './FieldFrame.vue';

defineProps<{
  label: string;
  help?: string;
  error?: string;
  placeholder?: string;
  inline?: boolean;
}>();
const text = defineModel<string>({ required: true });
const emit = defineEmits<{ settle: [] }>();
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :help :error :inline>
    <input
      v-model="text"
      v-bind="control"
      :placeholder
      autocomplete="off"
      spellcheck="false"
      @blur="emit('settle')"
    />
  </FieldFrame>
</template>
