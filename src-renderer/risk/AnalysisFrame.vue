<script setup lang="ts" generic="Report extends { warnings: string[] }">
import { Play } from '@lucide/vue';
import { NButton } from 'naive-ui';
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import type { Analysis } from './use-analysis.ts';

/** The fields of an analysis and its button, and then its report, or else the `hint`. */
defineProps<{ analysis: Analysis<Report>; hint: string }>();
defineSlots<{ fields(): unknown; default(props: { report: Report }): unknown }>();
</script>

<template>
  <div class="stack">
    <form class="row wrap inputs" @submit.prevent="analysis.run">
      <slot name="fields" />
      <NButton
        type="primary"
        attr-type="submit"
        :disabled="!analysis.isReady.value"
        :loading="analysis.isBusy.value"
      >
        <template #icon><Play :size="14" /></template>
        Calculate
      </NButton>
    </form>
    <ErrorNote :error="analysis.error.value" />
    <template v-if="analysis.report.value">
      <WarningNotes :warnings="analysis.report.value.warnings" />
      <slot :report="analysis.report.value" />
    </template>
    <EmptyState v-else class="hint" :text="analysis.isBusy.value ? 'Revaluing…' : hint" />
  </div>
</template>

<style scoped>
.inputs {
  column-gap: 14px;
}
.inputs :deep(input) {
  width: 76px;
}
.inputs :deep(.long input) {
  width: 200px;
}
.hint {
  align-self: center;
  max-width: 640px;
}
</style>
