<script setup lang="ts">
import type { ExperimentStatus } from '../../src-shared/finance/results.ts';
import { CONTRACT_NAMES } from '../app/contracts.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf, plainChoices } from '../controls/choices.ts';
import { useHistory } from './history-store.ts';

defineProps<{ tags: string[] }>();

const ANY = { value: undefined, label: 'Any' };
const STATUSES = plainChoices<ExperimentStatus>([
  'done',
  'running',
  'queued',
  'interrupted',
  'cancelled',
  'failed',
]);
const { filters } = useHistory();
</script>

<template>
  <input
    v-model="filters.search"
    type="search"
    class="control"
    aria-label="Search"
    placeholder="Search names, terms, markets, prices, notes"
  />
  <ChoiceField v-model="filters.status" label="Status" :choices="[ANY, ...STATUSES]" inline />
  <ChoiceField
    v-model="filters.optionType"
    label="Contract"
    :choices="[ANY, ...choicesOf(CONTRACT_NAMES)]"
    inline
  />
  <ChoiceField v-model="filters.tag" label="Tag" :choices="[ANY, ...plainChoices(tags)]" inline />
</template>

<style scoped>
input {
  width: 340px;
}
</style>
