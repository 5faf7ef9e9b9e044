<script setup lang="ts">
import { computed } from 'vue';
import type { Market } from '../../src-shared/finance/market.ts';
import { assetChoices } from '../controls/asset-choices.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import NumberField from '../controls/NumberField.vue';
import { LADDER_MOVES, type AxisChoice, type LadderMove } from './ladder-axes.ts';

/** What moves along an axis, for whom, and how far. */
const { market, optional } = defineProps<{ label: string; market: Market; optional?: boolean }>();
const axis = defineModel<AxisChoice>({ required: true });

const moves = computed(() => [
  ...(optional ? [{ value: undefined, label: 'Nothing' }] : []),
  ...Object.entries(LADDER_MOVES)
    .filter(([move]) => move !== 'correlation' || market.spots.length > 1)
    .map(([value, { name }]) => ({ value: value as LadderMove, label: name })),
]);
const look = computed(() => axis.value.move && LADDER_MOVES[axis.value.move]);
</script>

<template>
  <div class="row" role="group" :aria-label="`${label} axis`">
    <ChoiceField
      :model-value="axis.move"
      :label
      :choices="moves"
      inline
      @update:model-value="(move) => (axis = { move, reach: move && LADDER_MOVES[move].reach })"
    />
    <ChoiceField
      v-if="look?.byAsset && market.spots.length > 1"
      :model-value="axis.asset"
      label="of"
      :choices="[{ value: undefined, label: 'All assets' }, ...assetChoices(market)]"
      inline
      @update:model-value="(asset) => (axis = { ...axis, asset })"
    />
    <NumberField
      v-if="look"
      :key="axis.move"
      :model-value="axis.reach"
      :label="axis.move === 'time' ? 'in days, up to' : 'up to ±'"
      :kind="look.kind"
      :help="
        axis.move === 'spot' || axis.move === 'time' ? undefined : 'It is added: 1% is one point.'
      "
      :check="(reach) => reach <= 0 && 'must be above 0'"
      required
      inline
      @update:model-value="(reach) => (axis = { ...axis, reach })"
    />
  </div>
</template>
