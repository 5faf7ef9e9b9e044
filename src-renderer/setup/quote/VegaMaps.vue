<script setup lang="ts">
import { computed, ref } from 'vue';
import { assetName } from '../../../src-shared/finance/describe.ts';
import { assetChoices } from '../../controls/asset-choices.ts';
import ChoiceField from '../../controls/ChoiceField.vue';
import VegaMap from '../../quotes/VegaMap.vue';
import type { Quoted } from './use-live-price.ts';

const { quoted } = defineProps<{ quoted: Quoted }>();

const market = computed(() => quoted.problem.market);
const choices = computed(() =>
  assetChoices(market.value).filter(({ value }) => typeof market.value.vols[value] === 'object'),
);
const picked = ref(0);
const asset = computed({
  get: () => (choices.value.find(({ value }) => value === picked.value) ?? choices.value[0]).value,
  set: (index) => (picked.value = index),
});
</script>

<template>
  <VegaMap
    v-if="choices.length > 0 && quoted.valuation.vegaMap"
    :vols="market.vols[asset]"
    :vega="quoted.valuation.vegaMap[asset]"
    :name="assetName(market, asset)"
  >
    <ChoiceField v-if="choices.length > 1" v-model="asset" label="Asset" :choices inline />
  </VegaMap>
</template>
