<script setup lang="ts">
import { computed } from 'vue';
import { MEASURES, FLAT_QUANTITIES } from '../../src-shared/finance/measures.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import type { Network } from './network.ts';
import { assetListsOf } from '../../src-shared/finance/measures.ts';
import { entryName, type Probe } from './probe.ts';

const { network } = defineProps<{ network: Network }>();
const probe = defineModel<Omit<Probe, 'deskUnits'>>({ required: true });

const { market } = network.problem;
const entries = (measure: Probe['measure']): number[][] =>
  measure === 'pnl' ? [[]] : assetListsOf(measure, market.spots.length);

const [price, ...greeks] = FLAT_QUANTITIES.filter((value) => entries(value).length > 0).map(
  (value) => ({
    value: value as Probe['measure'],
    label: MEASURES[value].name,
    disabled: !network.measures.includes(value),
  }),
);
const measures = [price, { value: 'pnl' as const, label: 'P&L' }, ...greeks];

const owners = computed(() => {
  const own = entries(probe.value.measure).filter((assets) => assets.length > 0);
  if (own.length === 0 || market.spots.length === 1) return [];
  return [...own, []].map((value) => ({ value, label: entryName(market, value) || 'Sum of all' }));
});
</script>

<template>
  <ChoiceField
    :model-value="probe.measure"
    label="Show"
    :choices="measures"
    inline
    @update:model-value="(measure) => (probe = { measure, assets: entries(measure)[0] })"
  />
  <ChoiceField
    v-if="owners.length > 0"
    :model-value="probe.assets"
    label="Of"
    :choices="owners"
    inline
    @update:model-value="(assets) => (probe = { ...probe, assets })"
  />
</template>
