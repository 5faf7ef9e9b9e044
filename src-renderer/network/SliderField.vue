<script setup lang="ts">
import { ref, watch } from 'vue';
import { roundStep } from '../../src-shared/finance/value-at-risk.ts';
import { parseNumber } from '../../src-shared/input/numbers.ts';

/** A slider with a text box, which also takes values beyond the slider's ends. */
const { min, max, percent } = defineProps<{
  label: string;
  min: number;
  max: number;
  /** Shows a fraction as a percentage, and reads what is typed as one. */
  percent?: boolean;
}>();
const value = defineModel<number>({ required: true });

const shown = (number: number): string =>
  percent ? `${Number((100 * number).toPrecision(6))}%` : String(Number(number.toPrecision(7)));

function read(typed: string): number | undefined {
  const number = parseNumber(percent ? typed.replace(/%\s*$/, '') : typed);
  return percent && number !== undefined ? number / 100 : number;
}

const text = ref(shown(value.value));
watch(value, (moved) => {
  if (!(Math.abs(moved - (read(text.value) ?? NaN)) < 1e-12)) text.value = shown(moved);
});

function slide(event: Event): void {
  const step = roundStep((max - min) / 1000);
  const steps = Math.round((event.target as HTMLInputElement).valueAsNumber / step);
  value.value = Number((steps * step).toPrecision(12));
}
</script>

<template>
  <div class="slider">
    <span class="muted clipped" :title="label">{{ label }}</span>
    <input
      type="range"
      :aria-label="`${label} slider`"
      :min
      :max
      step="any"
      :value
      @input="slide"
    />
    <input
      v-model="text"
      class="control number"
      :aria-label="label"
      :aria-invalid="read(text) === undefined"
      @input="value = read(text) ?? value"
    />
  </div>
</template>

<style scoped>
.slider {
  display: grid;
  grid-template-columns: 84px minmax(0, 1fr) 80px;
  align-items: center;
  gap: 6px;
}
.control {
  height: 24px;
}
</style>
