<script setup lang="ts">
import { watchDebounced } from '@vueuse/core';
import { computed, shallowRef } from 'vue';
import { withRemarks } from '../../src-shared/api/risk-export.ts';
import { ladderTable } from '../../src-shared/api/risk-tables.ts';
import { api } from '../host/api.ts';
import AnalysisFrame from './AnalysisFrame.vue';
import { ladderChart } from './charts.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { axisOf, LADDER_MOVES, type AxisChoice } from './ladder-axes.ts';
import LadderAxisFields from './LadderAxisFields.vue';
import LadderGrid from './LadderGrid.vue';
import TablePanel from './TablePanel.vue';
import { useAnalysis, type RiskScope } from './use-analysis.ts';

const { scope } = defineProps<{ scope: RiskScope }>();

const STEPS = [9, 5];

const across = shallowRef<AxisChoice>({ move: 'spot', reach: LADDER_MOVES.spot.reach });
const down = shallowRef<AxisChoice>({ move: 'vol', reach: LADDER_MOVES.vol.reach });

const analysis = useAnalysis(
  () => {
    const { request, smile, market } = scope;
    const axes = [across.value, down.value].flatMap((axis, a) =>
      axis.move ? axisOf(market, axis.move, axis, STEPS[a]) : [],
    );
    const isRefused = axes.some(({ moves }) => moves.some(Number.isNaN));
    return request && !isRefused ? { ...request, smile, axes } : undefined;
  },
  (request) => api.ladder(request),
);
watchDebounced(
  () => scope.isQuick && [across.value, down.value, scope],
  (asked) => void (asked && analysis.run()),
  { immediate: true, debounce: 200 },
);
const table = computed(() => analysis.report.value && ladderTable(analysis.report.value));
</script>

<template>
  <AnalysisFrame
    :analysis
    hint="A ladder is the P&L over a grid of moves, each revalued in full. Choose the moves, and press Calculate."
  >
    <template #fields>
      <LadderAxisFields v-model="across" label="Across" :market="scope.market" />
      <LadderAxisFields v-model="down" label="Down" :market="scope.market" optional />
    </template>
    <template #default="{ report }">
      <TablePanel v-if="table" :table :about="withRemarks(scope.about, ...report.warnings)">
        <LadderGrid :table />
        <p class="muted small">{{ table.notes.join(' ') }}</p>
      </TablePanel>
      <ChartPanel title="Profile" :option="ladderChart(report)" empty="" />
    </template>
  </AnalysisFrame>
</template>
