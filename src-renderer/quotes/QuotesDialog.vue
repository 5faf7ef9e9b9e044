<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { useWindowSize } from '@vueuse/core';
import { NButton, NTag } from 'naive-ui';
import { computed, ref } from 'vue';
import { today } from '../../src-shared/experiment/calendar.ts';
import type { CurveFields, DividendFields } from '../../src-shared/experiment/experiment.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import ActionButton from '../controls/ActionButton.vue';
import CheckField from '../controls/CheckField.vue';
import DialogBox from '../controls/DialogBox.vue';
import EmptyState from '../controls/EmptyState.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import NumberField from '../controls/NumberField.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { bridge } from '../host/api.ts';
import DroppedQuotes from './DroppedQuotes.vue';
import FitCharts from './FitCharts.vue';
import FitPlots from './FitPlots.vue';
import { inLabels, isGuess, optionsIn } from './quote-options.ts';
import { EXAMPLES, textOf } from './quote-text.ts';
import QuoteOptionFields from './QuoteOptionFields.vue';
import { summaryOf, type Part, type Quoted } from './summary.ts';
import TermChart from './TermChart.vue';
import { useQuotes } from './use-quotes.ts';

interface Implied {
  spot?: number;
  date?: string;
  dividends?: DividendFields;
}

/** Opens one number of a market into a curve or a surface. `rate` is of the asset's own currency. */
const { part, date, spot, rate, dividends } = defineProps<{
  part: Part;
  title: string;
  date?: string;
  spot?: number;
  rate?: CurveFields;
  dividends?: DividendFields;
}>();
const model = defineModel<Quoted | undefined>();
/** `implied` has what else a file of vols gave, and the user left ticked. */
const emit = defineEmits<{ implied: [Implied]; close: [] }>();

const FLAT_LABELS = {
  vols: 'Or one flat vol',
  dividends: 'Or one flat yield',
  curve: 'Or one flat rate',
};
const INVITATIONS = {
  vols: 'Open or paste a grid of vols, an option chain, or one vol for each expiry.',
  dividends: 'Open or paste cash dividends, a curve of yields, or forwards.',
  curve: 'Open or paste zero rates, discount factors or par yields.',
};

const screen = useWindowSize();
const height = computed(() => Math.min(screen.height.value - 130, part === 'vols' ? 720 : 400));

const before = model.value;
const { text, file, options, isNew, found, error, isBehind } = useQuotes(
  part,
  textOf(before, part),
  () => ({
    date,
    spot,
    rate,
    dividends,
  }),
);

/** Lines the columns up. */
const tabSize = computed(() => {
  const cells = (text.value || EXAMPLES[part]).slice(0, 2000).match(/[^\t\n]+(?=\t)/g) ?? [];
  return 2 + Math.min(Math.max(4, ...cells.map(({ length }) => length)), 16);
});

const hasCash = (own?: Quoted): own is Exclude<DividendFields, number> =>
  typeof own === 'object' && 'cash' in own;
const yieldBefore = hasCash(before) ? before.yield : undefined;
const flat = ref([before, yieldBefore].find((own) => typeof own === 'number'));
const flatBefore = flat.value;
const isEmpty = computed(() => !file.value && text.value.trim() === '');
const table = computed(() =>
  isEmpty.value ? undefined : isNew.value ? found.value?.value : before,
);

/** A table wins over the flat number. Cash dividends may have a yield beside them. */
const value = computed((): Quoted | undefined => {
  if (!isEmpty.value && !hasCash(table.value)) return table.value;
  if (Number.isNaN(flat.value)) return undefined;
  if (!hasCash(table.value)) return flat.value;
  const payout = flat.value ?? (typeof yieldBefore === 'object' ? yieldBefore : undefined);
  return { ...(payout && { yield: payout }), cash: table.value.cash };
});
const isSurface = computed(
  () => typeof value.value === 'object' && ('strikes' in value.value || 'moneyness' in value.value),
);
const surface = computed(() => (isNew.value ? found.value?.surface : undefined));
const ownMarket = computed(() => ({
  date,
  rate: rate ?? 0,
  spots: [spot ?? 100],
  vols: [before],
  dividends: [dividends ?? 0],
}));

const problem = computed(() => {
  if (!isNew.value || !(error.value instanceof InputError))
    return isNew.value ? error.value : undefined;
  const lines = error.value.issues.map(({ field, message }) =>
    field === 'file' ? `The table ${message}.` : `${message[0].toUpperCase()}${message.slice(1)}.`,
  );
  return new Error(inLabels(lines.join('\n')));
});
const warnings = computed(() => (isNew.value ? (found.value?.warnings ?? []) : []));
const asked = computed(() => optionsIn(part, [...warnings.value, error.value?.message ?? '']));

