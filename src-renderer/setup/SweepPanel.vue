<script setup lang="ts">
import { computed } from 'vue';
import { assetName } from '../app/format.ts';
import { SWEEPS } from '../app/sweeps.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import type { Choice } from '../controls/choices.ts';
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import type { Draft } from './draft/draft.ts';
import { sweepsOneAsset } from './draft/to-experiment.ts';
import { useSetup } from './setup-store.ts';

type Parameter = Draft['sweep']['parameter'];

const PARAMETERS: Choice<Parameter>[] = [
  { value: '', label: 'Nothing' },
  ...Object.entries(SWEEPS).map(([value, { name }]) => ({
    value: value as Parameter,
    label: name,
  })),
];

const setup = useSetup();
const assets = computed(() => {
  const names = setup.draft.assets.map(({ name }) => name);
  const each = names.map((_, i) => ({ value: String(i + 1), label: assetName(names, i) }));
  return [{ value: '', label: 'All together' }, ...each];
});

function changeParameter(parameter: Parameter): void {
  setup.draft.sweep = { parameter, values: parameter ? SWEEPS[parameter].example : '', asset: '1' };
}
</script>

<template>
  <PanelCard
    title="Sweep"
    help="Repeats the experiment for each value of one parameter, giving one table and one chart."
  >
    <div class="fields">
      <ChoiceField
        :model-value="setup.draft.sweep.parameter"
        label="Sweep over"
        :choices="PARAMETERS"
        :error="setup.errorAt('sweep.parameter')"
        @update:model-value="changeParameter"
      />
      <TextField
        v-if="setup.draft.sweep.parameter"
        v-model="setup.draft.sweep.values"
        label="Values"
        help="A list such as 1, 2, 5, or a range such as 40 to 80 by 10."
        :error="setup.errorWithin('sweep.values')"
        class="values"
      />
      <ChoiceField
        v-if="sweepsOneAsset(setup.draft)"
        v-model="setup.draft.sweep.asset"
        label="Of asset"
        :choices="assets"
        :error="setup.errorAt('sweep.asset')"
      />
    </div>
  </PanelCard>
</template>

<style scoped>
.values {
  grid-column: span 2;
}
</style>
