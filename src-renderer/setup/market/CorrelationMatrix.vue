<script setup lang="ts">
import { computed } from 'vue';
import { assetName } from '../../app/format.ts';
import TextGrid from '../../controls/TextGrid.vue';
import { pasteCorrelation } from '../draft/paste-correlation.ts';
import { useSetup } from '../setup-store.ts';

const setup = useSetup();
const matrix = computed(() =>
  Array.isArray(setup.draft.correlation) ? setup.draft.correlation : [],
);
const names = computed(() => setup.draft.assets.map(({ name }) => name));
const columns = computed(() =>
  matrix.value.map((_, j) => ({ label: assetName(names.value, j), kind: 'fraction' as const })),
);

const rows = computed(() =>
  matrix.value.map((row, i) => ({
    heading: assetName(names.value, i),
    cells: row.map((text, j) => ({
      text,
      label: `Correlation ${i + 1},${j + 1}`,
      error: setup.errorAt(`market.correlation[${i}][${j}]`),
    })),
  })),
);

function edit(i: number, j: number, text: string): void {
  matrix.value[i][j] = matrix.value[j][i] = text;
}
</script>

<template>
  <TextGrid
    v-if="rows.length > 0"
    label="Correlation matrix"
    :columns
    :rows
    @edit="edit"
    @paste="
      (row, column, block) => setup.change((draft) => pasteCorrelation(draft, row, column, block))
    "
  />
</template>
