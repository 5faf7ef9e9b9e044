<script setup lang="ts">
import { X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, onMounted, useTemplateRef } from 'vue';
import { CASE_SWEEPS } from '../../../src-shared/experiment/experiment.ts';
import { writtenValue } from '../../../src-shared/experiment/solve.ts';
import { sweepsByAsset } from '../../../src-shared/experiment/swept-problem.ts';
import { formatValue, shownError } from '../../../src-shared/finance/digits.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isPercentKind } from '../../controls/box-reading.ts';
import ChoiceField from '../../controls/ChoiceField.vue';
import IconButton from '../../controls/IconButton.vue';
import PanelCard from '../../controls/PanelCard.vue';
import TextField from '../../controls/TextField.vue';
import AssetChoice from '../AssetChoice.vue';
import { hasParameter, PARAMETER_BOXES } from '../draft/parameters.ts';
import { canTakeAnswer, solvedKind, takeAnswer, toggleSolve } from '../draft/solve-draft.ts';
import { useSetup } from '../setup-store.ts';
import type { Quoted } from './use-live-price.ts';

const { written, quoted } = defineProps<{ written?: Problem; quoted?: Quoted }>();

const setup = useSetup();
const solve = computed(() => setup.draft.solve!);
const choices = computed(() =>
  CASE_SWEEPS.filter((name) => hasParameter(setup.draft, name)).map((value) => ({
    value,
    label: PARAMETER_BOXES[value].label,
  })),
);

const answer = computed(() => {
  const solved = quoted?.valuation.solved;
  if (!solved) return undefined;
  const [scale, unit] = isPercentKind(solvedKind(setup.draft, solve.value.name))
    ? [100, '%']
    : [1, ''];
  const [value, error] = [scale * solved.value, scale * solved.stderr];
  const errorText = shownError(value, error);
  return { text: formatValue(value, error) + unit, error: errorText && `± ${errorText}${unit}` };
});

function take(): void {
  const { value, stderr } = quoted!.valuation.solved!;
  const before = writtenValue(written!, setup.contract!.solve!);
  setup.change((draft) => takeAnswer(draft, value, stderr, before), 'Solve');
}

const fields = useTemplateRef('fields');
onMounted(() => fields.value?.querySelector('input')?.select());
</script>

<template>
  <PanelCard
    title="Solve"
    help="Finds the value that gives the target price. The price and risk below, and those of a run, are at that value."
  >
    <template #actions>
      <IconButton
        :icon="X"
        label="Stop solving"
        @click="setup.change((draft) => toggleSolve(draft, solve.name), 'Solve')"
      />
    </template>
    <div ref="fields" class="fields">
      <ChoiceField
        v-model="solve.name"
        label="Solve for"
        :choices
        :error="setup.errorAt('solve.for')"
      />
      <AssetChoice
        v-if="sweepsByAsset(solve.name) && setup.draft.assets.length > 1"
        v-model="solve.asset"
      />
      <TextField
        v-model="solve.price"
        label="Target price"
        help="An amount. With fixings, also a percentage of the notional, such as 98.5%."
        :error="setup.errorAt('solve.price')"
      />
    </div>
    <div v-if="solve.price" class="row answer">
      <template v-if="answer">
        <output aria-label="Solved value">{{ answer.text }}</output>
        <span class="muted grow">{{ answer.error }}{{ quoted?.rough ? ', rough' : '' }}</span>
        <NButton
          v-if="canTakeAnswer(setup.draft)"
          size="small"
          secondary
          type="primary"
          @click="take"
        >
          Use this value
        </NButton>
      </template>
    </div>
  </PanelCard>
</template>

<style scoped>
.answer {
  height: 28px;
  font-variant-numeric: tabular-nums;
}
output {
  font-size: 20px;
  font-weight: 600;
}
</style>
