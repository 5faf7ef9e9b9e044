<script setup lang="ts">
import { RefreshCw } from '@lucide/vue';
import { NTag } from 'naive-ui';
import ActionButton from '../controls/ActionButton.vue';
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';

const TYPES = { ok: 'success', note: 'default', problem: 'error' } as const;
const {
  data: findings,
  error,
  loading,
  refresh,
} = useRequest(
  () => true,
  () => api.diagnostics(),
);
</script>

<template>
  <PanelCard
    title="Diagnostics"
    help="What this machine offers for training, and what would make it faster. The same as sdbs doctor."
  >
    <template #actions>
      <ActionButton size="tiny" quaternary :icon="RefreshCw" :disabled="loading" :action="refresh"
        >Check again</ActionButton
      >
    </template>
    <ErrorNote :error />
    <table v-if="findings" class="data" aria-label="Findings">
      <tbody>
        <tr v-for="(finding, i) in findings" :key="i">
          <th scope="row">{{ finding.topic }}</th>
          <td>
            <NTag :type="TYPES[finding.status]" size="small" :bordered="false" round>{{
              finding.status
            }}</NTag>
          </td>
          <td class="lines">
            <p>{{ finding.detail }}</p>
            <p class="muted">{{ finding.advice }}</p>
          </td>
        </tr>
      </tbody>
    </table>
    <EmptyState v-else-if="loading" text="Looking at the processor, the kernel and the GPU…" />
  </PanelCard>
</template>

<style scoped>
th,
td:first-of-type {
  width: 1px;
  white-space: nowrap;
}
</style>
