<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import type { FileContent } from '../../../src-shared/api/api.ts';
import type { PriceHistoryOptions } from '../../../src-shared/api/price-history.ts';
import DialogBox from '../../controls/DialogBox.vue';
import ErrorNote from '../../controls/ErrorNote.vue';
import { api } from '../../host/api.ts';
import { useRequest } from '../../host/use-request.ts';
import { applyPriceHistory } from '../draft/apply-market.ts';
import { readingError } from './price-files.ts';
import PriceFiles from './PriceFiles.vue';
import PriceHistoryOptionFields from './PriceHistoryOptionFields.vue';
import PriceHistoryPreview from './PriceHistoryPreview.vue';
import { useSetup } from '../setup-store.ts';

const { file } = defineProps<{ file: FileContent }>();
const emit = defineEmits<{ close: [] }>();

const setup = useSetup();
const files = shallowRef([file]);
const options = ref<PriceHistoryOptions>({});
const {
  data: found,
  error,
  loading,
} = useRequest(
  () => [options.value, files.value.map(({ name }) => name)],
  () => api.previewPriceHistory({ files: files.value, options: options.value }),
);
const problem = computed(() =>
  found.value?.problem ? readingError(found.value.problem) : error.value,
);

/** Assets may take other names when files are joined, so a choice of them starts afresh. */
function setFiles(next: FileContent[]): void {
  files.value = next;
  options.value.columns = undefined;
}

function accept(): void {
  const market = found.value?.market;
  if (!market) return;
  const lacking = market.spots.includes(null) ? 'Returns have no spots or' : 'A history has no';
  setup.change((draft) => {
    applyPriceHistory(draft, market);
    return [`The market was replaced. ${lacking} yields, so fill in any that are missing.`];
  });
  emit('close');
}
</script>

<template>
  <DialogBox title="A market from a price history" :width="960" @close="emit('close')">
    <PriceFiles :model-value="files" :least="1" @update:model-value="setFiles" />
    <div class="stack dialog-body">
      <PriceHistoryOptionFields v-model="options" :reading="found" />
      <ErrorNote :error="problem" />
      <PriceHistoryPreview v-if="found?.market" :market="found.market" />
    </div>
    <template #actions>
      <NButton @click="emit('close')">Cancel</NButton>
      <NButton type="primary" :disabled="!found?.market" :loading @click="accept"
        >Use this market</NButton
      >
    </template>
  </DialogBox>
</template>
