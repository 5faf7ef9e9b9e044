<script setup lang="ts">
import { MEASURES, FLAT_QUANTITIES } from '../../src-shared/finance/measures.ts';
import { AXIS_PARAMETERS, whyFixed } from '../../src-shared/finance/scenario-moves.ts';
import { AXES } from './axes.ts';
import type { Network } from './network.ts';

/** Why some choices of axis and measure are disabled. */
const { network } = defineProps<{ network: Network }>();

const reasons = AXIS_PARAMETERS.flatMap((parameter) => {
  const why = whyFixed(network, parameter);
  return why ? `${AXES[parameter].name} is fixed: ${why}.` : [];
});
const sampled = FLAT_QUANTITIES.filter((quantity) => !network.measures.includes(quantity));
</script>

<template>
  <ul class="muted small" aria-label="What this network cannot move">
    <li v-for="reason in reasons" :key="reason">{{ reason }}</li>
    <li v-if="sampled.length > 0">
      This network gives these for one quote at a time, under All risk:
      {{ sampled.map((quantity) => MEASURES[quantity].name.toLowerCase()).join(', ') }}.
    </li>
  </ul>
</template>
