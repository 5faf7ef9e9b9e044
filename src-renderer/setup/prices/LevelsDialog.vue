<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import type { FileContent } from '../../../src-shared/api/api.ts';
import {
  OPTION_LABELS,
  withLabels,
  type PriceHistoryOption,
  type PriceHistoryOptions,
} from '../../../src-shared/api/price-history.ts';
import { assetName } from '../../app/format.ts';
import CheckField from '../../controls/CheckField.vue';
import DialogBox from '../../controls/DialogBox.vue';
import ErrorNote from '../../controls/ErrorNote.vue';
import WarningNotes from '../../controls/WarningNotes.vue';
import { api } from '../../host/api.ts';
import { fileOfText } from '../../host/base64.ts';
import { useRequest } from '../../host/use-request.ts';
import { issuesOf } from '../draft/check-draft.ts';
import { historyOf, historySummary } from '../products/life-terms.ts';
import { useSetup } from '../setup-store.ts';
import { readingError } from './price-files.ts';
import PriceFiles from './PriceFiles.vue';
import PriceHistoryOptionFields from './PriceHistoryOptionFields.vue';

const emit = defineEmits<{ close: [] }>();

const ROWS_SHOWN = 200;
const FOR_RETURNS: PriceHistoryOption[] = ['periods', 'values', 'rowOrder'];

const setup = useSetup();
const names = setup.draft.assets.map((_, i, all) =>
  assetName(
    all.map(({ name }) => name.trim()),
    i,
  ),
);
const own = historyOf(setup.draft.terms.history);
const opened = shallowRef<FileContent[]>([]);
/** The ticket's own history starts here, so that a level can be mended or a date added. */
const typed = ref(
  own
    ? [['Date', ...names], ...own.dates.map((date, k) => [date, own.levels[k]].flat())]
        .map((row) => `${row.join('\t')}\n`)
        .join('')
    : '',
);
const options = ref<PriceHistoryOptions>({});
const showsOptions = ref(false);

const asked = computed(() => {
  const pasted = typed.value.trim() ? [fileOfText('Pasted', typed.value)] : [];
  const files = opened.value.length > 0 ? opened.value : pasted;
  return files.length > 0 ? { files, options: options.value } : undefined;
});
const { data, error, loading } = useRequest(
  () => asked.value,
  (request) => api.readLevels({ ...request, names, count: names.length }),
);
const issue = computed(() => issuesOf(error.value).at(0));
/** One that is set or at fault is in sight. The others wait to be asked for. */
const isOffered = (option: PriceHistoryOption): boolean =>
  options.value[option] !== undefined ||
  option === issue.value?.field ||
  (showsOptions.value && !FOR_RETURNS.includes(option));
const needsOptions = computed(() =>
  (Object.keys(OPTION_LABELS) as PriceHistoryOption[]).some(isOffered),
);
const { data: reading } = useRequest(
  () => (needsOptions.value ? asked.value : undefined),
  (request) => api.previewPriceHistory(request),
);
const found = computed(
  () => data.value && JSON.stringify({ dates: data.value.dates, levels: data.value.levels }),
);
const rows = computed(() => {
  const { dates = [], levels = [] } = data.value ?? {};
  return dates.map((date, k) => ({ date, levels: levels[k] })).slice(-ROWS_SHOWN);
});

function use(text: string): void {
  setup.change((draft) => void (draft.terms.history = text), own ? undefined : 'History');
  emit('close');
}
</script>

<template>
  <DialogBox title="The levels since the start" :width="880" @close="emit('close')">
    <PriceFiles v-model="opened" :least="0">
      <span class="muted grow">{{ opened.length > 0 ? '' : 'or paste the cells below.' }}</span>
      <CheckField v-if="asked" v-model="showsOptions" label="Reading options" />
    </PriceFiles>
    <div class="stack dialog-body">
      <div class="halves">
        <textarea
          v-if="opened.length === 0"
          v-model="typed"
          class="control"
          aria-label="Dates and levels"
          :placeholder="`A row for each date:\n\nDate\t${names.join('\t')}\n2027-01-04\t…`"
          spellcheck="false"
          wrap="off"
        />
        <div class="scroll">
          <table v-if="found" class="data" aria-label="Levels as read">
            <thead>
              <tr>
                <th scope="col">{{ rows.length < ROWS_SHOWN ? 'Read as' : 'The last rows' }}</th>
                <th v-for="(name, i) in names" :key="i" scope="col" class="number">{{ name }}</th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="{ date, levels } in rows" :key="date">
                <th scope="row">{{ date }}</th>
                <td v-for="(level, i) in levels" :key="i" class="number">{{ level }}</td>
              </tr>
            </tbody>
          </table>
        </div>
      </div>
      <ErrorNote :error="issue && readingError(issue)" />
      <WarningNotes :warnings="data?.warnings.map(withLabels) ?? []" />
      <PriceHistoryOptionFields
        v-if="needsOptions"
        v-model="options"
        :reading="{
          guesses: [],
          available: [],
          leftOut: [],
          sheets: [],
          ...reading,
          problem: issue,
        }"
        :is-offered="isOffered"
      />
    </div>
    <template #actions>
      <span class="muted grow">{{ historySummary(found ?? '') }}</span>
      <NButton v-if="own" @click="use('')">Remove the history</NButton>
      <NButton @click="emit('close')">Cancel</NButton>
      <NButton type="primary" :disabled="!found" :loading @click="use(found!)">
        Use these levels
      </NButton>
    </template>
  </DialogBox>
</template>

<style scoped>
.halves > * {
  height: 230px;
}
textarea {
  padding: 6px 8px;
  tab-size: 92px;
  resize: none;
}
tbody th {
  white-space: nowrap;
}
</style>
