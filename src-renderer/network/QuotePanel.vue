<script setup lang="ts">
import { NTag } from 'naive-ui';
import { computed, ref } from 'vue';
import { formatValue, formatWithError } from '../../src-shared/finance/digits.ts';
import { eventKinds } from '../../src-shared/finance/products.ts';
import { intervalOf } from '../../src-shared/finance/results.ts';
import CheckField from '../controls/CheckField.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import PanelCard from '../controls/PanelCard.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { api } from '../host/api.ts';
import GreeksTable from './GreeksTable.vue';
import { contractDates, type Network, type Position } from './network.ts';
import { useLiveAnswer } from './use-live-answer.ts';
import { useSlowAnswer } from './use-slow-answer.ts';

/** The price, then the slot, then the Greeks and warnings, whose changing height so moves no slider. */
const { network, position, isRefused } = defineProps<{
  network: Network;
  position: Position;
  /** A box holds text that is no number, so `position` is not what the user sees. */
  isRefused: boolean;
}>();
const deskUnits = defineModel<boolean>('deskUnits', { required: true });

const kinds = eventKinds(network.problem.option);
const hasExercise = kinds.includes('exercise') || kinds.includes('American exercise');
/** A contract with dates gets its risk from the same paths as its error bar. */
const isRiskSampled = kinds.length > 0;

const errorBar = ref(false);
const allRisk = ref(false);
const measures = computed(() => (allRisk.value ? ('all' as const) : undefined));

const { answer: own, error } = useLiveAnswer(
  () => ({ ...network.ref, ...position, measures: isRiskSampled ? undefined : measures.value }),
  (request) => api.quoteScenario(request),
);
const sampled = useSlowAnswer(
  () =>
    errorBar.value || (allRisk.value && isRiskSampled)
      ? { ...network.ref, ...position, measures: measures.value, errorBar: true }
      : undefined,
  (request) => api.quoteScenario(request),
);
const quote = computed(() =>
  error.value || isRefused ? undefined : (sampled.answer.value ?? own.value),
);

const decision = computed(() => {
  if (!hasExercise || !quote.value) return undefined;
  const { exercise, time } = quote.value;
  if (exercise) return 'Exercise now';
  const isOnDate = contractDates(network.problem).some(
    (date) => Math.abs(date - time) <= 0.5 / 365,
  );
  return isOnDate || kinds.includes('American exercise') ? 'Hold' : 'Not an exercise date';
});

const check = computed(() => {
  if (sampled.waiting.value) return 'Sampling paths…';
  if (!quote.value) return 'Pricing…';
  const { corrected } = quote.value;
  return corrected
    ? `Corrected ${formatWithError(corrected.price, corrected.stderr.price)}`
    : "The network's own value, with no error bar.";
});

const interval = computed(() => {
  const bounds = quote.value?.bounds;
  if (!bounds) return '';
  const { from, to } = intervalOf(bounds);
  if (from === null) return '';
  const end = (value: number): string => formatValue(value, bounds.lowerStderr);
  return `95% interval: ${to === null ? `at least ${end(from)}` : `${end(from)} to ${end(to)}`}`;
});
</script>

<template>
  <PanelCard title="Quote" class="quote">
    <template #actions>
      <CheckField
        v-model="errorBar"
        :label="hasExercise ? 'Bounds' : 'Error bars'"
        help="Samples paths in this market, for an unbiased correction and its standard error. It takes a moment."
      />
    </template>
    <div class="row">
      <output aria-label="Price" class="price" :class="{ warning: quote?.outside }">{{
        quote ? formatValue(quote.price, null, 6) : '–'
      }}</output>
      <NTag v-if="decision" size="small" :type="quote?.exercise ? 'success' : 'default'">{{
        decision
      }}</NTag>
      <NTag v-if="quote?.outside" size="small" type="warning">Extrapolated</NTag>
      <NTag v-else-if="quote?.warnings.length" size="small" type="warning">See warning</NTag>
    </div>
    <div class="small" :class="{ bounded: hasExercise && errorBar }" role="status">
      <p v-if="error || isRefused" class="danger">No quote: see below.</p>
      <p v-else class="muted">{{ check }}</p>
      <p class="muted">{{ interval }}</p>
    </div>
  </PanelCard>
  <slot />
  <ErrorNote :error="error ?? sampled.error.value" />
  <WarningNotes :warnings="quote?.warnings ?? []" />
  <PanelCard
    title="Greeks"
    help="Plain derivatives, with Θ for a year. Desk units are cash for a move of 1%, a point or a day, and apply to the charts too."
  >
    <template #actions>
      <CheckField
        v-model="allRisk"
        label="All risk"
        help="Adds vega, rho, dividend rho and correlation risk."
      />
      <CheckField v-model="deskUnits" label="Desk units" />
    </template>
    <GreeksTable v-if="quote" :market="network.problem.market" :quote :desk-units />
  </PanelCard>
</template>

<style scoped>
.quote {
  position: sticky;
  top: 0;
  z-index: 1;
  gap: 2px;
}
.bounded {
  min-height: 2lh;
}
.price {
  font-size: 24px;
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}
</style>
