<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { resolveCase } from '../../src-shared/cases.ts';
import { payoff } from '../../src-shared/payoff.ts';
import { payoffFormula } from '../app/contracts.ts';
import { assetName } from '../app/format.ts';
import { chartOption, curve, evenSteps, markedAt, type Point } from '../charts/chart-option.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { assetChoices } from '../controls/asset-choices.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { useSetup } from './setup-store.ts';

const POINTS = 200;

const setup = useSetup();
const asset = ref(0);
const problem = computed(
  () => setup.experiment && resolveCase(setup.experiment, setup.experiment.cases?.[0]),
);
watch(
  () => setup.draft.assets.length,
  () => (asset.value = 0),
);

const option = computed(() => {
  if (!problem.value) return undefined;
  const { market, option: contract } = problem.value;
  const moved = Math.min(asset.value, market.spots.length - 1);
  const today = market.spots[moved];
  const largest = 3 * today;
  const points = evenSteps(largest / POINTS, largest, POINTS).map((spot): Point => [
    spot,
    payoff(contract, market.spots.with(moved, spot)),
  ]);
  const formula = payoffFormula(contract, market.spots.length, market.names);
  return chartOption(
    { name: `${assetName(market.names, moved)} at maturity` },
    { name: 'Payoff' },
    [{ ...curve(formula, points), ...markedAt(today) }],
  );
});
</script>

<template>
  <ChartPanel
    title="Payoff"
    help="The first case at maturity, as one asset moves and the others stay at their spots. The dashed line is today's spot."
    :option
    :height="176"
    empty="The payoff is drawn once the set-up is valid."
  >
    <template #actions>
      <ChoiceField
        v-if="problem && problem.market.spots.length > 1"
        v-model="asset"
        label="Moving"
        :choices="assetChoices(problem.market)"
        inline
      />
    </template>
  </ChartPanel>
</template>
