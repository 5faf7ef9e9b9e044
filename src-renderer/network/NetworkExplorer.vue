<script setup lang="ts">
import { NRadioButton, NRadioGroup } from 'naive-ui';
import { computed, provide, reactive, ref, shallowRef } from 'vue';
import { describeTerms } from '../../src-shared/finance/describe.ts';
import { SAME_TIME } from '../../src-shared/finance/curves.ts';
import { stateToday, isNote } from '../../src-shared/finance/products.ts';
import { baseScenario } from '../../src-shared/finance/scenario-check.ts';
import CheckField from '../controls/CheckField.vue';
import ChoiceField from '../controls/ChoiceField.vue';
import { plainChoices } from '../controls/choices.ts';
import EmptyState from '../controls/EmptyState.vue';
import CurveView from './CurveView.vue';
import ExerciseView from './ExerciseView.vue';
import MarketPanel from './MarketPanel.vue';
import type { Network, Position } from './network.ts';
import QuotePanel from './QuotePanel.vue';
import { REFUSED_BOXES } from './refused-boxes.ts';

const { network } = defineProps<{ network: Network }>();

const { option } = network.problem;
const terms = describeTerms(network.problem);
const note = isNote(option) ? option : undefined;
const views = ['Curve', ...(!isNote(option) && option.exercise ? ['Exercise'] : [])];
const view = ref(views[0]);
const deskUnits = ref(false);

const today = stateToday(option);
const scenario = shallowRef(baseScenario(network.problem));
const missedCoupons = ref(today.missedCoupons);
const knockedIn = ref(today.knockedIn);

const canKnockIn =
  note && note.knockIn > 0 && note.knockInObserved !== 'maturity' && !today.knockedIn;
const mostMissed = computed(() => {
  if (!note?.memory) return 0;
  const passed = note.observations.times.filter((date) => date <= scenario.value.time + SAME_TIME);
  return today.missedCoupons + (note.couponBarrier > 0 ? passed.length : 0);
});
const position = computed((): Position => ({
  scenario: scenario.value,
  state: note && {
    missedCoupons: Math.min(missedCoupons.value, mostMissed.value),
    knockedIn: knockedIn.value,
  },
}));

const refused = reactive(new Set<symbol>());
provide(REFUSED_BOXES, refused);
const resets = ref(0);

function reset(): void {
  resets.value++;
  scenario.value = baseScenario(network.problem);
  missedCoupons.value = today.missedCoupons;
  knockedIn.value = today.knockedIn;
}
</script>

<template>
  <div class="explorer">
    <div class="stack">
      <QuotePanel v-model:desk-units="deskUnits" :network :position :is-refused="refused.size > 0">
        <MarketPanel :key="resets" v-model="scenario" :network @reset="reset">
          <ChoiceField
            v-if="note?.memory"
            :model-value="position.state?.missedCoupons ?? 0"
            label="Missed coupons"
            help="Those owed when the day began. On an observation date, the spots then pay them or add one."
            :choices="plainChoices([...Array(mostMissed + 1).keys()])"
            inline
            class="missed"
            @update:model-value="(count) => (missedCoupons = count)"
          />
          <CheckField v-if="canKnockIn" v-model="knockedIn" label="Knocked in" />
        </MarketPanel>
      </QuotePanel>
    </div>
    <div class="stack">
      <div class="row wrap">
        <NRadioGroup
          v-if="views.length > 1"
          v-model:value="view"
          name="picture"
          aria-label="Picture"
        >
          <NRadioButton v-for="name in views" :key="name" :value="name" :label="name" />
        </NRadioGroup>
        <span class="muted small clipped terms" :title="terms">{{ terms }}</span>
        <slot />
      </div>
      <slot name="warnings" />
      <EmptyState v-if="refused.size > 0" text="Mend the box marked in red." />
      <div v-show="refused.size === 0" class="stack">
        <KeepAlive>
          <CurveView v-if="view === 'Curve'" :network :position :desk-units />
          <ExerciseView v-else :network :position />
        </KeepAlive>
      </div>
    </div>
  </div>
</template>

<style scoped>
.explorer {
  display: grid;
  grid-template-columns: clamp(330px, 26%, 420px) minmax(0, 1fr);
  gap: 10px;
}
.terms {
  flex: 1 1 0;
  min-width: 0;
}
.explorer .missed :deep(.label) {
  width: auto;
}
</style>
