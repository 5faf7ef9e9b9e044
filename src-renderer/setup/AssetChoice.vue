<script setup lang="ts">
import { computed } from 'vue';
import { assetName } from '../app/format.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { useSetup } from './setup-store.ts';

/** One asset, counted from 1, or blank for all together. */
const asset = defineModel<string>({ required: true });

const setup = useSetup();
const choices = computed(() => {
  const names = setup.draft.assets.map(({ name }) => name);
  const each = names.map((_, i) => ({ value: String(i + 1), label: assetName(names, i) }));
  return [{ value: '', label: 'All together' }, ...each];
});
</script>

<template>
  <ChoiceField v-model="asset" label="Of asset" :choices />
</template>
