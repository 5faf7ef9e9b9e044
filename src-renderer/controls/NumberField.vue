<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { boxText, readBox, type BoxKind } from './box-reading.ts';
import TextField from './TextField.vue';

/** A box whose model is a number: undefined while it is blank, and NaN while it shows a refusal. */
const { kind, from, check, required } = defineProps<{
  label: string;
  kind: BoxKind;
  /** The date from which a time counts. */
  from?: string;
  /** What else is wrong with a value, such as "must not be 0". */
  check?: (value: number) => string | false | undefined;
  /** Refuses a blank. */
  required?: boolean;
}>();
const value = defineModel<number | undefined>({ required: true });

const textOf = (number: number | undefined): string =>
  number === undefined ? '' : boxText(kind, Number(number.toPrecision(7)));
const text = ref(textOf(value.value));

const fault = computed(() => {
  const reading = readBox(kind, text.value, from);
  if (!reading) return required ? 'is required' : undefined;
  return reading.fault ?? (check?.(reading.value) || undefined);
});
const typed = computed(() => (fault.value ? NaN : readBox(kind, text.value, from)?.value));

function edit(edited: string): void {
  text.value = edited;
  value.value = typed.value;
}

watch(value, (set) => {
  // Arithmetic on the way back from the owner must not rewrite what is being typed.
  const isTyped =
    Object.is(set, typed.value) || Math.abs(Number(set) - Number(typed.value)) < 1e-12;
  if (!isTyped) text.value = textOf(set);
});
</script>

<template>
  <TextField :model-value="text" :label :kind :error="fault" @update:model-value="edit"
    ><slot
  /></TextField>
</template>
