<script setup lang="ts">
import { inject, ref, watch, watchEffect } from 'vue';
import { roundStep } from '../../src-shared/finance/value-at-risk.ts';
import type { BoxKind } from '../controls/box-reading.ts';
import NumberField from '../controls/NumberField.vue';
import { REFUSED_BOXES } from './refused-boxes.ts';

/** A slider with a text box, which also takes values beyond the slider's ends. */
const { min, max } = defineProps<{
  label: string;
  kind: BoxKind;
  min: number;
  max: number;
  from?: string;
}>();
const value = defineModel<number>({ required: true });

const typed = ref(value.value);
watch(value, (moved) => (typed.value = moved));

function set(number = NaN): void {
  typed.value = number;
  if (!Number.isNaN(number)) value.value = number;
}

const refused = inject(REFUSED_BOXES);
const self = Symbol();
watchEffect((onCleanup) => {
  if (Number.isNaN(typed.value)) refused?.add(self);
  onCleanup(() => refused?.delete(self));
});

function slide(event: Event): void {
  const step = roundStep((max - min) / 1000);
  const steps = Math.round((event.target as HTMLInputElement).valueAsNumber / step);
  set(Number((steps * step).toPrecision(12)));
}
</script>

<template>
  <NumberField
    :model-value="typed"
    :label
    :kind
    :from
    required
    class="slider"
    @update:model-value="set"
  >
    <input
      type="range"
      :aria-label="`${label} slider`"
      :min
      :max
      step="any"
      :value
      @input="slide"
    />
  </NumberField>
</template>

<style scoped>
.field.slider {
  display: grid;
  grid-template-columns: 84px minmax(0, 1fr) 80px;
  align-items: center;
  gap: 0 6px;
}
.field.slider > :deep(.label) {
  display: contents;
  font-size: inherit;
}
.slider :deep(label) {
  overflow: hidden;
  text-overflow: ellipsis;
}
.slider :deep(.control) {
  height: 24px;
  font-variant-numeric: tabular-nums;
  text-align: right;
}
.slider :deep(p) {
  grid-column: 1 / -1;
}
</style>
