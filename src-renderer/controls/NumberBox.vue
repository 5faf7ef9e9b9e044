<script setup lang="ts">
import { readBox, type BoxKind } from './box-reading.ts';

/** The app's one text box. When it is left, it rewrites a number of its `kind` as it was read. */
const { kind } = defineProps<{ kind?: BoxKind }>();
const text = defineModel<string>({ required: true });

function settle(): void {
  const shown = kind && readBox(kind, text.value)?.shown;
  if (shown && shown !== text.value) text.value = shown;
}
</script>

<template>
  <input v-model="text" autocomplete="off" spellcheck="false" @blur="settle" />
</template>
