<script setup lang="ts" generic="Value">
import { computed } from 'vue';
import FieldFrame from './FieldFrame.vue';

const { choices } = defineProps<{
  label: string;
  choices: readonly { value: Value; label: string; disabled?: boolean; group?: string }[];
  help?: string;
  error?: string;
  inline?: boolean;
}>();
const chosen = defineModel<Value>({ required: true });
const groups = computed(() => [...new Set(choices.map(({ group }) => group))]);
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :help :error :inline>
    <select v-model="chosen" v-bind="control">
      <template v-for="group in groups" :key="group">
        <option v-if="group" disabled class="eyebrow">{{ group }}</option>
        <option
          v-for="(choice, index) in choices.filter((one) => one.group === group)"
          :key="index"
          :value="choice.value"
          :disabled="choice.disabled"
        >
          {{ choice.label }}
        </option>
      </template>
    </select>
  </FieldFrame>
</template>
