<script setup lang="ts">
import type { Table } from '../../src-shared/api/table.ts';
import PanelCard from '../controls/PanelCard.vue';
import ResultTable from './ResultTable.vue';

/** `isBasic` says that the run asked for no further measures. */
defineProps<{ tables: Table[]; isBasic: boolean }>();
</script>

<template>
  <PanelCard
    title="Risk"
    help="From the same result as the best price, in desk units. Cash delta is Δ times the spot. A point is 0.01 of vol, yield or correlation."
  >
    <template #actions><slot /></template>
    <div class="halves">
      <div v-for="table in tables" :key="table.title"><ResultTable :table /></div>
      <p v-if="isBasic" class="muted small">
        For vega, rho and correlation risk, clone this run and tick them under Methods to compare.
      </p>
    </div>
  </PanelCard>
</template>

<style scoped>
.halves {
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  gap: 20px;
}
</style>
