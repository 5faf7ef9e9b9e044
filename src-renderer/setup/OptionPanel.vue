<script setup lang="ts">
import { computed } from 'vue';
import { CONTRACT_NAMES } from '../app/contracts.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf } from '../controls/choices.ts';
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import type { Draft } from './draft/draft.ts';
import { weighEqually } from './draft/edit-market.ts';
import { takesField } from './draft/to-experiment.ts';
import { useSetup } from './setup-store.ts';

const RIGHTS = choicesOf({ call: 'Call', put: 'Put' });

const setup = useSetup();
const types = computed(() => [
  ...choicesOf(CONTRACT_NAMES),
  ...(setup.draft.cases.length > 0 ? choicesOf({ '': 'Set by each case' }) : []),
]);

/** Gives the new contract a starting point for what it needs and the old one had not. */
function changeType(type: Draft['type']): void {
  const { draft } = setup;
  draft.type = type;
  if (type === 'exchange' || type === '') return;
  if (takesField(draft, 'weights') && draft.assets.every(({ weight }) => !weight))
    weighEqually(draft);
  draft.strike ||= draft.assets[0].spot;
}
</script>

<template>
  <PanelCard title="Option">
    <div class="fields">
      <ChoiceField
        :model-value="setup.draft.type"
        label="Contract"
        help="All are European. A basket with a negative weight is a spread, and with one asset a plain call or put."
        :choices="types"
        :error="setup.errorAt('option.type')"
        @update:model-value="changeType"
      />
      <TextField
        v-model="setup.draft.maturity"
        label="Maturity, years"
        help="The time to expiry. Three months is 0.25."
        :error="setup.errorAt('option.maturity')"
      />
      <ChoiceField
        v-if="takesField(setup.draft, 'right')"
        v-model="setup.draft.right"
        label="Right"
        help="A call pays the excess over the strike, and a put the shortfall."
        :choices="RIGHTS"
      />
      <TextField
        v-if="takesField(setup.draft, 'strike')"
        v-model="setup.draft.strike"
        label="Strike"
        help="In the units of the spots. It may be zero or negative."
        :error="setup.errorAt('option.strike')"
      />
    </div>
  </PanelCard>
</template>
