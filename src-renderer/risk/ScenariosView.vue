<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { withRemarks } from '../../src-shared/api/risk-export.ts';
import type { FileContent } from '../../src-shared/api/api.ts';
import { scenariosTable, sharesTable, varTable } from '../../src-shared/api/risk-tables.ts';
import { DEFAULT_LEVELS } from '../../src-shared/api/risk.ts';
import { MOST_EXPORTED_ROWS } from '../../src-shared/api/table-schema.ts';
import type { Order } from '../../src-shared/input/dates.ts';
import type { DecimalMark } from '../../src-shared/input/numbers.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import ActionButton from '../controls/ActionButton.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf } from '../controls/choices.ts';
import NumberField from '../controls/NumberField.vue';
import TextField from '../controls/TextField.vue';
import { api, bridge } from '../host/api.ts';
import AnalysisFrame from './AnalysisFrame.vue';
import { histogramChart } from './charts.ts';
import LevelField from './LevelField.vue';
import TablePanel from './TablePanel.vue';
import { useAnalysis, type RiskScope } from './use-analysis.ts';

const { scope } = defineProps<{ scope: RiskScope }>();

const SHOWN_SCENARIOS = 12;
const GUESS = { value: undefined, label: 'Guess' };
const MARKS = [GUESS, ...choicesOf({ '.': 'Point', ',': 'Comma' })];
const ORDERS = [GUESS, ...choicesOf({ dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' })];
const HINT = `Open a CSV or Excel file. In a file of scenarios, each row holds changes under headings such as "return 1" and "vol shift", or levels under "spot 1" and "rate". In a price history, each day's returns are a scenario.`;

const source = shallowRef<{ file: FileContent; isHistory: boolean; opening: number }>();
const level = ref<number | undefined>(DEFAULT_LEVELS.var);
const horizon = ref<number | undefined>(1);
const decimal = ref<DecimalMark>();
const dateOrder = ref<Order>();
const [sheet, columns] = [ref(''), ref('')];
const isWorkbook = computed(() => /\.xlsx$/i.test(source.value?.file.name ?? ''));

// A count stands for the file in the question, which is compared as text.
const analysis = useAnalysis(
  () => {
    const { request, smile } = scope;
    if (!request || !source.value || !level.value || (source.value.isHistory && !horizon.value))
      return undefined;
    const reading = {
      decimal: decimal.value,
      dateOrder: dateOrder.value,
      sheet: sheet.value.trim() || undefined,
    };
    const listed = columns.value.split(',').flatMap((name) => name.trim() || []);
    const { opening } = source.value;
    return {
      request: { ...request, smile, level: level.value },
      opening,
      horizon: horizon.value,
      listed,
      ...reading,
    };
  },
  ({ request, horizon, listed, decimal, dateOrder, sheet }) => {
    const { file, isHistory } = source.value!;
    if (!isHistory)
      return api.valueAtRisk({ ...request, scenarios: { file, options: { decimal, sheet } } });
    const options = {
      decimal,
      dateOrder,
      sheet: sheet?.split(','),
      columns: listed.length > 0 ? listed : undefined,
    };
    return api.valueAtRisk({ ...request, history: { files: [file], horizon, options } });
  },
);
const about = computed(() =>
  withRemarks(
    scope.about,
    `From ${source.value?.file.name}.`,
    ...(analysis.report.value?.warnings ?? []),
  ),
);

async function open(isHistory: boolean): Promise<void> {
  const file = await bridge.openFile(['csv', 'tsv', 'txt', 'xlsx']);
  if (!file) return;
  source.value = { file, isHistory, opening: (source.value?.opening ?? 0) + 1 };
  decimal.value = dateOrder.value = undefined;
  sheet.value = columns.value = '';
  void analysis.run();
}
</script>

<template>
  <AnalysisFrame :analysis :hint="source ? 'Press Calculate.' : HINT">
    <template #fields>
      <div class="row sources">
        <ActionButton :icon="FolderOpen" :action="() => open(false)">Open scenarios</ActionButton>
        <ActionButton :icon="FolderOpen" :action="() => open(true)"
          >Open price history</ActionButton
        >
        <span class="muted clipped">{{ source?.file.name }}</span>
      </div>
      <LevelField v-model="level" />
      <template v-if="source?.isHistory">
        <NumberField
          v-model="horizon"
          label="Horizon"
          kind="number"
          help="How many of the history's rows a return spans."
          :check="(rows) => !(Number.isInteger(rows) && rows > 0) && 'must be whole, from 1'"
          required
          inline
        />
        <TextField
          v-model="columns"
          label="Columns"
          help="The history's column for each asset, with commas between. When empty, they go by name."
          inline
        />
        <ChoiceField
          v-if="!isWorkbook"
          v-model="dateOrder"
          label="Date order"
          :choices="ORDERS"
          inline
        />
      </template>
      <TextField
        v-if="isWorkbook"
        v-model="sheet"
        label="Sheet"
        help="A name or a number."
        inline
      />
      <ChoiceField
        v-else-if="source"
        v-model="decimal"
        label="Decimal mark"
        :choices="MARKS"
        inline
      />
    </template>
    <template #default="{ report }">
      <div class="halves">
        <TablePanel
          :table="varTable(report)"
          :about
          help="The tail is the worst share of the scenarios: 1% at a level of 99%. The VaR is the least loss in it, and the expected shortfall its mean loss."
        />
        <ChartPanel title="P&L histogram" :option="histogramChart(report)" :height="190" empty="" />
      </div>
      <div :class="{ halves: report.trades.length > 1 }">
        <TablePanel v-if="report.trades.length > 1" :table="sharesTable(report)" :about />
        <TablePanel
          :table="scenariosTable(report, SHOWN_SCENARIOS)"
          :whole="() => scenariosTable(report, MOST_EXPORTED_ROWS)"
          :about
          help="An export holds every scenario. Of a file with over 10,000, it holds the worst so many, and says so."
        />
      </div>
    </template>
  </AnalysisFrame>
</template>

<style scoped>
.sources {
  flex-basis: 100%;
}
</style>
