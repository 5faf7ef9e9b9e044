<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { resolveCase } from '../../../src-shared/experiment/cases.ts';
import type { MethodName } from '../../../src-shared/experiment/method-settings.ts';
import {
  MEASURES,
  RISK_MEASURES,
  riskMeasuresOf,
  type RiskMeasure,
} from '../../../src-shared/finance/measures.ts';
import CheckField from '../../controls/CheckField.vue';
import PanelCard from '../../controls/PanelCard.vue';
import TextField from '../../controls/TextField.vue';
import { isShown } from '../draft/extras.ts';
import { METHODS } from '../method-catalogue.ts';
import { useSetup } from '../setup-store.ts';
import MethodPicker from './MethodPicker.vue';
import MethodRow from './MethodRow.vue';

const setup = useSetup();
/** The one method whose settings are open. */
const opened = ref<number>();
watch(
  () => setup.draft.methods.map(({ method }) => method).join(),
  () => (opened.value = undefined),
  { flush: 'sync' },
);

function add(method: MethodName): void {
  const count = setup.draft.methods.push({ method, settings: {}, chosenFor: setup.mark });
  opened.value = METHODS[method].settings?.length ? count - 1 : undefined;
}

function remove(index: number): void {
  setup.draft.methods.splice(index, 1);
  opened.value = undefined;
}

/** Those that the market has, and any that a file lists. */
const offered = computed(() => {
  const market = setup.contract && resolveCase(setup.contract, setup.contract.cases?.[0]).market;
  const known = [riskMeasuresOf('all', market), setup.draft.measures].flat();
  return RISK_MEASURES.filter((measure) => known.includes(measure));
});

function ask(measure: RiskMeasure, isWanted: boolean): void {
  const others = [setup.draft.measures]
    .flat()
    .filter((other): other is RiskMeasure => other !== measure);
  setup.draft.measures = isWanted ? [...others, measure] : others;
}
</script>

<template>
  <PanelCard
    title="Methods to compare"
    help="Run prices every case with each of them, and keeps the results. Add one twice to compare its settings. A blank setting takes the method's default."
  >
    <template #actions>
      <TextField
        v-if="isShown(setup.draft, 'repeats')"
        v-model="setup.draft.repeats"
        label="Repeats"
        help="Each sampled method runs on this many seeds. Tables then give the mean, the deviation and the worst error."
        placeholder="1"
        kind="number"
        inline
        class="seed"
      />
      <TextField
        v-model="setup.draft.seed"
        label="Seed"
        help="The same seed gives the same digits. Change it for an independent run."
        placeholder="1"
        kind="number"
        inline
        class="seed"
      />
    </template>
    <ul>
      <MethodRow
        v-for="(_, index) in setup.draft.methods"
        :key="index"
        :index
        :open="opened === index"
        @toggle="opened = opened === index ? undefined : index"
        @remove="remove(index)"
      />
    </ul>
    <MethodPicker @pick="add" />
    <div class="row wrap small measures" role="group" aria-label="Further risk">
      <CheckField
        label="All risk"
        help="The run gives the risk that the ticket shows. Without it, choose what to add to Δ, Γ and Θ."
        :model-value="setup.draft.measures === 'all'"
        @update:model-value="(on) => (setup.draft.measures = on ? 'all' : [])"
      />
      <template v-if="setup.draft.measures !== 'all'">
        <CheckField
          v-for="measure in offered"
          :key="measure"
          :label="MEASURES[measure].name"
          :model-value="setup.draft.measures.includes(measure)"
          @update:model-value="(on) => ask(measure, on)"
        />
      </template>
    </div>
  </PanelCard>
</template>

<style scoped>
.seed {
  width: 120px;
}
.seed :deep(input) {
  height: 22px;
}
.measures {
  column-gap: 12px;
}
</style>
