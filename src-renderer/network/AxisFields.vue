<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import {
  AXIS_PARAMETERS,
  whyFixed,
  type AxisParameter,
} from '../../src-shared/finance/scenario-moves.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import { parseNumber } from '../../src-shared/input/numbers.ts';
import { assetChoices } from '../controls/asset-choices.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { AXES, usualReach, type LadderAxis } from './axes.ts';
import type { Network } from './network.ts';

/** What moves along an axis, and for whom. With `from`, also how far. */
const { network } = defineProps<{ label: string; network: Network; from?: FullScenario }>();
const axis = defineModel<LadderAxis>({ required: true });

const { market } = network.problem;
const parameters = AXIS_PARAMETERS.map((value) => {
  const disabled = whyFixed(network, value) !== undefined;
  return { value, label: AXES[value].name + (disabled ? ' (fixed)' : ''), disabled };
});
const look = computed(() => AXES[axis.value.parameter]);

const typed = ref('');
const isValid = computed(() => typed.value === '' || axis.value.reach !== undefined);

function choose(parameter: AxisParameter): void {
  typed.value = '';
  axis.value = { parameter, asset: axis.value.asset };
}

function setReach(): void {
  const size = parseNumber(typed.value.replace(/%\s*$/, '')) ?? 0;
  axis.value = { ...axis.value, reach: size > 0 ? size / look.value.scale : undefined };
}
</script>

<template>
  <div class="row">
    <ChoiceField
      :model-value="axis.parameter"
      :label
      :choices="parameters"
      inline
      @update:model-value="choose"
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
    <label v-if="from" class="row muted small reach">
      {{ axis.parameter === 'time' ? '+' : '±' }}
      <input
        v-model="typed"
        class="control number"
        :aria-label="`${label}: largest move`"
        :aria-invalid="!isValid"
        :title="isValid ? undefined : 'Type a number above 0.'"
        :placeholder="formatAmount(usualReach(network, axis.parameter, from) * look.scale, 4)"
        @input="setReach"
      />
      {{ look.unit }}
    </label>
  </div>
</template>

<style scoped>
.assets {
  width: auto;
  max-width: 120px;
}
.reach {
  gap: 4px;
}
.reach input {
  width: 52px;
  color: var(--text);
}
</style>
