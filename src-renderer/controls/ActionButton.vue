<script setup lang="ts">
import { NButton } from 'naive-ui';
import { ref, type Component } from 'vue';
import { reportError } from '../app/feedback.ts';

/** A button that spins until its action ends, and reports the action's failure. */
const { action } = defineProps<{ action: () => unknown; icon?: Component }>();
const busy = ref(false);

async function act(): Promise<void> {
  busy.value = true;
  try {
    await action();
  } catch (error) {
    reportError(error);
  } finally {
    busy.value = false;
  }
}
</script>

<template>
  <NButton :loading="busy" @click="act">
    <template v-if="icon" #icon><component :is="icon" :size="14" /></template>
    <slot />
  </NButton>
</template>