/** The warnings, the fit's summary and the frames of its two rows of charts take the rest. */
const chartHeight = computed(() =>
  Math.max((height.value - (warnings.value.every(isGuess) ? 170 : 240)) / 2, 160),
);

const ticked = ref({ spot: true, date: true, dividends: true });
const offers = computed(() => {
  const own = surface.value;
  const all: { key: keyof Implied; label: string | false }[] = own
    ? [
        {
          key: 'spot',
          label: isSurface.value && own.spot !== spot && `the spot, ${formatAmount(own.spot)}`,
        },
        { key: 'date', label: own.date !== (date ?? today()) && `the date, ${own.date}` },
        {
          key: 'dividends',
          label:
            typeof own.dividends === 'object' &&
            JSON.stringify(own.dividends) !== JSON.stringify(dividends) &&
            `its ${summaryOf(own.dividends)}`,
        },
      ]
    : [];
  return all.flatMap(({ key, label }) => (label ? { key, label } : []));
});

async function open(): Promise<void> {
  const chosen = await bridge.openFile(['csv', 'tsv', 'txt', 'dat', 'xlsx']);
  if (chosen) [file.value, options.value] = [chosen, {}];
}

function clear(): void {
  [file.value, text.value] = [undefined, ''];
}

function accept(): void {
  const taken = offers.value.filter(({ key }) => ticked.value[key]);
  if (isNew.value || isEmpty.value || flat.value !== flatBefore) model.value = value.value;
  if (taken.length > 0)
    emit('implied', Object.fromEntries(taken.map(({ key }) => [key, surface.value?.[key]])));
  emit('close');
}
</script>

<template>
  <DialogBox :title :width="part === 'vols' ? 1140 : 900" @close="emit('close')">
    <div class="sides" :style="{ height: `${height}px` }">
      <div class="stack scroll">
        <div class="row">
          <ActionButton :action="open" :icon="FileUp">Open a file</ActionButton>
          <NButton v-if="!isEmpty" @click="clear">Clear</NButton>
        </div>
        <div v-if="file">
          <NTag closable class="name" @close="file = undefined">{{ file.name }}</NTag>
        </div>
        <textarea
          v-else
          v-model="text"
          class="control"
          aria-label="Table"
          wrap="off"
          :style="{ tabSize }"
          spellcheck="false"
          :placeholder="`Paste a table, such as\n\n${EXAMPLES[part]}`"
        />
        <NumberField
          v-if="isEmpty || hasCash(table)"
          v-model="flat"
          :label="isEmpty ? FLAT_LABELS[part] : 'Yield beside the cash'"
          :kind="part === 'vols' ? 'vol' : 'rate'"
        />
        <p v-for="guess in warnings.filter(isGuess)" :key="guess" class="muted small">
          {{ inLabels(guess) }}
        </p>
        <QuoteOptionFields v-if="isNew" v-model="options" :part :asked />
        <DroppedQuotes v-if="surface" :dropped="surface.dropped" />
      </div>
      <div class="stack scroll" :aria-busy="isBehind">
        <ErrorNote :error="problem" />
        <WarningNotes :warnings="warnings.filter((it) => !isGuess(it)).map(inLabels)" />
        <FitPlots v-if="surface?.view" :view="surface.view" :height="chartHeight" />
        <FitCharts
          v-else-if="isSurface && !isNew"
          :market="ownMarket"
          :asset="0"
          :height="chartHeight"
        />
        <TermChart v-else-if="table !== undefined && !isSurface" :value="table" :part :date />
        <EmptyState v-else-if="!problem" :text="isNew ? 'Reading…' : INVITATIONS[part]" />
      </div>
    </div>
    <template #actions>
      <div class="row wrap grow">
        <CheckField
          v-for="{ key, label } in offers"
          :key
          v-model="ticked[key]"
          :label="`Take ${label}`"
        />
      </div>
      <NButton @click="emit('close')">Cancel</NButton>
      <NButton
        type="primary"
        :disabled="value === undefined || isBehind"
        :loading="isNew && isBehind"
        @click="accept"
        >Use</NButton
      >
    </template>
  </DialogBox>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: minmax(300px, 30%) minmax(0, 1fr);
  gap: 12px;
}
.sides > .stack {
  padding: 2px;
}
.sides > .stack > :deep(*:not(textarea, .empty)) {
  flex: none;
}
textarea.control {
  flex: 1;
  min-height: 150px;
  padding: 6px 8px;
  font:
    12px/1.5 ui-monospace,
    monospace;
  resize: none;
}
.name {
  max-width: 100%;
}
</style>
