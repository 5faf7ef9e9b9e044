<script setup lang="ts">
import { computed } from 'vue';
import CheckField from '../../controls/CheckField.vue';
import FieldFrame from '../../controls/FieldFrame.vue';
import { pastedBlock } from '../../controls/grid.ts';
import NumberBox from '../../controls/NumberBox.vue';
import { matrixOf } from '../draft/edit-assets.ts';
import { pasteCorrelation } from '../draft/paste-correlation.ts';
import { useSetup } from '../setup-store.ts';
import SolveButton from '../SolveButton.vue';

const setup = useSetup();

const isMatrix = computed({
  get: () => Array.isArray(setup.draft.correlation),
  set: (wanted) =>
    setup.change((draft) => {
      const matrix = matrixOf(draft);
      const pairs = matrix.flatMap((row, i) => row.slice(0, i));
      draft.correlation = wanted ? matrix : (pairs[0] ?? '');
      return new Set(pairs).size > 1 ? ['Every pair now has the same correlation.'] : [];
    }),
});

function onPaste(event: ClipboardEvent): void {
  const block = pastedBlock(event);
  if (!block) return;
  event.preventDefault();
  setup.change((draft) => pasteCorrelation(draft, 0, 0, block));
}
</script>

<template>
  <FieldFrame
    label="Correlation"
    help="Between the returns of every pair of assets, from -1 to 1. Paste a matrix here to give each pair its own."
  >
    <template #beside><SolveButton name="correlation" /></template>
    <template #default="{ control }">
      <input v-if="isMatrix" v-bind="control" placeholder="by pair, below" disabled />
      <NumberBox
        v-else
        v-model="setup.draft.correlation as string"
        v-bind="control"
        kind="fraction"
        :aria-invalid="Boolean(setup.errorAt('market.correlation'))"
        @paste="onPaste"
      />
    </template>
  </FieldFrame>
  <CheckField
    v-model="isMatrix"
    label="Full matrix"
    help="Give each pair of assets its own correlation."
    class="beside-field"
  />
</template>
