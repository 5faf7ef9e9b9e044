<script setup lang="ts">
import { computed } from 'vue';
import MenuButton from '../controls/MenuButton.vue';
import type { Extra } from './draft/draft.ts';
import { EXTRA_NAMES, isOffered, isShown, toggleExtra } from './draft/extras.ts';
import { useSetup } from './setup-store.ts';

const { extras } = defineProps<{ label: string; extras: Extra[] }>();

const setup = useSetup();
const items = computed(() =>
  extras
    .filter((key) => isOffered(setup.draft, key))
    .map((key) => ({
      key,
      label: isShown(setup.draft, key)
        ? `Remove ${EXTRA_NAMES[key].toLowerCase()}`
        : EXTRA_NAMES[key],
    })),
);
</script>

<template>
  <MenuButton
    :label
    small
    :items
    @pick="(key) => setup.change((draft) => toggleExtra(draft, key))"
  />
</template>
