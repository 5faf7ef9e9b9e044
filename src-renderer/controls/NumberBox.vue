<script setup lang="ts">
import { readBox, type BoxKind } from './box-reading.ts';

/** The app's one text box. When it is left, it rewrites a number of its `kind` as it was read. */
const { kind } = defineProps<{
  kind?: BoxKind;
  /** For a list: it takes as many lines as its text needs. */
  grows?: boolean;
}>();
const text = defineModel<string>({ required: true });

/** For a browser that cannot size a box by its content. */
const CHARACTERS_A_LINE = 70;

function settle(): void {
  const shown = kind && readBox(kind, text.value)?.shown;
  if (shown && shown !== text.value) text.value = shown;
}

/** A column from a spreadsheet becomes a list, which takes less room. */
function joinLines(): void {
  if (/[\t\n]\s*\S/.test(text.value))
    text.value = text.value
      .trim()
      .split(/\s*[\t\n]\s*/)
      .join('; ');
  else settle();
}
</script>

<template>
  <textarea
    v-if="grows"
    v-model="text"
    class="grows"
    :rows="Math.ceil(text.length / CHARACTERS_A_LINE) || 1"
    spellcheck="false"
    @keydown.enter.exact.prevent
    @blur="joinLines"
  />
  <input v-else v-model="text" autocomplete="off" spellcheck="false" @blur="settle" />
</template>
