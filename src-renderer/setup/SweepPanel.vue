<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { sweepsByAsset } from '../../src-shared/experiment/swept-problem.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import IconButton from '../controls/IconButton.vue';
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import AssetChoice from './AssetChoice.vue';
import type { SweepDraft } from './draft/draft.ts';
import { sweepChoices, sweepFor, sweepsInForce } from './draft/sweep-draft.ts';
import { useSetup } from './setup-store.ts';

const setup = useSetup();
const choices = computed(() => sweepChoices(setup.draft));
const rows = computed(() =>
  sweepsInForce(setup.draft).map((sweep, k, { length }) => ({
    sweep,
    field: length > 1 ? `sweep[${k}]` : 'sweep',
  })),
);

const errorOfName = (field: string): string | undefined =>
  ['', '.parameter', '.setting'].map((key) => setup.errorAt(field + key)).find(Boolean);

function remove(sweep: SweepDraft): void {
  setup.draft.sweeps = setup.draft.sweeps.filter((other) => other !== sweep);
}
</script>

<template>
  <PanelCard
    v-if="rows.length > 0"
    title="Sweep"
    help="Repeats the run for each value of a term, a market number or a method's setting. Several sweeps run every combination."
  >
    <div v-for="({ sweep, field }, k) in rows" :key="k" class="sweep">
      <div class="fields four grow">
        <ChoiceField
          :model-value="sweep.name"
          label="Sweep over"
          :choices
          :error="errorOfName(field)"
          @update:model-value="(name) => Object.assign(sweep, sweepFor(setup.draft, name))"
        />
        <TextField
          v-model="sweep.values"
          label="Values"
          help="A list such as 1, 2, 5, or a range such as 40 to 80 by 10. Semicolons part lists of layers: 16, 16; 64, 64."
          :error="setup.errorWithin(`${field}.values`)"
          class="wide"
        />
        <AssetChoice
          v-if="sweepsByAsset(sweep.name)"
          v-model="sweep.asset"
          :error="setup.errorAt(`${field}.asset`)"
        />
      </div>
      <IconButton :icon="X" :label="`Remove sweep ${k + 1}`" @click="remove(sweep)" />
    </div>
  </PanelCard>
</template>

<style scoped>
.sweep {
  display: flex;
  gap: 4px;
}
.sweep > button {
  margin-top: 22px;
}
</style>
