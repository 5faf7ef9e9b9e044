<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import type { CaseSweep } from '../../src-shared/experiment/experiment.ts';
import { hasParameter, PARAMETER_BOXES } from './draft/parameters.ts';
import { toggleSolve } from './draft/solve-draft.ts';
import { useSetup } from './setup-store.ts';

const { name } = defineProps<{ name: CaseSweep }>();

const setup = useSetup();
const label = computed(() => `Solve for the ${PARAMETER_BOXES[name].label.toLowerCase()}`);
</script>

<template>
  <button
    v-if="hasParameter(setup.draft, name)"
    class="glyph"
    tabindex="-1"
    :aria-label="label"
    :title="label"
    :aria-pressed="setup.draft.solve?.name === name"
    @click="setup.change((draft) => toggleSolve(draft, name), 'Solve')"
  >
    <Crosshair :size="12" />
  </button>
</template>

<style scoped>
button {
  margin-left: auto;
}
</style>
