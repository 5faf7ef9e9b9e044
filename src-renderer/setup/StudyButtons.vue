<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { LIMITS } from '../../src-shared/input/limits.ts';
import ActionButton from '../controls/ActionButton.vue';
import { isShown } from './draft/extras.ts';
import { sweepChoices, sweepFor, sweepsInForce } from './draft/sweep-draft.ts';
import { useSetup } from './setup-store.ts';

const USUAL_REPEATS = '5';

const setup = useSetup();

function addSweep(): void {
  const { draft } = setup;
  const swept = draft.sweeps.map(({ name }) => name);
  const { value } = sweepChoices(draft).find((choice) => !swept.includes(choice.value))!;
  draft.sweeps.push(sweepFor(draft, value));
}

function repeat(): void {
  setup.draft.extras.push('repeats');
  setup.draft.repeats = USUAL_REPEATS;
}
</script>

<template>
  <div class="row">
    <ActionButton
      v-if="sweepsInForce(setup.draft).length < LIMITS.sweeps"
      size="tiny"
      quaternary
      :icon="Plus"
      :action="addSweep"
    >
      Add sweep
    </ActionButton>
    <ActionButton size="tiny" quaternary :icon="Plus" :action="() => setup.draft.cases.push({})">
      Add case
    </ActionButton>
    <ActionButton
      v-if="!isShown(setup.draft, 'repeats')"
      size="tiny"
      quaternary
      :icon="Plus"
      :action="repeat"
    >
      Repeat over seeds
    </ActionButton>
  </div>
</template>
