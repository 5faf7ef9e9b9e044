<script setup lang="ts">
import { computed } from 'vue';
import type { SweepParameter } from '../../src-shared/experiment/experiment.ts';
import { sweepsByAsset } from '../../src-shared/experiment/swept-problem.ts';
import { assetName } from '../app/format.ts';
import { SWEEPS } from '../app/sweeps.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import type { Choice } from '../controls/choices.ts';
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import type { Draft } from './draft/draft.ts';
import { canSweep, sweepFor } from './draft/sweep-draft.ts';
import { useSetup } from './setup-store.ts';

type Parameter = Draft['sweep']['parameter'];

const setup = useSetup();
const parameters = computed((): Choice<Parameter>[] => [
  { value: '', label: 'Nothing' },
  ...(Object.keys(SWEEPS) as SweepParameter[])
    .filter((value) => canSweep(setup.draft, value))
    .map((value) => ({ value, label: SWEEPS[value].name })),
]);
/** A sweep of what the form no longer has is no sweep. */
const parameter = computed({
  get(): Parameter {
    const typed = setup.draft.sweep.parameter;
    return typed && canSweep(setup.draft, typed) ? typed : '';
  },
  set: (chosen) => (setup.draft.sweep = sweepFor(setup.draft, chosen)),
});
const assets = computed(() => {
  const names = setup.draft.assets.map(({ name }) => name);
  const each = names.map((_, i) => ({ value: String(i + 1), label: assetName(names, i) }));
  return [{ value: '', label: 'All together' }, ...each];
});
</script>

<template>
  <PanelCard
    title="Sweep"
    help="Repeats the run for each value of one parameter, giving one table and one chart."
  >
    <div class="fields four">
      <ChoiceField
        v-model="parameter"
        label="Sweep over"
        :choices="parameters"
        :error="setup.errorAt('sweep.parameter')"
      />
      <TextField
        v-if="parameter"
        v-model="setup.draft.sweep.values"
        label="Values"
        help="A list such as 1, 2, 5, or a range such as 40 to 80 by 10."
        :error="setup.errorWithin('sweep.values')"
        class="wide"
      />
      <ChoiceField
        v-if="sweepsByAsset(parameter)"
        v-model="setup.draft.sweep.asset"
        label="Of asset"
        :choices="assets"
        :error="setup.errorAt('sweep.asset')"
      />
    </div>
  </PanelCard>
</template>
