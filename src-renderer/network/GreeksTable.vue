<script setup lang="ts">
import { computed } from 'vue';
import { formatValue, formatWithError } from '../../src-shared/finance/digits.ts';
import {
  entryAt,
  inDeskUnits,
  MEASURES,
  FLAT_QUANTITIES,
} from '../../src-shared/finance/measures.ts';
import type { Quote } from '../../src-shared/finance/network.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import { assetListsOf } from '../../src-shared/finance/measures.ts';
import { entryName } from './probe.ts';

const { market, quote, deskUnits } = defineProps<{
  market: Market;
  quote: Quote;
  deskUnits: boolean;
}>();

/** Past this, the pairs alone would be hundreds of rows, so they wait to be asked for. */
const MOST_ASSETS_WITH_PAIRS = 6;
const DIGITS = 5;

const rows = computed(() => {
  const { spots, corrected } = quote;
  const [own, best, stderr] = [quote, corrected, corrected?.stderr].map((greeks) =>
    greeks && deskUnits ? inDeskUnits(greeks, spots) : greeks,
  );
  const showsPairs = spots.length <= MOST_ASSETS_WITH_PAIRS || quote.vega !== undefined;
  return FLAT_QUANTITIES.filter((quantity) => quantity !== 'price' && quote[quantity] !== undefined)
    .filter((quantity) => showsPairs || MEASURES[quantity].shape !== 'pair')
    .flatMap((quantity) =>
      assetListsOf(quantity, spots.length).map((assets) => {
        const [value, estimate, error] = [own, best, stderr].map((greeks) =>
          entryAt(greeks, { quantity, assets }),
        );
        return {
          name: `${MEASURES[quantity].symbol} ${entryName(market, assets)}`,
          unit: deskUnits ? MEASURES[quantity].desk.unit : undefined,
          own: value == null ? '–' : formatValue(value, null, DIGITS),
          corrected: estimate == null ? '–' : formatWithError(estimate, error, DIGITS),
        };
      }),
    );
});
</script>

<template>
  <div class="scroll">
    <table class="data" aria-label="Greeks">
      <thead v-if="quote.corrected">
        <tr>
          <th />
          <th scope="col" class="number">Network</th>
          <th scope="col" class="number">Corrected</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, i) in rows" :key="i">
          <th scope="row">
            {{ row.name }} <span v-if="row.unit" class="muted">{{ row.unit }}</span>
          </th>
          <td class="number">{{ row.own }}</td>
          <td v-if="quote.corrected" class="number">{{ row.corrected }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroll {
  max-height: 420px;
}
table.data :is(th, td) {
  padding: 2px 4px;
  font-size: 12px;
}
</style>
