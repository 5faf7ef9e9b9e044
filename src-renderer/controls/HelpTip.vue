<script setup lang="ts">
import { Info } from '@lucide/vue';
import { NTooltip } from 'naive-ui';

defineProps<{ text: string }>();
</script>

<template>
  <NTooltip :style="{ maxWidth: '320px' }">
    <template #trigger><Info :size="12" class="tip" aria-hidden="true" /></template>
    {{ text }}
  </NTooltip>
</template>

<style scoped>
.tip {
  flex: none;
  color: var(--muted);
  opacity: 0.7;
  cursor: help;
}
</style>
