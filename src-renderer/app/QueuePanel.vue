<script setup lang="ts">
import { Pause, X } from '@lucide/vue';
import { RouterLink } from 'vue-router';
import IconButton from '../controls/IconButton.vue';
import ProgressBar from '../controls/ProgressBar.vue';
import { api } from '../host/api.ts';
import { useQueue } from './queue-store.ts';

const queue = useQueue();
</script>

<template>
  <section v-if="queue.entries.length > 0" aria-label="Queue">
    <h2 class="eyebrow">Queue</h2>
    <ul>
      <li v-for="entry in queue.entries" :key="entry.id">
        <div class="name">
          <RouterLink :to="`/experiments/${entry.id}`" :title="entry.name" class="clipped grow">
            {{ entry.name }}
          </RouterLink>
          <IconButton :icon="Pause" label="Pause" @click="api.pause({ id: entry.id })" />
          <IconButton :icon="X" label="Cancel" @click="api.cancel({ id: entry.id })" />
        </div>
        <ProgressBar
          :label="entry.name"
          :fraction="entry.fraction"
          :seconds-left="entry.secondsLeft"
          :waiting="entry.status === 'queued'"
        />
        <p v-if="entry.notice" class="warning small">{{ entry.notice }}</p>
      </li>
    </ul>
  </section>
</template>

<style scoped>
section {
  margin-top: 12px;
  padding: 12px 2px 0 10px;
  border-top: 1px solid var(--line);
  overflow-y: auto;
}
h2 {
  margin-bottom: 4px;
}
li {
  margin-bottom: 10px;
}
.name {
  display: flex;
  align-items: center;
}
</style>
