<script setup lang="ts">
import { computed } from 'vue';
import {
  AXIS_PARAMETERS,
  whyFixed,
  type MoveAxis,
} from '../../src-shared/finance/scenario-moves.ts';
import { parseNumber } from '../../src-shared/input/numbers.ts';
import { assetChoices } from '../controls/asset-choices.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { AXES } from './axes.ts';
import type { Network } from './network.ts';

/** What moves along an axis, and for whom. */
const { network } = defineProps<{ label: string; network: Network }>();
const axis = defineModel<MoveAxis>({ required: true });

const { market } = network.problem;
const parameters = AXIS_PARAMETERS.map((value) => {
  const disabled = whyFixed(network, value) !== undefined;
  return { value, label: AXES[value].name + (disabled ? ' (fixed)' : ''), disabled };
});
const look = computed(() => AXES[axis.value.parameter]);
</script>

<template>
  <div class="row">
    <ChoiceField
      :model-value="axis.parameter"
      :label
      :choices="parameters"
      inline
      @update:model-value="(parameter) => (axis = { ...axis, parameter })"
    />
    <select
      v-if="look.byAsset && market.spots.length > 1"
      class="control assets"
      :aria-label="`${label}: assets`"
      :value="axis.asset ?? ''"
      @change="
        ({ target }) =>
          (axis = { ...axis, asset: parseNumber((target as HTMLSelectElement).value) })
      "
    >
      <option value="">All assets</option>
      <option v-for="{ value, label: name } in assetChoices(market)" :key="value" :value>
        {{ name }}
      </option>
    </select>
  </div>
</template>

<style scoped>
.assets {
  width: auto;
  max-width: 120px;
}
</style>
