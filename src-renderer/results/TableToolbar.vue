<script setup lang="ts">
import { computed } from 'vue';
import type { Quantity } from '../../src-shared/results.ts';
import type { Comparison } from '../../src-shared/table.ts';
import { QUANTITY_NAMES } from '../app/format.ts';
import CheckField from '../controls/CheckField.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf, plainChoices } from '../controls/choices.ts';
import type { TableView } from './use-comparison.ts';

const { references } = defineProps<{ references: Comparison['references'] }>();
const view = defineModel<TableView>({ required: true });

const SHOWN = choicesOf({ both: 'Values and rErrors', values: 'Values', errors: 'rErrors' });
const LAYOUTS = choicesOf({ columns: 'Columns', rows: 'Rows' });
const DIGITS = plainChoices([3, 4, 5, 6, 7, 8, 10, 12, 15]);
const QUANTITIES = [{ value: undefined, label: 'All' }, ...choicesOf<Quantity>(QUANTITY_NAMES)];

const referenceChoices = computed(() => [
  { value: undefined, label: 'Automatic' },
  ...references.map((value) => ({
    value,
    label: value.experiment === undefined ? value.label : `#${value.experiment} ${value.label}`,
  })),
]);

function set(change: Partial<TableView>): void {
  view.value = { ...view.value, ...change };
}
</script>

<template>
  <div class="row wrap toolbar">
    <ChoiceField
      :model-value="view.reference"
      label="Reference"
      help="What rErrors are measured against. Automatic takes the exact price, or else quadrature."
      :choices="referenceChoices"
      inline
      @update:model-value="(reference) => set({ reference })"
    />
    <ChoiceField
      :model-value="view.show"
      label="Show"
      :choices="SHOWN"
      inline
      @update:model-value="(show) => set({ show })"
    />
    <ChoiceField
      :model-value="view.quantities?.[0]"
      label="Of"
      :choices="QUANTITIES"
      inline
      @update:model-value="(one) => set({ quantities: one && [one] })"
    />
    <ChoiceField
      :model-value="view.digits"
      label="Digits"
      :choices="DIGITS"
      inline
      @update:model-value="(digits) => set({ digits })"
    />
    <ChoiceField
      :model-value="view.methodsAs"
      label="Methods as"
      :choices="LAYOUTS"
      inline
      @update:model-value="(methodsAs) => set({ methodsAs })"
    />
    <CheckField
      :model-value="view.stderr"
      label="Standard errors"
      @update:model-value="(stderr) => set({ stderr })"
    />
    <CheckField
      :model-value="view.timings"
      label="Timings"
      @update:model-value="(timings) => set({ timings })"
    />
  </div>
</template>

<style scoped>
.toolbar {
  gap: 6px 12px;
}
</style>
