<script setup lang="ts">
import { ref } from 'vue';
import { withRemarks } from '../../src-shared/api/risk-export.ts';
import { exposureTable } from '../../src-shared/api/risk-tables.ts';
import { DEFAULT_LEVELS } from '../../src-shared/api/risk.ts';
import { parseNumber } from '../../src-shared/input/numbers.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import TextField from '../controls/TextField.vue';
import { api } from '../host/api.ts';
import AnalysisFrame from './AnalysisFrame.vue';
import { exposureChart } from './charts.ts';
import LevelField from './LevelField.vue';
import TablePanel from './TablePanel.vue';
import { useAnalysis, type RiskScope } from './use-analysis.ts';

const { scope } = defineProps<{ scope: RiskScope }>();

const HINT =
  'Exposure is what the trades together may be worth at later times. Calls, knock-ins and exercise on the way are followed.';

const level = ref<number | undefined>(DEFAULT_LEVELS.exposure);
const typedTimes = ref('');

const analysis = useAnalysis(
  () => {
    const typed = typedTimes.value.split(/[,;]/).flatMap((text) => text.trim() || []);
    const times = typed.length > 0 ? typed.map((text) => parseNumber(text) ?? text) : undefined;
    return scope.request && level.value
      ? { ...scope.request, level: level.value, times }
      : undefined;
  },
  (request) => api.exposure(request),
);
</script>

<template>
  <AnalysisFrame :analysis :hint="HINT">
    <template #fields>
      <LevelField v-model="level" />
      <TextField
        v-model="typedTimes"
        label="Times"
        placeholder="The trades' own dates"
        help="Years, tenors or dates, with commas between: 0.5, 1Y, 2029-01-04."
        inline
        class="long"
      />
    </template>
    <template #default="{ report }">
      <div class="halves">
        <ChartPanel
          title="Exposure profile"
          :option="exposureChart(report)"
          :height="380"
          empty=""
        />
        <TablePanel
          :table="exposureTable(report)"
          :about="withRemarks(scope.about, ...report.warnings)"
        />
      </div>
    </template>
  </AnalysisFrame>
</template>
