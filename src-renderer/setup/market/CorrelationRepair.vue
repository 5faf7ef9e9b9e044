<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, shallowRef } from 'vue';
import { checkCorrelation, nearestCorrelation } from '../../../src-shared/finance/correlation.ts';
import { compact } from '../../app/format.ts';
import { readBox } from '../../controls/box-reading.ts';
import DialogBox from '../../controls/DialogBox.vue';
import MatrixTable from '../../controls/MatrixTable.vue';
import { matrixOf } from '../draft/edit-assets.ts';
import { correlationDraft } from '../draft/from-experiment.ts';
import { useSetup } from '../setup-store.ts';

/** Explains a correlation that no market can have, and offers the nearest valid one. */
const setup = useSetup();
const offer = shallowRef<number[][]>();

const error = computed(() => setup.errorAt('market.correlation'));
const typed = computed(() =>
  matrixOf(setup.draft).map((row) => row.map((text) => readBox('fraction', text)?.value ?? NaN)),
);
const canRepair = computed(
  () => checkCorrelation(typed.value, typed.value.length)?.kind === 'indefinite',
);

function largestChange(matrix: number[][]): number {
  return Math.max(
    ...matrix.flatMap((row, i) => row.map((rho, j) => Math.abs(rho - typed.value[i][j]))),
  );
}

function accept(): void {
  setup.draft.correlation = correlationDraft(offer.value);
  offer.value = undefined;
}
</script>

<template>
  <div v-if="error" class="row">
    <p class="danger small grow" role="alert">The correlation {{ error }}.</p>
    <NButton v-if="canRepair" size="small" @click="offer = nearestCorrelation(typed)"
      >Show the nearest valid</NButton
    >
  </div>
  <DialogBox
    v-if="offer"
    title="The nearest valid correlation"
    :width="620"
    @close="offer = undefined"
  >
    <p class="muted">
      Nearest by the sum of squared changes. No entry moves by more than
      {{ compact(largestChange(offer), 3) }}.
    </p>
    <MatrixTable
      label="Nearest valid matrix"
      :names="setup.draft.assets.map(({ name }) => name)"
      :cells="offer.map((row) => row.map((rho) => rho.toFixed(6)))"
    />
    <template #actions>
      <NButton @click="offer = undefined">Keep mine</NButton>
      <NButton type="primary" @click="accept">Use this matrix</NButton>
    </template>
  </DialogBox>
</template>
