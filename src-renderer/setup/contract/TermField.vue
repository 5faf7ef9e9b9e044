<script setup lang="ts">
import { computed } from 'vue';
import CheckField from '../../controls/CheckField.vue';
import ChoiceField from '../../controls/ChoiceField.vue';
import { choicesOf } from '../../controls/choices.ts';
import TextField from '../../controls/TextField.vue';
import type { TermKey } from '../draft/draft.ts';
import { termKind } from '../draft/to-experiment.ts';
import { placeholderOf, TERMS } from '../products/products.ts';
import { useSetup } from '../setup-store.ts';
import SolveButton from '../SolveButton.vue';

const { term } = defineProps<{ term: TermKey }>();

/** The characters that fit in one column, and in two. */
const [NARROW, WIDE] = [18, 40];
const SOLVED_TERMS = ['strike', 'coupon', 'couponBarrier', 'knockIn', 'autocall'] as const;

const setup = useSetup();
const { label, help, choices, isSwitch, isList, follow, field = term } = TERMS[term];
const error = computed(
  () => setup.errorWithin(`option.${term}`) ?? setup.errorWithin(`option.${field}`),
);
const solvable = SOLVED_TERMS.find((name) => name === term);
const text = computed({
  get: () => setup.draft.terms[term],
  set: (typed) =>
    setup.change(
      (draft) => {
        draft.terms[term] = typed;
        follow?.(draft);
      },
      label,
      true,
    ),
});
</script>

<template>
  <CheckField
    v-if="isSwitch"
    :model-value="text === 'yes'"
    :label
    :help
    class="beside-field"
    @update:model-value="(on) => (text = on ? 'yes' : '')"
  />
  <ChoiceField
    v-else-if="choices"
    v-model="text"
    :label
    :help
    :error
    :choices="choicesOf(choices)"
  />
  <TextField
    v-else
    v-model="text"
    :label
    :help
    :error
    :kind="termKind(setup.draft, term)"
    :grows="isList"
    :placeholder="placeholderOf(setup.draft, term)"
    :class="{ wide: text.length > NARROW, wider: text.length > WIDE }"
  >
    <SolveButton v-if="solvable" :name="solvable" />
  </TextField>
</template>
