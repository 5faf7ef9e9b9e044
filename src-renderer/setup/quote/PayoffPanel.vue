<script setup lang="ts">
import { computed } from 'vue';
import { payoffAt, underlying, withStrike } from '../../../src-shared/finance/payoff.ts';
import { premiumBase } from '../../../src-shared/finance/premium.ts';
import type { Market } from '../../../src-shared/finance/market.ts';
import type { Option } from '../../../src-shared/finance/problem.ts';
import { performances } from '../../../src-shared/finance/unit-problem.ts';
import { payoffFormula } from '../../app/contracts.ts';
import { chartOption, curve, evenSteps, type Point } from '../../charts/chart-option.ts';
import ChartPanel from '../../charts/ChartPanel.vue';
import { namedMarks } from './level-marks.ts';

const { market, option } = defineProps<{ market: Market; option: Option }>();

/** How far the chart runs past the strike and today's level, as a share of the underlying. */
const MARGIN = 0.35;

const chart = computed(() => {
  const { fixings, notional = 1 } = option;
  const { strike } = withStrike(option);
  const today = Number(underlying(option, performances(option, market.spots)).toPrecision(12));
  const margin = (MARGIN * premiumBase({ market, option }).amount) / notional || 1;
  const canBeNegative = 'weights' in option && option.weights.some((weight) => weight < 0);
  const from = Math.max(Math.min(today, strike) - margin, canBeNegative ? -Infinity : 0);
  const levels = [...evenSteps(from, Math.max(today, strike) + margin, 60), Math.max(strike, from)];
  const scale = fixings ? 100 : 1;
  const points = levels
    .sort((a, b) => a - b)
    .map((level): Point => [scale * level, scale * payoffAt(option, level)]);
  const formula = payoffFormula(option, market.spots.length, market.names);
  return chartOption(
    { name: fixings ? 'Performance at maturity, %' : 'Underlying at maturity', tight: true },
    { name: fixings ? '% of the notional' : notional === 1 ? 'Payoff' : 'Payoff a unit' },
    [
      {
        ...curve(formula, points),
        ...namedMarks({ today: scale * today, strike: scale * strike }),
      },
    ],
  );
});
</script>

<template>
  <ChartPanel
    title="Payoff"
    help="What the option pays, against the one level that its assets make: their weighted sum or product, or the best or worst of them."
    :option="chart"
    :height="190"
    empty=""
  />
</template>
