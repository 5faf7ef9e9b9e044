<script setup lang="ts">
import { computed } from 'vue';
import {
  describeLeftOut,
  describeRows,
  withLabels,
  type PriceHistoryMarket,
} from '../../../src-shared/api/price-history.ts';
import MatrixTable from '../../controls/MatrixTable.vue';
import WarningNotes from '../../controls/WarningNotes.vue';

const { market } = defineProps<{ market: PriceHistoryMarket }>();

const shown = (value: number | null): string =>
  value === null ? 'none' : String(Number(value.toPrecision(8)));

const rows = computed(() => [
  { heading: 'Spot', cells: market.spots.map(shown), found: true },
  {
    heading: 'Vol a year',
    cells: market.vols.map((vol) => `${(100 * vol).toFixed(2)}%`),
    found: true,
  },
  ...market.preview.toReversed().map(({ date, prices }) => ({
    heading: date,
    cells: prices.map(shown),
    found: false,
  })),
]);
</script>

<template>
  <p>
    {{ describeRows(market) }}
    <span v-if="market.leftOut.length > 0" class="muted"
      >Not assets: {{ describeLeftOut(market) }}.</span
    >
  </p>
  <WarningNotes :warnings="market.warnings.map(withLabels)" />
  <div class="halves">
    <div class="stack">
      <h3>The estimates, and the last rows as read</h3>
      <div class="scroll">
        <table class="data" aria-label="Prices">
          <thead>
            <tr>
              <th />
              <th v-for="(name, i) in market.names" :key="i" scope="col" class="number">
                {{ name }}
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="row in rows" :key="row.heading" :class="{ found: row.found }">
              <th scope="row">{{ row.heading }}</th>
              <td v-for="(text, i) in row.cells" :key="i" class="number">{{ text }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
    <div class="stack">
      <h3>Correlation of log returns</h3>
      <MatrixTable
        label="Correlation"
        :names="market.names"
        :cells="market.correlation.map((row) => row.map((rho) => rho.toFixed(4)))"
      />
    </div>
  </div>
</template>

<style scoped>
th {
  white-space: nowrap;
}
.found {
  background: var(--accent-wash);
}
</style>
