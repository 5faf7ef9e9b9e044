<script setup lang="ts">
import { computed } from 'vue';
import MenuButton from '../controls/MenuButton.vue';
import PanelCard from '../controls/PanelCard.vue';
import TextGrid from '../controls/TextGrid.vue';
import { CASE_COLUMNS, CASE_KEYS, partOf } from './draft/case-columns.ts';
import type { CaseKey } from './draft/draft.ts';
import { pasteCases } from './draft/paste-cases.ts';
import { useSetup } from './setup-store.ts';

const setup = useSetup();
const keys = computed(() => setup.draft.caseColumns);
const columns = computed(() => keys.value.map((key) => ({ ...CASE_COLUMNS[key], words: true })));
const unused = computed(() =>
  CASE_KEYS.filter((key) => !keys.value.includes(key)).map((key) => ({
    key,
    label: CASE_COLUMNS[key].label,
    group: partOf(key) === 'option' ? 'Contract' : 'Market',
  })),
);

function fieldOf(row: number, key: CaseKey): string {
  return [`cases[${row}]`, partOf(key), key].filter(Boolean).join('.');
}

const rows = computed(() =>
  setup.draft.cases.map((own, i) => ({
    heading: String(i + 1),
    cells: keys.value.map((key) => ({
      text: own[key] ?? '',
      label: `${CASE_COLUMNS[key].label} of case ${i + 1}`,
      placeholder: key === 'label' ? 'automatic' : 'as above',
      error: setup.errorWithin(fieldOf(i, key)),
    })),
  })),
);

function edit(row: number, column: number, text: string): void {
  if (column < keys.value.length) (setup.draft.cases[row] ??= {})[keys.value[column]] = text;
}

function paste(row: number, column: number, block: string[][]): void {
  setup.change((draft) => pasteCases(draft, row, column, block));
}
</script>

<template>
  <PanelCard
    v-if="rows.length > 0"
    title="Cases"
    help="Price several variants in one experiment. Each case changes only the cells that you fill in."
  >
    <template #actions>
      <MenuButton
        v-if="unused.length > 0"
        label="Add column"
        small
        :items="unused"
        @pick="(key) => keys.push(key)"
      />
    </template>
    <TextGrid
      label="Cases"
      :columns
      :rows
      removable="case"
      @edit="edit"
      @paste="paste"
      @remove="(row) => setup.change((draft) => void draft.cases.splice(row, 1))"
    />
  </PanelCard>
</template>
