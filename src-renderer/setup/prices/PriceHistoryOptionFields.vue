<script setup lang="ts">
import { NSelect } from 'naive-ui';
import { computed, reactive } from 'vue';
import {
  DELIMITERS,
  ROW_ORDERS,
  VALUE_KINDS,
} from '../../../src-shared/api/price-history-choices.ts';
import {
  describeGuess,
  OPTION_LABELS,
  type PriceHistoryOption,
  type PriceHistoryOptions,
  type PriceHistoryPreview,
} from '../../../src-shared/api/price-history.ts';
import { parseNumber } from '../../../src-shared/input/numbers.ts';
import ChoiceField from '../../controls/ChoiceField.vue';
import FieldFrame from '../../controls/FieldFrame.vue';
import TextField from '../../controls/TextField.vue';

/** Every option of the reader. One that is not set shows what the reader took for it. */
const { reading, isOffered = () => true } = defineProps<{
  reading: PriceHistoryPreview | undefined;
  isOffered?: (option: PriceHistoryOption) => boolean;
}>();
const options = defineModel<PriceHistoryOptions>({ required: true });

interface Field {
  option: PriceHistoryOption;
  help: string;
  choices?: Record<string, string>;
  /** Of a typed value. Undefined if the text does not fit. */
  parse?: (text: string) => unknown;
}

const spelt = (values: readonly string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, value.replaceAll('-', ' ')]));

function numbers(text: string): number[] | undefined {
  const values = text.split(',').map((item) => parseNumber(item));
  return values.every((value) => value !== undefined) ? values : undefined;
}

const FIELDS: Field[] = [
  { option: 'from', help: 'The first day to use, as 2024-01-31.' },
  { option: 'to', help: 'The last day to use, which gives the spots.' },
  {
    option: 'periods',
    help: 'Vols are scaled by its root: 252 for weekdays, 365 for every day, 52 for weeks.',
    parse: parseNumber,
  },
  {
    option: 'values',
    help: 'Whether the numbers are prices or returns.',
    choices: spelt(VALUE_KINDS),
  },
  { option: 'field', help: 'The heading of the price to take for each asset, such as Close.' },
  { option: 'dateColumn', help: 'A heading, a column number or "none".' },
  {
    option: 'tickerColumn',
    help: 'For a file with a row for each date and ticker: a heading, a column number or "none".',
  },
  {
    option: 'header',
    help: "The line of the table's headings. Lines above it are passed over.",
    parse: (text) => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined),
  },
  {
    option: 'dateOrder',
    help: 'How to read 03/04/2025.',
    choices: { dmy: 'day first', mdy: 'month first', ymd: 'year first' },
  },
  {
    option: 'decimal',
    help: 'How to read 1,234.',
    choices: { '.': 'point: 1,234.5', ',': 'comma: 1.234,5' },
  },
  { option: 'missing', help: 'Numbers that stand for no price, such as 0.', parse: numbers },
  {
    option: 'delimiter',
    help: 'What parts the columns of a text file.',
    choices: spelt(Object.keys(DELIMITERS)),
  },
  { option: 'encoding', help: 'Such as utf-8, shift_jis, gbk, big5, euc-kr or windows-1251.' },
  { option: 'rowOrder', help: 'Of a file with no dates.', choices: spelt(ROW_ORDERS) },
];

const typed = reactive<Partial<Record<PriceHistoryOption, string>>>({});
const unfit = reactive(new Set<PriceHistoryOption>());

function taken(option: PriceHistoryOption): string {
  if (option === 'from') return reading?.market?.firstDate ?? '';
  if (option === 'to') return reading?.market?.lastDate ?? '';
  return (reading?.guesses ?? [])
    .filter((guess) => guess.option === option)
    .map(describeGuess)
    .join('; ');
}

const shown = computed(() =>
  FIELDS.filter(({ option }) => isOffered(option)).filter(
    ({ option }) => option !== 'rowOrder' || taken(option) || options.value.rowOrder,
  ),
);

function choicesOf({ option, choices = {} }: Field): { value: unknown; label: string }[] {
  const guess = options.value[option] === undefined && taken(option);
  const given = Object.entries(choices).map(([value, label]) => ({ value, label }));
  return [{ value: undefined, label: guess ? `Found: ${guess}` : 'Detect' }, ...given];
}

function errorOf(option: PriceHistoryOption): string | undefined {
  if (unfit.has(option)) return 'Not a valid number';
  return reading?.problem?.field === option ? 'Settle this' : undefined;
}

function set(option: PriceHistoryOption, value: unknown): void {
  options.value = { ...options.value, [option]: value };
}

function settle({ option, parse = String }: Field): void {
  const text = typed[option]?.trim() ?? '';
  const value = text === '' ? undefined : parse(text);
  if (text !== '' && value === undefined) unfit.add(option);
  else unfit.delete(option);
  set(option, value);
}

const lists = computed(() => {
  const { available = [], leftOut = [], sheets = [] } = reading ?? {};
  const others = leftOut.filter(({ role }) => role !== 'text' && role !== 'empty');
  const named = (name: string): { label: string; value: string } => ({ label: name, value: name });
  const columns = {
    option: 'columns' as const,
    placeholder: available.length > 0 ? `All ${available.length}. Click to choose some` : '',
    choices: [
      ...available.map(named),
      ...others.map(({ name, role }) => ({ label: `${name} (${role})`, value: name })),
    ],
  };
  const sheet = {
    option: 'sheet' as const,
    placeholder: taken('sheet'),
    choices: sheets.map(named),
  };
  return (sheets.length > 0 ? [sheet, columns] : [columns]).filter(({ option }) =>
    isOffered(option),
  );
});
</script>

<template>
  <div v-if="lists.length > 0" class="halves">
    <FieldFrame
      v-for="{ option, placeholder, choices } in lists"
      :key="option"
      v-slot="{ control }"
      :label="OPTION_LABELS[option]"
    >
      <NSelect
        :value="options[option] ?? []"
        :options="choices"
        :placeholder
        :input-props="{ id: control.id }"
        :status="errorOf(option) ? 'error' : undefined"
        size="small"
        multiple
        filterable
        clearable
        @update:value="(names: string[]) => set(option, names.length > 0 ? names : undefined)"
      />
    </FieldFrame>
  </div>
  <div class="fields options">
    <template v-for="field in shown" :key="field.option">
      <ChoiceField
        v-if="field.choices"
        :model-value="options[field.option]"
        :label="OPTION_LABELS[field.option]"
        :choices="choicesOf(field)"
        :help="field.help"
        :error="errorOf(field.option)"
        @update:model-value="set(field.option, $event)"
      />
      <TextField
        v-else
        :model-value="typed[field.option] ?? ''"
        :label="OPTION_LABELS[field.option]"
        :placeholder="taken(field.option)"
        :title="taken(field.option)"
        :help="field.help"
        :error="errorOf(field.option)"
        @update:model-value="typed[field.option] = $event"
        @settle="settle(field)"
        @keydown.enter="settle(field)"
      />
    </template>
  </div>
</template>

<style scoped>
.options {
  grid-template-columns: repeat(5, minmax(0, 1fr));
}
</style>
