<script setup lang="ts">
import { Copy, Pencil, Trash } from '@lucide/vue';
import { NRadioButton, NRadioGroup, NTag } from 'naive-ui';
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import ActionButton from '../controls/ActionButton.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import IconButton from '../controls/IconButton.vue';
import PageFrame from '../controls/PageFrame.vue';
import StatusTag from '../controls/StatusTag.vue';
import { cloneExperiment, removeExperiments } from '../history/actions.ts';
import AnnotateDialog from '../history/AnnotateDialog.vue';
import NetworkTab from '../network/NetworkTab.vue';
import ResultsTab from './ResultsTab.vue';
import RunButtons from './RunButtons.vue';
import TasksTab from './TasksTab.vue';
import { useRecord } from './use-record.ts';

const { id } = defineProps<{ id: number }>();

const TABS = { Results: ResultsTab, Pricer: NetworkTab, Tasks: TasksTab };
const SHOWN_TAGS = 3;

const router = useRouter();
const { data: record, error } = useRecord(() => id);
const tab = ref<keyof typeof TABS>('Results');
const editing = ref(false);
const title = computed(() => record.value?.name ?? `Experiment ${id}`);

async function remove(): Promise<void> {
  await removeExperiments([id]);
  await router.push('/history');
}
</script>

<template>
  <PageFrame :title :view="tab">
    <template v-if="record" #beside>
      <span class="muted">#{{ id }}</span>
      <StatusTag :status="record.status" />
      <NTag v-for="tag in record.tags.slice(0, SHOWN_TAGS)" :key="tag" size="small">{{ tag }}</NTag>
      <IconButton :icon="Pencil" label="Rename, tag or add notes" @click="editing = true" />
    </template>
    <template v-if="record" #actions>
      <NRadioGroup v-model:value="tab" name="tab" aria-label="View">
        <NRadioButton v-for="(_, name) in TABS" :key="name" :value="name" :label="name" />
      </NRadioGroup>
      <RunButtons :id :status="record.status" />
      <ActionButton :icon="Copy" :action="() => cloneExperiment(id)">Clone</ActionButton>
      <ActionButton :icon="Trash" :action="remove">Delete</ActionButton>
    </template>
    <ErrorNote :error />
    <template v-if="record">
      <div class="stack">
        <KeepAlive><component :is="TABS[tab]" :record /></KeepAlive>
      </div>
      <AnnotateDialog v-if="editing" :experiment="record" @close="editing = false" />
    </template>
  </PageFrame>
</template>
