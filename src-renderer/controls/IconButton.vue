<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string }>();
const emit = defineEmits<{ click: [] }>();
</script>

<template>
  <NButton quaternary size="tiny" :aria-label="label" :title="label" @click="emit('click')">
    <component :is="icon" :size="14" class="muted" />
  </NButton>
</template>

<style scoped>
button {
  padding: 0 4px;
}
</style>
