<script setup lang="ts">
import { GitCompare, Trash, Upload } from '@lucide/vue';
import { NButton, NPagination } from 'naive-ui';
import { computed, watch } from 'vue';
import { useRouter } from 'vue-router';
import { counted } from '../../src-shared/api/wording.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { confirm } from '../app/feedback.ts';
import ActionButton from '../controls/ActionButton.vue';
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import PageFrame from '../controls/PageFrame.vue';
import { api } from '../host/api.ts';
import { useChanges } from '../host/use-changes.ts';
import { useRequest } from '../host/use-request.ts';
import { importResults, removeExperiments } from './actions.ts';
import { PAGE_SIZE, useHistory } from './history-store.ts';
import HistoryFilters from './HistoryFilters.vue';
import HistoryTable from './HistoryTable.vue';

const router = useRouter();
const history = useHistory();
const {
  data: found,
  error,
  refresh,
} = useRequest(
  () => history.query,
  (query) => api.list(query),
);
useChanges(refresh);

const pageCount = computed(
  () => found.value && Math.max(1, Math.ceil(found.value.total / PAGE_SIZE)),
);
watch(pageCount, (count) => (history.page = Math.min(history.page, count ?? history.page)));

function compare(): Promise<unknown> {
  return router.push(`/compare/${history.selected.toSorted((a, b) => a - b).join(',')}`);
}

/** Ticked, but not on this page of this search. */
const hidden = computed(() =>
  history.selected.filter((id) => !found.value?.rows.some((row) => row.id === id)),
);
// Another tab may have deleted one, and the command may have restored another database.
watch(found, async () => {
  const isGone = (id: number): Promise<boolean> =>
    api.show({ id }).then(
      () => false,
      (cause) => cause instanceof InputError,
    );
  for (const id of hidden.value) if (await isGone(id)) history.unselect([id]);
});

async function removeSelected(): Promise<void> {
  const ids = history.selected;
  const unseen = hidden.value.map((id) => `#${id}`);
  const isSure =
    unseen.length === 0 ||
    (await confirm(
      `Delete ${counted(ids.length, 'experiment')}?`,
      `Ticked earlier, and not shown now: ${unseen.join(', ')}.`,
      ids.length > 1 ? `Delete all ${ids.length}` : 'Delete it',
    ));
  if (isSure) await removeExperiments(ids);
}
</script>

<template>
  <PageFrame title="History">
    <template #actions>
      <ActionButton
        :icon="GitCompare"
        :disabled="history.selected.length < 2"
        :action="compare"
        title="Tick two or more experiments"
        >Compare</ActionButton
      >
      <ActionButton :icon="Trash" :disabled="history.selected.length === 0" :action="removeSelected"
        >Delete selected</ActionButton
      >
      <ActionButton
        :icon="Upload"
        :action="() => importResults(router)"
        title="A JSON export or a weights file"
        >Import</ActionButton
      >
    </template>
    <div class="row filters"><HistoryFilters :tags="found?.tags ?? []" /></div>
    <ErrorNote :error />
    <HistoryTable v-if="found && found.total > 0" :rows="found.rows" />
    <EmptyState v-else-if="found && history.isFiltered" text="No experiment matches.">
      <NButton @click="history.clearFilters">Clear the filters</NButton>
    </EmptyState>
    <EmptyState
      v-else-if="found"
      text="Every experiment that you run is kept here, with its results and networks."
    >
      <NButton type="primary" @click="router.push('/setup')">Set one up</NButton>
    </EmptyState>
    <template #footer>
      <p v-if="found" class="muted">{{ counted(found.total, 'experiment') }}</p>
      <NButton
        v-if="history.selected.length > 0"
        text
        type="primary"
        @click="history.selected = []"
      >
        Clear the {{ history.selected.length }} selected{{
          hidden.length > 0 ? `, ${hidden.length} of them not shown` : ''
        }}
      </NButton>
      <span class="grow" />
      <NPagination
        v-if="pageCount && pageCount > 1"
        v-model:page="history.page"
        :page-count
        size="small"
      />
    </template>
  </PageFrame>
</template>

<style scoped>
.filters {
  gap: 14px;
}
</style>
