<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { assetName } from '../../src-shared/finance/words.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import { baseScenario } from '../../src-shared/finance/scenario-check.ts';
import { moved, whyFixed } from '../../src-shared/finance/scenario-moves.ts';
import { describeMeasuredError } from '../../src-shared/finance/scenario-ranges.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import PanelCard from '../controls/PanelCard.vue';
import { contractDates, dateChoices, lastTime, spotRange, type Network } from './network.ts';
import { assetListsOf } from '../../src-shared/finance/measures.ts';
import { entryName } from './probe.ts';
import SliderField from './SliderField.vue';

/** A slider for everything that the network can follow. */
const { network } = defineProps<{ network: Network }>();
const scenario = defineModel<FullScenario>({ required: true });
const emit = defineEmits<{ reset: [] }>();

const { problem, fixed, ranges, error } = network;
const { market } = problem;
const base = baseScenario(problem);
const set = (change: Partial<FullScenario>): FullScenario =>
  (scenario.value = { ...scenario.value, ...change });

const dates = [
  { value: -1, label: 'Between dates', disabled: true },
  ...dateChoices(problem, [0, ...contractDates(problem).slice(0, -1)]),
];
const date = computed(() => dates.find(({ value }) => value === scenario.value.time)?.value ?? -1);

const volReach = Math.min(1.2 * (ranges?.vol || 0.25), 0.95);
const strikeReach =
  0.5 * Math.abs(base.strike) || 0.25 * (problem.option.fixings ? 1 : Math.max(...base.spots));

const pairs = assetListsOf('correlationRisk', base.spots.length);
const pairChoices = [[], ...pairs].map((value) => ({
  value,
  label: entryName(market, value) || 'All, by their mean',
}));
const pair = ref<number[]>([]);
const correlation = computed({
  get() {
    const own = pair.value.length > 0 ? [pair.value] : pairs;
    return own.reduce((sum, [i, k]) => sum + scenario.value.correlation[i][k], 0) / own.length;
  },
  set(level) {
    const from = scenario.value;
    const isChosen = (i: number, k: number): boolean =>
      i !== k && pair.value.includes(i) && pair.value.includes(k);
    scenario.value =
      pair.value.length > 0
        ? {
            ...from,
            correlation: from.correlation.map((row, i) =>
              row.map((rho, k) => (isChosen(i, k) ? level : rho)),
            ),
          }
        : moved(from, { parameter: 'correlation' }, level - correlation.value);
  },
});
</script>

<template>
  <PanelCard
    title="Market"
    help="Time takes years from today, a tenor or a date. A box takes values beyond its slider's ends."
  >
    <template #actions>
      <NButton size="tiny" quaternary @click="emit('reset')">Reset</NButton>
    </template>
    <div class="sliders scroll">
      <SliderField
        v-for="(spot, i) in scenario.spots"
        :key="i"
        :model-value="spot"
        :label="assetName(market, i)"
        kind="number"
        :min="spotRange(network, i)[0]"
        :max="spotRange(network, i)[1]"
        @update:model-value="(level) => set({ spots: scenario.spots.with(i, level) })"
      />
    </div>
    <div class="sliders">
      <SliderField
        :model-value="scenario.time"
        label="Time, years"
        kind="time"
        :from="market.date"
        :min="0"
        :max="lastTime(problem)"
        @update:model-value="(time) => set({ time })"
      />
      <ChoiceField
        v-if="dates.length > 2"
        :model-value="date"
        label="Go to date"
        :choices="dates"
        inline
        @update:model-value="(time) => set({ time })"
      />
      <slot />
    </div>
    <div v-if="!fixed.vol" class="sliders scroll">
      <SliderField
        v-for="(vol, i) in scenario.vols"
        :key="i"
        :model-value="vol"
        :label="`Vol ${assetName(market, i)}`"
        :min="base.vols[i] * (1 - volReach)"
        :max="base.vols[i] * (1 + volReach)"
        kind="vol"
        @update:model-value="(level) => set({ vols: scenario.vols.with(i, level) })"
      />
    </div>
    <div class="sliders">
      <template v-if="!whyFixed(network, 'correlation')">
        <ChoiceField
          v-if="pairs.length > 1"
          v-model="pair"
          label="Pair"
          :choices="pairChoices"
          inline
        />
        <SliderField
          v-model="correlation"
          label="Correlation"
          kind="fraction"
          :min="-0.99"
          :max="0.99"
        />
      </template>
      <SliderField
        v-if="!fixed.rate"
        :model-value="scenario.rate"
        label="Rate"
        :min="base.rate - 0.05"
        :max="base.rate + 0.05"
        kind="rate"
        @update:model-value="(rate) => set({ rate })"
      />
      <SliderField
        v-if="!fixed.strike"
        :model-value="scenario.strike"
        label="Strike"
        :min="base.strike - strikeReach"
        :max="base.strike + strikeReach"
        :kind="problem.option.fixings ? 'level' : 'number'"
        @update:model-value="(strike) => set({ strike })"
      />
    </div>
    <details v-if="!fixed.dividend">
      <summary class="muted small">Yields</summary>
      <div class="sliders scroll">
        <SliderField
          v-for="(dividend, i) in scenario.dividends"
          :key="i"
          :model-value="dividend"
          :label="`Yield ${assetName(market, i)}`"
          :min="base.dividends[i] - 0.05"
          :max="base.dividends[i] + 0.05"
          kind="rate"
          @update:model-value="(level) => set({ dividends: scenario.dividends.with(i, level) })"
        />
      </div>
    </details>
    <p v-if="ranges" class="muted small">
      Trained on spots within ±{{ formatPercent(ranges.spot) }}, vols within ±{{
        formatPercent(ranges.vol)
      }}
      of themselves, and correlations within ±{{ formatAmount(ranges.correlation) }}.
      {{ error && describeMeasuredError(error) }}
    </p>
  </PanelCard>
</template>

<style scoped>
.sliders {
  display: grid;
  gap: 4px;
}
.sliders.scroll {
  max-height: 170px;
}
.sliders:empty {
  display: none;
}
.sliders > :deep(.field > .label) {
  width: 84px;
  font-size: inherit;
}
summary {
  cursor: pointer;
}
</style>
