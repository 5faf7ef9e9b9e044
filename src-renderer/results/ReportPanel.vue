<script setup lang="ts">
import { computed } from 'vue';
import type { CaseReport } from '../../src-shared/api/table.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { plainChoices } from '../controls/choices.ts';
import FactList from './FactList.vue';
import { useWithoutSkew } from './use-without-skew.ts';

/** What was priced, and the best price. */
const { report, isRunning, isLone } = defineProps<{
  report: CaseReport;
  cases: string[];
  /** What the cases are called. */
  noun: string;
  isRunning: boolean;
  isLone: boolean;
}>();
const shownCase = defineModel<string>('case', { required: true });

const answer = computed(() => report.solved ?? report.price);
const heading = computed(
  () =>
    (report.solved?.name ?? (isLone ? 'Price' : 'Best price')) +
    (isRunning && !isLone ? ' so far' : ''),
);
const withoutSkew = useWithoutSkew(() => report.problem);
const facts = computed(() => [
  ...(report.solved && report.price ? [{ name: 'At the price', text: report.price.value }] : []),
  ...(report.price ? withoutSkew.value : []),
  ...report.facts,
]);
</script>

<template>
  <section aria-label="Report">
    <div class="stack terms">
      <ChoiceField
        v-if="cases.length > 1"
        v-model="shownCase"
        :label="`${noun}, one of ${cases.length}`"
        :choices="plainChoices(cases)"
        inline
      />
      <p class="lines contract">{{ report.case.terms }}</p>
      <p class="lines muted">{{ report.case.market }}</p>
    </div>
    <div class="answer">
      <h2 class="eyebrow">{{ heading }}</h2>
      <template v-if="answer && report.price">
        <p class="price">
          {{ answer.value }} <span class="muted">{{ answer.error }}</span>
        </p>
        <p class="muted small lines">{{ report.price.source }}</p>
      </template>
      <p v-else class="muted">No method has given a price{{ isRunning ? ' yet' : '' }}.</p>
    </div>
    <FactList v-if="facts.length > 0" :facts class="facts" />
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 290px;
  gap: 0 24px;
  padding: 12px 14px;
  border: 1px solid var(--line);
  border-radius: 7px;
  background: var(--surface);
}
.terms {
  align-items: start;
  gap: 5px;
}
.contract {
  font-size: 14px;
}
.answer {
  grid-area: 1 / 2 / span 2;
  padding-left: 20px;
  border-left: 1px solid var(--line);
}
.price {
  font-size: 26px;
  font-weight: 600;
  line-height: 1.3;
  font-variant-numeric: tabular-nums;
}
.price span {
  font-size: 15px;
  font-weight: 400;
  white-space: nowrap;
}
.facts {
  margin-top: 10px;
}
</style>
