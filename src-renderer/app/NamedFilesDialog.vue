<script setup lang="ts">
import { NButton } from 'naive-ui';
import { shallowReactive } from 'vue';
import type { FileContent } from '../../src-shared/api/api.ts';
import ActionButton from '../controls/ActionButton.vue';
import DialogBox from '../controls/DialogBox.vue';
import { bridge } from '../host/api.ts';
import type { FileRequest } from './open-experiment.ts';

const { request } = defineProps<{ request: FileRequest }>();
const chosen = shallowReactive(new Map<string, FileContent>());

async function choose(path: string): Promise<void> {
  const file = await bridge.openFile(['csv', 'tsv', 'txt', 'xlsx', 'json']);
  if (file) chosen.set(path, file);
}

function open(): void {
  request.answer([...chosen].map(([name, { base64 }]) => ({ name, base64 })));
}
</script>

<template>
  <DialogBox title="Files that it names" :width="560" @close="request.answer()">
    <p class="muted">
      {{ request.name }} takes some of its numbers from other files. The app reads only what you
      choose, so point to each one.
    </p>
    <ul class="stack scroll">
      <li v-for="path in request.paths" :key="path" class="row">
        <span class="grow clipped" :title="path">{{ path }}</span>
        <span class="muted clipped">{{ chosen.get(path)?.name }}</span>
        <ActionButton size="small" :aria-label="`Choose ${path}`" :action="() => choose(path)">
          {{ chosen.has(path) ? 'Change' : 'Choose' }}
        </ActionButton>
      </li>
    </ul>
    <template #actions>
      <NButton @click="request.answer()">Cancel</NButton>
      <NButton type="primary" :disabled="chosen.size < request.paths.length" @click="open">
        Open
      </NButton>
    </template>
  </DialogBox>
</template>

<style scoped>
ul {
  max-height: 50vh;
}
</style>
