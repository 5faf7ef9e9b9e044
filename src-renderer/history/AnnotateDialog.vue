<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import type { ExperimentSummary } from '../../src-shared/finance/results.ts';
import { API_LIMITS } from '../../src-shared/api/api-requests.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import ActionButton from '../controls/ActionButton.vue';
import DialogBox from '../controls/DialogBox.vue';
import FieldFrame from '../controls/FieldFrame.vue';
import TextField from '../controls/TextField.vue';
import { api } from '../host/api.ts';

const { experiment } = defineProps<{ experiment: ExperimentSummary }>();
const emit = defineEmits<{ close: [] }>();

const name = ref(experiment.name);
const tags = ref(experiment.tags.join(', '));
const notes = ref(experiment.notes);

const TOO_LONG = `may have at most ${LIMITS.labelLength} characters`;
const list = computed(() =>
  [...new Set(tags.value.split(',').map((tag) => tag.trim()))].filter(Boolean),
);
const nameError = computed(() => {
  const { length } = name.value.trim();
  return length === 0 ? 'is required' : length > LIMITS.labelLength ? TOO_LONG : undefined;
});
const tagsError = computed(() => {
  if (list.value.length > API_LIMITS.tags) return `may be at most ${API_LIMITS.tags}`;
  return list.value.some((tag) => tag.length > LIMITS.labelLength) ? `each ${TOO_LONG}` : undefined;
});
const isRefused = computed(() => Boolean(nameError.value ?? tagsError.value));

async function save(): Promise<void> {
  if (isRefused.value) return;
  await api.annotate({ id: experiment.id, name: name.value, tags: list.value, notes: notes.value });
  emit('close');
}
</script>

<template>
  <DialogBox :title="`Experiment #${experiment.id}`" :width="520" @close="emit('close')">
    <TextField v-model="name" label="Name" :error="nameError" @keydown.enter.exact="save" />
    <TextField
      v-model="tags"
      label="Tags"
      placeholder="separated by commas"
      :error="tagsError"
      @keydown.enter.exact="save"
    />
    <FieldFrame v-slot="{ control }" label="Notes">
      <textarea v-model="notes" v-bind="control" :maxlength="API_LIMITS.notesLength" />
    </FieldFrame>
    <template #actions>
      <NButton @click="emit('close')">Cancel</NButton>
      <ActionButton type="primary" :disabled="isRefused" :action="save">Save</ActionButton>
    </template>
  </DialogBox>
</template>

<style scoped>
textarea {
  height: 110px;
  padding-block: 5px;
  resize: vertical;
}
</style>
