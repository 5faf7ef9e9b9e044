<script setup lang="ts">
import { computed, ref } from 'vue';
import type { CaseReport } from '../../src-shared/api/table.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import VegaMap from '../quotes/VegaMap.vue';

/** The vega map of one asset at a time. */
const { report } = defineProps<{ report: Pick<CaseReport, 'problem' | 'vegaMap'> }>();

const choices = computed(() =>
  (report.vegaMap ?? []).flatMap((vega, value) =>
    Array.isArray(vega) ? { value, label: assetName(report.problem.market, value) } : [],
  ),
);
const picked = ref<number>();
const shown = computed(
  () => choices.value.find(({ value }) => value === picked.value) ?? choices.value.at(0),
);
</script>

<template>
  <VegaMap
    v-if="shown && report.vegaMap"
    :vols="report.problem.market.vols[shown.value]"
    :vega="report.vegaMap[shown.value]"
    :name="shown.label"
  >
    <ChoiceField
      v-if="choices.length > 1"
      :model-value="shown.value"
      label="Asset"
      :choices
      inline
      @update:model-value="picked = $event"
    />
  </VegaMap>
</template>
