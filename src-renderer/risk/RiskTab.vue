<script setup lang="ts">
import { NRadioButton, NRadioGroup } from 'naive-ui';
import { computed, ref } from 'vue';
import { aboutRun } from '../../src-shared/api/risk-export.ts';
import { RISK_LIMITS } from '../../src-shared/api/risk.ts';
import { bookMarket } from '../../src-shared/experiment/book.ts';
import { isSampled } from '../../src-shared/experiment/method-settings.ts';
import { isDone, methodUsed } from '../../src-shared/finance/best-price.ts';
import { isSurface } from '../../src-shared/finance/market.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { Smile } from '../../src-shared/finance/scenario-set.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf, plainChoices } from '../controls/choices.ts';
import EmptyState from '../controls/EmptyState.vue';
import NumberField from '../controls/NumberField.vue';
import ExplainView from './ExplainView.vue';
import ExposureView from './ExposureView.vue';
import LadderView from './LadderView.vue';
import ScenariosView from './ScenariosView.vue';
import type { RiskScope } from './use-analysis.ts';

const { record } = defineProps<{ record: ExperimentRecord }>();

const VIEWS = {
  Ladder: LadderView,
  'Scenarios and VaR': ScenariosView,
  'P&L explained': ExplainView,
  Exposure: ExposureView,
};
const SMILES = choicesOf({ 'local-vol': 'Local vol', 'sticky-strike': 'Sticky strike' });
const QUICK_SECONDS = 0.1;

const view = ref<keyof typeof VIEWS>('Ladder');
const { experiment } = record;
const cases = experiment.trades ? [] : [...new Set(record.tasks.map((task) => task.case))];
const ownCase = ref(cases.at(0));
const done = computed(() =>
  record.results.filter((it) => isDone(it) && (ownCase.value ?? it.case) === it.case),
);
const methods = computed(() => [...new Set(done.value.map(({ label }) => label))]);
const picked = ref<string>();
const method = computed({
  get: () => methods.value.find((label) => label === picked.value) ?? methods.value[0],
  set: (label) => (picked.value = label),
});
const isQuick = computed(() => {
  const own = done.value.filter(({ label }) => label === method.value);
  const seconds = own.reduce((sum, result) => sum + (result.seconds ?? 0), 0);
  return seconds < QUICK_SECONDS && !own.some((result) => isSampled(methodUsed(result)));
});
const smile = ref<Smile>('local-vol');
const paths = ref<number>();
const checkPaths = (count: number): string | false =>
  !(Number.isInteger(count) && count >= 256 && count <= RISK_LIMITS.paths) &&
  'must be whole, from 256 to 16m';

const market = computed(() =>
  experiment.trades
    ? bookMarket(experiment)
    : record.tasks.find((task) => task.case === ownCase.value)!.problem.market,
);
const scope = computed((): RiskScope => {
  const request = {
    id: record.id,
    label: method.value,
    paths: paths.value,
    case: cases.length > 1 ? ownCase.value : undefined,
  };
  return {
    record,
    market: market.value,
    request: Number.isNaN(paths.value) ? undefined : request,
    smile: smile.value,
    isQuick: isQuick.value,
    about: aboutRun(record, ownCase.value),
  };
});
</script>

<template>
  <div class="row wrap choices">
    <NRadioGroup v-model:value="view" name="analysis" aria-label="Analysis" class="grow">
      <NRadioButton v-for="(_, name) in VIEWS" :key="name" :value="name" :label="name" />
    </NRadioGroup>
    <ChoiceField
      v-if="cases.length > 1"
      v-model="ownCase"
      label="Case"
      :choices="plainChoices(cases)"
      inline
    />
    <ChoiceField
      v-if="methods.length > 1"
      v-model="method"
      label="Method"
      :choices="plainChoices(methods)"
      inline
    />
    <ChoiceField
      v-if="view !== 'Exposure' && market.vols.some(isSurface)"
      v-model="smile"
      label="Smile"
      help="What stays as a spot moves: the local vol at each level, or the implied vol of each strike."
      :choices="SMILES"
      inline
    />
    <NumberField
      v-if="!isQuick || view === 'Exposure' || paths !== undefined"
      v-model="paths"
      label="Paths"
      kind="amount"
      placeholder="auto"
      help="For each trade that is sampled. Every scenario takes the same paths."
      :check="checkPaths"
      inline
      class="paths"
    />
  </div>
  <EmptyState v-if="methods.length === 0" text="Risk needs a price. None has finished here yet." />
  <div v-show="methods.length > 0">
    <KeepAlive><component :is="VIEWS[view]" :key="view" :scope /></KeepAlive>
  </div>
</template>

<style scoped>
.choices {
  column-gap: 14px;
}
.paths :deep(input) {
  width: 76px;
}
</style>
