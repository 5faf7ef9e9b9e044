<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { resolveCase } from '../../../src-shared/experiment/cases.ts';
import type { OptionFields } from '../../../src-shared/experiment/experiment.ts';
import { OPTION_FIELDS } from '../../../src-shared/experiment/option-terms.ts';
import { describeTerms } from '../../../src-shared/finance/describe.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import ChoiceField from '../../controls/ChoiceField.vue';
import PanelCard from '../../controls/PanelCard.vue';
import VegaMaps from '../../results/VegaMaps.vue';
import { inFormWords } from '../draft/issue-words.ts';
import { hasParameter } from '../draft/parameters.ts';
import { solveInForce, toggleSolve } from '../draft/solve-draft.ts';
import { useSetup } from '../setup-store.ts';
import { firmVegaMap } from './desk-figures.ts';
import IssueList from './IssueList.vue';
import LifePanel from './LifePanel.vue';
import NotePanels from './NotePanels.vue';
import PayoffPanel from './PayoffPanel.vue';
import PriceFigure from './PriceFigure.vue';
import RiskTable from './RiskTable.vue';
import SolvePanel from './SolvePanel.vue';
import { useLivePrice, type Question } from './use-live-price.ts';

const setup = useSetup();
const cases = computed(() =>
  setup.draft.cases.map(({ label }, value) => ({ value, label: label || String(value + 1) })),
);
const picked = ref(0);
const shownCase = computed({
  get: () => (picked.value < cases.value.length ? picked.value : 0),
  set: (index) => (picked.value = index),
});

const question = computed((): Question | undefined => {
  const { contract } = setup;
  if (!contract) return undefined;
  const own = contract.cases?.[shownCase.value];
  const problem = resolveCase(contract, own);
  // A shared term may be meant for the other cases.
  const terms = Object.entries({ ...contract.option, ...own?.option }).filter(([key]) =>
    OPTION_FIELDS[problem.option.type].includes(key as keyof OptionFields),
  );
  const market = { ...contract.market, ...own?.market };
  return { problem, fields: { market, option: Object.fromEntries(terms), solve: contract.solve } };
});
const { quoted, error, effort, refine, stop } = useLivePrice(() => question.value);
const isStale = computed(() => effort.value === 'instant');
/** The terms as typed, and once it is known, with the value that was solved for. */
const problem = computed(() => {
  const isSolved = question.value?.fields.solve && quoted.value && !isStale.value;
  return isSolved ? quoted.value!.problem : question.value?.problem;
});
const vegaMap = computed(() =>
  quoted.value?.rough ? firmVegaMap(quoted.value.valuation) : quoted.value?.valuation.vegaMap,
);
const standing = computed(() => problem.value?.option.standing);

function beginSolving(): void {
  const name = (['coupon', 'strike'] as const).find((one) => hasParameter(setup.draft, one));
  setup.change((draft) => toggleSolve(draft, name ?? 'vol'), 'Solve');
}
</script>

<template>
  <div class="stack">
    <SolvePanel
      v-if="solveInForce(setup.draft)"
      :written="question?.problem"
      :quoted="isStale ? undefined : quoted"
    />
    <PanelCard
      title="Price"
      help="By the quickest method that is accurate for the contract, as you type. Nothing is stored until you press Run."
    >
      <template #actions>
        <NButton v-if="!solveInForce(setup.draft)" size="tiny" quaternary @click="beginSolving">
          <template #icon><Crosshair :size="13" /></template>
          Solve
        </NButton>
        <ChoiceField
          v-if="cases.length > 1"
          v-model="shownCase"
          label="Case"
          :choices="cases"
          inline
        />
      </template>
      <div v-if="quoted" class="stack answer" :class="{ stale: isStale }" :aria-busy="isStale">
        <PriceFigure :quoted :effort @refine="refine" @stop="stop" />
        <RiskTable v-if="!standing?.ended" :quoted />
      </div>
      <p v-else-if="effort" class="muted waiting">Pricing…</p>
      <p v-if="error" class="warning lines" role="status">{{ inFormWords(error.message) }}</p>
      <p v-if="problem" class="muted small lines">{{ describeTerms(problem) }}</p>
      <IssueList />
    </PanelCard>
    <LifePanel v-if="problem && standing?.life" :life="standing.life" :problem />
    <template v-if="problem && !standing?.ended">
      <VegaMaps
        v-if="quoted"
        :report="{ problem: quoted.problem, vegaMap }"
        :class="{ stale: isStale }"
      />
      <NotePanels
        v-if="isNote(problem.option)"
        :market="problem.market"
        :note="problem.option"
        :outlook="quoted?.valuation.outlook"
        :is-rough="Boolean(quoted?.rough)"
        :is-stale
      />
      <PayoffPanel v-else :market="problem.market" :option="problem.option" />
    </template>
  </div>
</template>

<style scoped>
.answer {
  gap: 8px;
}
/* Only an answer that is slow in coming dims the last one. */
.stale,
:deep(.stale) {
  opacity: 0.4;
  transition: opacity 100ms 200ms;
}
.waiting {
  height: 180px;
}
</style>
