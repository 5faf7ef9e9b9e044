<script setup lang="ts">
import { NPagination } from 'naive-ui';
import { computed } from 'vue';
import { counted } from '../../../src-shared/api/wording.ts';
import { assetName } from '../../../src-shared/finance/words.ts';
import { formatAmount, formatPercent } from '../../../src-shared/finance/digits.ts';
import type { Life, Problem } from '../../../src-shared/finance/problem.ts';
import PanelCard from '../../controls/PanelCard.vue';
import { usePages } from '../../controls/use-pages.ts';

const { life, problem } = defineProps<{ life: Life; problem: Problem }>();

const ROWS_A_PAGE = 16;
const STATUSES = { alive: 'Alive', called: 'Called', matured: 'Matured' };

const { page, pageCount, shown } = usePages(() => life.dates, ROWS_A_PAGE);
const state = computed(() => {
  const paid = life.payments.reduce((sum, { amount }) => sum + amount, 0);
  return [
    STATUSES[life.status],
    life.knockedIn && 'knocked in',
    life.missedCoupons > 0 && counted(life.missedCoupons, 'missed coupon'),
    paid !== 0 && `payments of ${formatAmount(paid)}`,
  ]
    .filter(Boolean)
    .join(', ');
});

function performance(level: number, asset: number): string | undefined {
  const fixing = problem.option.fixings?.[asset];
  return fixing ? `${formatPercent(level / fixing)} of its fixing` : undefined;
}
</script>

<template>
  <PanelCard
    title="Life so far"
    help="What the history decided on each date. The price counts only the payments that fall after the valuation date."
  >
    <template #actions>{{ state }}</template>
    <div v-if="shown.length > 0" class="scroll">
      <table class="data small" aria-label="Life so far">
        <thead>
          <tr>
            <th scope="col">Date</th>
            <th scope="col">Event</th>
            <th scope="col" class="number">Pays</th>
            <th v-for="(_, i) in problem.market.spots" :key="i" scope="col" class="number">
              {{ assetName(problem.market, i) }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ date, levels, event, amount, paid }, k) in shown" :key="k">
            <th scope="row">{{ date }}</th>
            <td>{{ event }}</td>
            <td class="number">
              {{ amount ? formatAmount(amount, 7) : '' }}
              <div v-if="paid && paid !== date" class="muted">{{ paid }}</div>
            </td>
            <td v-for="(level, i) in levels" :key="i" class="number" :title="performance(level, i)">
              {{ formatAmount(level, 6) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <NPagination v-if="pageCount > 1" v-model:page="page" :page-count size="small" />
  </PanelCard>
</template>

<style scoped>
table.data :is(th, td) {
  padding: 3px 6px;
  font-variant-numeric: tabular-nums;
}
tbody th {
  white-space: nowrap;
}
</style>
