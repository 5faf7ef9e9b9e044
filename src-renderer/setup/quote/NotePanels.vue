<script setup lang="ts">
import { computed } from 'vue';
import { timeName } from '../../../src-shared/finance/words.ts';
import { formatPercent } from '../../../src-shared/finance/digits.ts';
import { modelKindOf, type Market } from '../../../src-shared/finance/market.ts';
import type { Note } from '../../../src-shared/finance/problem.ts';
import type { NoteOutlook } from '../../../src-shared/finance/results.ts';
import PanelCard from '../../controls/PanelCard.vue';
import NoteChart from '../../results/NoteChart.vue';

const { market, note, outlook, isRough } = defineProps<{
  market: Market;
  note: Note;
  outlook: NoteOutlook | undefined;
  isRough: boolean;
  isStale: boolean;
}>();

const chance = (probability: number): string => `${(100 * probability).toFixed(isRough ? 0 : 1)}%`;
const level = (fraction: number | null): string => (fraction ? formatPercent(fraction, 6) : '–');

/** The last answer may be for another schedule. */
const chances = computed(() =>
  outlook?.callProbability.length === note.autocall.length ? outlook : undefined,
);
const answers = computed(() => {
  if (!outlook) return undefined;
  const { lossProbability, expectedLife, parCoupon } = outlook;
  return {
    'Chance of a loss': chance(lossProbability),
    'Expected life': `${expectedLife.toFixed(isRough ? 1 : 2)} years`,
    'Coupon for par':
      parCoupon === null ? '–' : `${(100 * parCoupon).toFixed(isRough ? 2 : 4)}% a period`,
  };
});
function callOn(k: number): string {
  const automatic = level(note.autocall[k]);
  if (!note.issuerCall?.[k]) return automatic;
  return note.autocall[k] === null ? 'issuer' : `${automatic} or issuer`;
}

const schedule = computed(() =>
  note.observations.times.map((time, k, { length }) => ({
    date: timeName(market, time),
    cells: [
      callOn(k),
      level(note.couponBarrier),
      level(note.knockInObserved !== 'maturity' || k === length - 1 ? note.knockIn : null),
      ...(note.paymentTimes ? [timeName(market, note.paymentTimes[k])] : []),
    ],
  })),
);
</script>

<template>
  <PanelCard
    v-if="answers"
    title="For the holder, risk-neutral"
    help="These follow from the pricing model, and are no forecast."
  >
    <dl class="figures" :class="{ stale: isStale }">
      <div v-for="(text, name) in answers" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ text }}</dd>
      </div>
    </dl>
    <p v-if="note.knockIn > 0 && modelKindOf(market) !== 'local-vol'" class="muted small">
      A knock-in is sensitive to skew, which these vols lack. Open an asset's vol to give it a
      surface.
    </p>
  </PanelCard>
  <NoteChart :problem="{ market, option: note }" :outlook="chances" />
  <PanelCard title="Schedule">
    <table class="data" aria-label="Schedule">
      <thead>
        <tr>
          <th scope="col">Observation</th>
          <th scope="col" class="number">{{ note.issuerCall ? 'Call' : 'Autocall' }}</th>
          <th scope="col" class="number">Coupon barrier</th>
          <th scope="col" class="number">Knock-in</th>
          <th v-if="note.paymentTimes" scope="col" class="number">Paid</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ date, cells }, k) in schedule" :key="k">
          <th scope="row">{{ date }}</th>
          <td v-for="(text, c) in cells" :key="c" class="number">{{ text }}</td>
        </tr>
      </tbody>
    </table>
  </PanelCard>
</template>

<style scoped>
table.data :is(th, td) {
  padding: 3px 6px;
  font-variant-numeric: tabular-nums;
  vertical-align: bottom;
}
</style>
