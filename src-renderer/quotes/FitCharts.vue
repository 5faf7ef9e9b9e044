<script setup lang="ts">
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';
import FitPlots from './FitPlots.vue';

/** The fit of one asset that has a surface. `market` is as a file or a problem has it. */
const { market, asset } = defineProps<{ market: unknown; asset: number; height?: number }>();

const { data: view, error } = useRequest(
  () => ({ market, asset }),
  (request) => api.describeFit(request),
);
</script>

<template>
  <div class="stack">
    <ErrorNote :error />
    <template v-if="view">
      <WarningNotes :warnings="view.warning ? [view.warning] : []" />
      <FitPlots :view :height />
    </template>
    <EmptyState v-else-if="!error" text="Fitting…" />
  </div>
</template>
