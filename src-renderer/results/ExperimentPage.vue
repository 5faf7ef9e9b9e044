<script setup lang="ts">
import { Copy, FileText, Pencil, Trash } from '@lucide/vue';
import { NRadioButton, NRadioGroup, NTag } from 'naive-ui';
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { isFlat } from '../../src-shared/finance/market.ts';
import ActionButton from '../controls/ActionButton.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import IconButton from '../controls/IconButton.vue';
import PageFrame from '../controls/PageFrame.vue';
import StatusTag from '../controls/StatusTag.vue';
import { cloneExperiment, removeExperiments } from '../history/actions.ts';
import AnnotateDialog from '../history/AnnotateDialog.vue';
import { api, bridge } from '../host/api.ts';
import NetworkTab from '../network/NetworkTab.vue';
import BookTab from '../risk/BookTab.vue';
import RiskTab from '../risk/RiskTab.vue';
import CheckTab from './CheckTab.vue';
import MarketTab from './MarketTab.vue';
import ResultsTab from './ResultsTab.vue';
import RunButtons from './RunButtons.vue';
import TasksTab from './TasksTab.vue';
import { useRecord } from './use-record.ts';

const { id } = defineProps<{ id: number }>();

const TABS = {
  Book: BookTab,
  Results: ResultsTab,
  Market: MarketTab,
  Risk: RiskTab,
  Pricer: NetworkTab,
  Check: CheckTab,
  Tasks: TasksTab,
};
type Tab = keyof typeof TABS;
const SHOWN_TAGS = 3;

const router = useRouter();
const { data: record, error } = useRecord(() => id);
const editing = ref(false);
const title = computed(() => record.value?.name ?? `Experiment ${id}`);

/** A tab that would have nothing to show is left out. */
const tabs = computed(() => {
  const { results = [], tasks = [], experiment } = record.value ?? {};
  const hasNetwork = results.some((result) => result.hasNetwork);
  const isQuoted = tasks.some(({ problem }) => !isFlat(problem.market));
  const applies: Partial<Record<Tab, boolean>> = {
    Book: experiment?.trades !== undefined,
    Market: isQuoted,
    Pricer: hasNetwork,
    Check: hasNetwork,
  };
  return (Object.keys(TABS) as Tab[]).filter((name) => applies[name] ?? true);
});
const picked = ref<Tab>();
const tab = computed({
  get: () => picked.value ?? tabs.value[0],
  set: (name) => (picked.value = name),
});

async function saveReport(): Promise<void> {
  await bridge.saveFile(await api.exportResults({ ids: [id], format: 'html' }));
}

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
        <NRadioButton v-for="name in tabs" :key="name" :value="name" :label="name" />
      </NRadioGroup>
      <RunButtons :id :status="record.status" />
      <ActionButton
        :icon="FileText"
        :action="saveReport"
        title="Save the whole run as one HTML file, to read or print"
        >Report</ActionButton
      >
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
