<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { NTag } from 'naive-ui';
import type { FileContent } from '../../../src-shared/api/api.ts';
import ActionButton from '../../controls/ActionButton.vue';
import { openPrices } from './price-files.ts';

/** The files of one price history, which are joined by date. `least` of them must stay. */
defineProps<{ least: number }>();
const files = defineModel<FileContent[]>({ required: true });

async function add(): Promise<void> {
  const added = await openPrices();
  if (added) files.value = [...files.value, added];
}
</script>

<template>
  <div class="row wrap">
    <NTag
      v-for="({ name }, i) in files"
      :key="i"
      :closable="files.length > least"
      @close="files = files.toSpliced(i, 1)"
    >
      {{ name }}
    </NTag>
    <ActionButton size="small" :quaternary="files.length > 0" :icon="Plus" :action="add">
      {{ files.length > 0 ? 'Join another file' : 'Open a file' }}
    </ActionButton>
    <slot />
  </div>
</template>
