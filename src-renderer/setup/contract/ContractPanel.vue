<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { CONTRACT_NAMES } from '../../app/contracts.ts';
import ChoiceField from '../../controls/ChoiceField.vue';
import { choicesOf } from '../../controls/choices.ts';
import PanelCard from '../../controls/PanelCard.vue';
import type { TermKey } from '../draft/draft.ts';
import { changeType } from '../draft/edit-contract.ts';
import { isShown } from '../draft/extras.ts';
import ExtrasMenu from '../ExtrasMenu.vue';
import { FIXINGS, formsIn, termApplies, TERMS } from '../products/products.ts';
import { changeFixings } from '../products/strike-units.ts';
import { useSetup } from '../setup-store.ts';
import HistoryField from './HistoryField.vue';
import TermField from './TermField.vue';

const setup = useSetup();
const types = computed(() => [
  ...choicesOf({
    ...CONTRACT_NAMES,
    ...(setup.draft.assets.length === 1 && { basket: 'Vanilla' }),
    autocallable: 'Note',
  }),
  ...(setup.draft.cases.length > 0 ? choicesOf({ '': 'Set by each case' }) : []),
]);
const forms = computed(() => formsIn(setup.draft));
const isInSight = (key: TermKey): boolean =>
  termApplies(setup.draft, key) && isShown(setup.draft, TERMS[key].extra);
/** A term that two products share stands once. */
const rows = computed(() => {
  const all = forms.value.flatMap((form) => form.rows);
  return all
    .map((row, r) => row.filter((key) => !all.slice(0, r).flat().includes(key)))
    .map((row) => row.filter((key) => key === 'fixings' || isInSight(key)))
    .filter((row) => row.length > 0);
});
const remarks = computed(() => forms.value.flatMap((form) => form.remark?.(setup.draft) ?? []));
</script>

<template>
  <PanelCard title="Contract">
    <template #actions>
      <ExtrasMenu label="More terms" :extras="['averaging', 'issuerCall', 'life', 'calendar']" />
    </template>
    <div v-for="(row, r) in rows" :key="r" class="fields four">
      <ChoiceField
        v-if="r === 0"
        :model-value="setup.draft.type"
        label="Product"
        help="A basket with a negative weight is a spread, and with one asset a vanilla option. A note is an autocallable or a barrier reverse convertible, on the worst performance."
        :choices="types"
        :error="setup.errorAt('option.type')"
        @update:model-value="(type) => setup.change((draft) => changeType(draft, type), 'Product')"
      />
      <template v-for="key in row" :key>
        <ChoiceField
          v-if="key === 'fixings'"
          :model-value="setup.draft.fixings"
          label="Fixings"
          help="The initial levels. With them, the payoff is on each asset's performance, its spot over its fixing. Given levels go in the market's grid."
          :choices="choicesOf(FIXINGS)"
          :error="setup.errorAt('option.fixings')"
          @update:model-value="
            (kind) => setup.change((draft) => changeFixings(draft, kind), 'Fixings')
          "
        />
        <HistoryField v-else-if="key === 'history'" class="wide" />
        <TermField v-else :term="key" />
      </template>
    </div>
    <p v-for="{ text, action, act } in remarks" :key="text" class="muted small">
      {{ text }}
      <NButton text type="primary" size="tiny" @click="setup.change((draft) => void act(draft))">{{
        action
      }}</NButton>
    </p>
  </PanelCard>
</template>
