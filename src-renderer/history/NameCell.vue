<script setup lang="ts">
import { NTag } from 'naive-ui';
import { RouterLink } from 'vue-router';
import type { ExperimentSummary } from '../../src-shared/results.ts';

defineProps<{ experiment: ExperimentSummary }>();
</script>

<template>
  <div class="row">
    <RouterLink :to="`/experiments/${experiment.id}`" class="clipped" :title="experiment.name">{{
      experiment.name
    }}</RouterLink>
    <NTag v-for="tag in experiment.tags" :key="tag" size="tiny">{{ tag }}</NTag>
    <span class="muted small clipped grow" :title="experiment.notes">{{ experiment.notes }}</span>
  </div>
</template>

<style scoped>
div {
  gap: 6px;
  overflow: hidden;
}
a {
  min-width: 24px;
}
</style>
