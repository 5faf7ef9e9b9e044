<script setup lang="ts">
import { NButton, NTag } from 'naive-ui';
import { computed } from 'vue';
import type { Effort } from '../../../src-shared/api/ticket.ts';
import { roughly } from '../../../src-shared/api/wording.ts';
import { priceError } from '../../../src-shared/finance/best-price.ts';
import { formatValue, shownError } from '../../../src-shared/finance/digits.ts';
import { premiumOf } from '../../../src-shared/finance/premium.ts';
import { intervalOf } from '../../../src-shared/finance/results.ts';
import { inFormWords } from '../draft/issue-words.ts';
import { METHODS } from '../method-catalogue.ts';
import type { Quoted } from './use-live-price.ts';

const { quoted } = defineProps<{ quoted: Quoted; effort: Effort | undefined }>();
const emit = defineEmits<{ refine: []; stop: [] }>();

const ERROR_KINDS = {
  interval: 'to the far end of the 95% interval',
  stderr: 'one standard error',
  accuracy: "the method's own estimate",
};

const error = computed(() => priceError(quoted.valuation));
const errorText = computed(() => shownError(quoted.valuation.price, error.value?.size));
const premium = computed(() => premiumOf(quoted.problem, quoted.valuation));
const shown = (value: number): string => formatValue(value, error.value?.size);

/** Where the price comes from, and what its error means. */
const source = computed(() => {
  if (quoted.problem.option.standing?.ended) return 'It has ended: only payments still due count.';
  const { name: method } = METHODS[quoted.method];
  const name = quoted.withoutSkew ? `${method} under local vol` : method;
  if (error.value) {
    const meaning = errorText.value ? ERROR_KINDS[error.value.kind] : 'below the last digit shown';
    return `${name}. The error is ${meaning}.`;
  }
  return quoted.method === 'exact' ? 'Closed form, exact to rounding.' : `${name}.`;
});

/** Without their advice on settings, which the live price does not take. */
const warnings = computed(() =>
  quoted.valuation.warnings?.map((text) => inFormWords(text.replace(/ Raise [^.]*\./, ''))),
);

const withoutSkew = computed(() => {
  const { problem, withoutSkew: flat } = quoted;
  if (!flat) return undefined;
  const size = priceError(flat)?.size;
  const share = premiumOf(problem, flat);
  const gap = quoted.valuation.price - flat.price;
  const gapError = Math.hypot(size ?? 0, error.value?.size ?? 0);
  const effect =
    Math.abs(gap) <= 3 * gapError
      ? 'The skew changes it by less than the errors.'
      : `The skew ${gap > 0 ? 'adds' : 'takes off'} ${formatValue(Math.abs(gap), gapError, 4)}.`;
  return `Flat at-the-money vols give ${formatValue(flat.price, size)}${share ? `, or ${share.text}` : ''}. ${effect}`;
});

const earlyExercise = computed(() => {
  const { bounds, earlyExercisePremium: added } = quoted.valuation;
  const { from, to } = bounds ? intervalOf(bounds) : { from: null, to: null };
  return [
    from !== null && to !== null && `The 95% interval is ${shown(from)} to ${shown(to)}.`,
    from !== null && to === null && 'It is a lower bound: the price may be higher.',
    added !== undefined && `Early exercise adds ${shown(added)}.`,
  ]
    .filter(Boolean)
    .join(' ');
});
</script>

<template>
  <div>
    <div class="row wrap headline">
      <output aria-label="Price" class="price">{{ shown(quoted.valuation.price) }}</output>
      <span v-if="errorText" class="muted number">± {{ errorText }}</span>
      <span v-if="premium" class="grow premium number">{{ premium.text }} of {{ premium.of }}</span>
    </div>
    <p class="muted small">{{ source }} {{ earlyExercise }}</p>
    <p v-if="withoutSkew" class="small">{{ withoutSkew }}</p>
  </div>
  <div v-if="quoted.rough" class="row small rough">
    <NTag type="warning" size="small" :bordered="false" round>Rough</NTag>
    <span v-if="effort" class="muted grow">
      Refining{{ effort === 'full' ? `, for ${roughly(quoted.rough.seconds)}` : '' }}…
    </span>
    <span v-else class="muted grow">A closer price takes {{ roughly(quoted.rough.seconds) }}.</span>
    <NButton v-if="effort === 'full'" size="tiny" secondary @click="emit('stop')">Stop</NButton>
    <NButton v-else-if="!effort" size="tiny" secondary @click="emit('refine')">Refine</NButton>
  </div>
  <p v-for="warning in warnings" :key="warning" class="warning small">{{ warning }}</p>
</template>

<style scoped>
.headline {
  align-items: baseline;
  row-gap: 0;
}
.price {
  font-size: 28px;
  font-weight: 600;
  font-variant-numeric: tabular-nums;
  letter-spacing: -0.01em;
  line-height: 1.2;
}
.premium {
  flex-basis: auto;
  font-size: 14px;
  font-weight: 500;
}
.rough {
  height: 22px;
}
</style>
