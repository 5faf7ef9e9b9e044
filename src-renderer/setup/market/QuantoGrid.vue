<script setup lang="ts">
import { computed } from 'vue';
import { assetName } from '../../app/format.ts';
import type { GridRow } from '../../controls/grid.ts';
import TextGrid from '../../controls/TextGrid.vue';
import { ASSET_KINDS } from '../draft/draft.ts';
import { QUANTO_KEYS } from '../draft/extras.ts';
import { pasteQuantos } from '../draft/paste-assets.ts';
import { useSetup } from '../setup-store.ts';
import { openedBox, openingOf } from './openings.ts';

const COLUMNS = [
  {
    field: 'rate',
    label: 'Quanto rate',
    help: 'For an asset that trades in another currency and pays one for one in ours: the rate of its own currency. Leave the row blank for any other asset.',
  },
  { field: 'fxVol', label: 'FX vol', help: 'The vol of the price of its currency in ours.' },
  {
    field: 'correlation',
    label: 'FX correlation',
    help: 'Between the asset and the price of its currency in ours.',
  },
].map((column, c) => ({ ...column, key: QUANTO_KEYS[c], kind: ASSET_KINDS[QUANTO_KEYS[c]] }));

const setup = useSetup();
const rows = computed(() => {
  const names = setup.draft.assets.map(({ name }) => name);
  return setup.draft.assets.map((asset, i): GridRow => ({
    heading: assetName(names, i),
    cells: COLUMNS.map(({ key, label, field }) => ({
      text: asset[key],
      label: `${label} ${i + 1}`,
      opens: key === 'ownRate' ? openingOf(setup.draft, { key, asset: i }) : undefined,
      error: setup.errorWithin(`market.quanto[${i}].${field}`),
    })),
  }));
});
</script>

<template>
  <TextGrid
    label="Quanto"
    :columns="COLUMNS"
    :rows
    @edit="(row, column, text) => (setup.draft.assets[row][QUANTO_KEYS[column]] = text)"
    @open="(asset) => (openedBox = { key: 'ownRate', asset })"
    @paste="
      (row, column, block) => setup.change((draft) => pasteQuantos(draft, row, column, block))
    "
  />
</template>
