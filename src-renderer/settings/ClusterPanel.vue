<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core';
import { ref } from 'vue';
import ActionButton from '../controls/ActionButton.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';
import WorkerList from './WorkerList.vue';

const POLL_MS = 3000;

const {
  data: cluster,
  error,
  refresh,
} = useRequest(
  () => true,
  () => api.cluster(),
);
useIntervalFn(() => cluster.value?.url && refresh(), POLL_MS);
const typed = ref('');

async function connect(url: string | null): Promise<void> {
  cluster.value = await api.setCluster({ url });
  // The address may hold a password.
  typed.value = '';
}
</script>

<template>
  <PanelCard
    title="Cluster"
    help="Sends the tasks of new runs to workers on other machines, through Redis. Results come back to this database."
  >
    <ErrorNote :error />
    <template v-if="cluster?.url">
      <div class="row">
        <p class="grow lines">Experiments go to {{ cluster.url }}</p>
        <ActionButton :action="() => connect(null)">Run here instead</ActionButton>
      </div>
      <WarningNotes v-if="cluster.problem" :warnings="[cluster.problem]" />
      <WorkerList v-if="cluster.workers.length > 0" :workers="cluster.workers" />
    </template>
    <p v-else class="muted">Experiments run on this machine.</p>
    <div v-if="!cluster?.url || cluster.problem" class="row address">
      <TextField
        v-model="typed"
        label="Redis address"
        help="rediss:// uses TLS. A password goes in the address, and is never stored."
        placeholder="redis://:password@host:6379"
        class="grow"
        @keydown.enter.exact="connect(typed.trim())"
      />
      <ActionButton :disabled="!typed.trim()" :action="() => connect(typed.trim())"
        >Connect</ActionButton
      >
    </div>
  </PanelCard>
</template>

<style scoped>
.address {
  align-items: end;
}
</style>
