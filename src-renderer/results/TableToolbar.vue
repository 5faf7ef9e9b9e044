<script setup lang="ts">
import { computed } from 'vue';
import { MEASURES, type Quantity } from '../../src-shared/finance/measures.ts';
import type { Comparison } from '../../src-shared/api/table.ts';
import CheckField from '../controls/CheckField.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf, plainChoices } from '../controls/choices.ts';
import type { TableView } from './use-comparison.ts';

const { references, quantities } = defineProps<{
  references: Comparison['references'];
  quantities: Quantity[];
}>();
const view = defineModel<TableView>({ required: true });

const SHOWN = choicesOf({ both: 'Both', values: 'Values', errors: 'rErrors' });
const LAYOUTS = choicesOf({
  auto: 'Automatic',
  methods: 'Methods',
  cases: 'Cases',
  quantities: 'Quantities',
  measures: 'Measures',
});
const DIGITS = [
  { value: undefined, label: 'By error' },
  ...plainChoices([3, 4, 5, 6, 7, 8, 10, 12, 15]),
];

const quantityChoices = computed(() => [
  { value: undefined, label: 'All' },
  ...quantities.map((value) => ({ value, label: MEASURES[value].name })),
]);

const referenceChoices = computed(() => [
  { value: undefined, label: 'Automatic' },
  ...references.map((value) => ({
    value,
    label: value.experiment === undefined ? value.label : `#${value.experiment} ${value.label}`,
  })),
]);

/** A v-model for one option. It replaces the view whole, which is how its owner hears of a change. */
function bound<Key extends keyof TableView>(
  key: Key,
): { modelValue: TableView[Key]; 'onUpdate:modelValue': (value: TableView[Key]) => void } {
  return {
    modelValue: view.value[key],
    'onUpdate:modelValue': (value) => (view.value = { ...view.value, [key]: value }),
  };
}
</script>

<template>
  <div class="row wrap toolbar">
    <ChoiceField
      v-if="references.length > 1"
      v-bind="bound('reference')"
      label="Reference"
      help="What rErrors are measured against. Automatic takes the surest result, and computes one if none is good enough."
      :choices="referenceChoices"
      inline
    />
    <ChoiceField
      v-if="references.length > 1"
      v-bind="bound('show')"
      label="Show"
      :choices="SHOWN"
      inline
    />
    <ChoiceField
      :model-value="view.quantities?.[0]"
      label="Of"
      :choices="quantityChoices"
      inline
      @update:model-value="(one) => (view = { ...view, quantities: one && [one] })"
    />
    <ChoiceField v-bind="bound('digits')" label="Digits" :choices="DIGITS" inline />
    <ChoiceField v-bind="bound('across')" label="Columns" :choices="LAYOUTS" inline />
    <CheckField v-bind="bound('stderr')" label="Standard errors" />
    <CheckField v-bind="bound('timings')" label="Timings" />
  </div>
</template>

<style scoped>
.toolbar {
  gap: 6px 12px;
}
.toolbar :deep(select) {
  max-width: 124px;
}
</style>
