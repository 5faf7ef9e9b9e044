<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { inWords } from '../../src-shared/api/wording.ts';
import { plainChoices } from '../controls/choices.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import TextField from '../controls/TextField.vue';
import { OFFERED, type OptionName, type TypedOptions } from './quote-options.ts';
import type { Part } from './summary.ts';

/** At first it shows only the options that the reader has `asked` about. */
const { part, asked } = defineProps<{ part: Part; asked: OptionName[] }>();
const options = defineModel<TypedOptions>({ required: true });

const showsAll = ref(false);
// A field stays once it is shown, or it would vanish under the hand that fills it.
const known = ref(new Set<OptionName>());
watch(
  () => asked,
  () => asked.forEach((name) => known.value.add(name)),
  { immediate: true },
);
const shown = computed(() =>
  (Object.keys(OFFERED[part]) as OptionName[]).filter(
    (name) => showsAll.value || known.value.has(name),
  ),
);

const choicesOf = (name: OptionName): { value: string; label: string }[] => [
  { value: '', label: 'Automatic' },
  ...plainChoices(OFFERED[part][name] ?? []),
];
const set = (name: OptionName, text: string): void =>
  void (options.value = { ...options.value, [name]: text });
</script>

<template>
  <div v-if="shown.length > 0" class="fields">
    <template v-for="name in shown" :key="name">
      <ChoiceField
        v-if="OFFERED[part][name]"
        :model-value="options[name] ?? ''"
        :label="inWords(name)"
        :choices="choicesOf(name)"
        @update:model-value="set(name, $event)"
      />
      <TextField
        v-else
        :model-value="options[name] ?? ''"
        :label="inWords(name)"
        placeholder="Automatic"
        @update:model-value="set(name, $event)"
      />
    </template>
  </div>
  <div v-if="!showsAll">
    <NButton text type="primary" size="small" @click="showsAll = true">All reading options</NButton>
  </div>
</template>
